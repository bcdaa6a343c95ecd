export {
  createFakeScheduler,
  createTestRuntime,
  flushMicrotasks,
  type FakeScheduler,
  type MockValue,
  type TestRuntime,
} from 'ngx-triggery/core/testing';
export { mockAction, mockCondition } from './mocks';
export { createOutboxStorage, type OutboxStorage } from './outbox-storage';
export { provideTriggerTesting, reportedErrors } from './provide-trigger-testing';

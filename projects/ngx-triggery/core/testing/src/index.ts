export { createFakeScheduler, type FakeScheduler } from './fake-scheduler';
export { flushMicrotasks } from './flush-microtasks';
export { mockAction, mockCondition, type MockValue } from './mocks';
export { createTestRuntime, type TestRuntime } from './test-runtime';

// For ngx-triggery/testing. As in Angular, ɵ marks it as no public API.
export { recordErrors as ɵrecordErrors } from './record-errors';

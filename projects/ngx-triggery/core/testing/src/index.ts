export { createFakeScheduler, type FakeScheduler } from './fake-scheduler';
export { flushMicrotasks } from './flush-microtasks';
export { mockAction, mockCondition, type MockValue } from './mocks';
export { createTestRuntime, type TestRuntime } from './test-runtime';

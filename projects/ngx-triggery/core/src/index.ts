export { abortable } from './in-run/abortable';
export { awaitValue } from './in-run/await-value';
export type { RetryOptions } from './in-run/retry-options';
export { retrying } from './in-run/retrying';
export { sleep } from './in-run/sleep';
export { waitFor } from './in-run/wait-for';
export type { Abortable } from './model/abortable';
export { createCheck, type Check } from './model/check';
export type { DefinedSchema, TriggerContext } from './model/defined';
export { defineEvent, type EventDefinition, type FiredEvent } from './model/event';
export type {
  ActionCall,
  Actions,
  Conditions,
  Handler,
  HandlerContext,
  RunMeta,
} from './model/handler';
export type { Middleware } from './model/middleware';
export type { ErrorContext, Outcome, RunResult } from './model/outcome';
export type { Lane, Retry } from './model/rule-options';
export type {
  ActionName,
  ActionPayload,
  ConditionName,
  ConditionValue,
  EventName,
  EventOf,
  EventPayload,
  PayloadArgs,
  TriggerResult,
  TriggerSchema,
} from './model/schema';
export type { RunSnapshot } from './model/snapshot';
export type { Concurrency, Schedule, Trigger, TriggerConfig, TriggerRef } from './model/trigger';
export { typed, type Typed } from './model/typed';
export { defineLane } from './options/lane';
export { backOff, untilReachable } from './options/retry';
export { bufferMicrotask } from './runtime/buffer-microtask';
export type { RegistrationOptions, RegistrationToken } from './runtime/connector';
export { createInspector } from './runtime/create-inspector';
export { createTrigger } from './runtime/create-trigger';
export { defineTrigger } from './runtime/define-trigger';
export type { TriggerGraph } from './runtime/graph';
export type { TriggerHandle } from './runtime/handle';
export type { RuntimeConfig, RuntimeOptions } from './runtime/options';
export { createRuntime, type Runtime } from './runtime/runtime';
export { createScheduler, type Scheduler } from './runtime/scheduler';
export type { ScopeInstance } from './runtime/scope-instance';

export * from './private';
export * from './private-devtools';

export type { Outcome } from './engine/fire';
export type { RegistrationToken } from './engine/registration';
export type { ErrorContext } from './errors';
export type { Actions } from './handler/actions';
export { awaitValue } from './handler/await-value';
export { createCheck, type Check } from './handler/check';
export type { Conditions } from './handler/conditions';
export type { Handler, HandlerContext, RunMeta } from './handler/context';
export type { ReactorOptions, RegistrationOptions } from './runtime/connector';
export type { TriggerGraph } from './runtime/graph';
export type { ActionChannel, TriggerHandle } from './runtime/handle';
export { createInspector, type RunSnapshot } from './runtime/inspector';
export type { Middleware } from './runtime/middleware';
export type { RuntimeConfig, RuntimeOptions } from './runtime/options';
export { createRuntime, type Runtime } from './runtime/runtime';
export type { ScopeInstance } from './runtime/scope-instance';
export type { FiredEvent } from './runtime/tracer';
export { bufferMicrotask } from './scheduling/buffer-microtask';
export { createScheduler, type Scheduler } from './scheduling/scheduler';
export { buildTrigger, type TriggerBuilder } from './trigger/builder';
export type {
  ActionName,
  ActionPayload,
  ConditionName,
  ConditionValue,
  EventName,
  EventOf,
  EventPayload,
  PayloadArgs,
  TriggerSchema,
} from './trigger/schema';
export {
  createTrigger,
  type Concurrency,
  type Schedule,
  type Trigger,
  type TriggerConfig,
  type TriggerRef,
} from './trigger/trigger';

export * from './private';

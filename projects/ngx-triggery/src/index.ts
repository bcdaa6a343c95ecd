export {
  abortable,
  awaitValue,
  backOff,
  createTrigger,
  defineEvent,
  defineLane,
  defineTrigger,
  retrying,
  sleep,
  typed,
  untilReachable,
  waitFor,
  type Abortable,
  type ActionCall,
  type ActionName,
  type ActionPayload,
  type Actions,
  type Check,
  type Concurrency,
  type ConditionName,
  type Conditions,
  type ConditionValue,
  type DefinedSchema,
  type ErrorContext,
  type EventDefinition,
  type EventName,
  type EventOf,
  type EventPayload,
  type FiredEvent,
  type Handler,
  type HandlerContext,
  type Lane,
  type Middleware,
  type Outcome,
  type PayloadArgs,
  type RegistrationOptions,
  type RegistrationToken,
  type Retry,
  type RetryOptions,
  type RunMeta,
  type RunResult,
  type RunSnapshot,
  type Runtime,
  type RuntimeConfig,
  type RuntimeOptions,
  type Schedule,
  type ScopeInstance,
  type Trigger,
  type TriggerConfig,
  type TriggerContext,
  type TriggerGraph,
  type TriggerHandle,
  type TriggerRef,
  type TriggerResult,
  type TriggerSchema,
  type Typed,
} from 'ngx-triggery/core';

export { TriggerAction } from './directives/trigger-action';
export { TriggerCondition } from './directives/trigger-condition';
export { TriggerEvent } from './directives/trigger-event';
export { TriggerScope } from './directives/trigger-scope';
export type { HelperOptions } from './helpers/binding';
export { injectAction } from './helpers/inject-action';
export { injectActionStream } from './helpers/inject-action-stream';
export {
  injectCondition,
  type ConditionSource,
  type SelectOptions,
} from './helpers/inject-condition';
export { injectEvent, type Emitter, type TriggerEmitter } from './helpers/inject-event';
export { injectEventFrom } from './helpers/inject-event-from';
export { injectInspect, injectInspectHistory } from './helpers/inject-inspect';
export { injectTrigger } from './helpers/inject-trigger';
export { waitUntil } from './helpers/wait-until';
export {
  withConfig,
  withInspector,
  withIsolation,
  withMiddleware,
  type TriggeryFeature,
} from './runtime/features';
export { provideReactors } from './runtime/provide-reactors';
export { provideTriggers } from './runtime/provide-triggers';
export { provideTriggery } from './runtime/provide-triggery';
export { TriggerRuntime } from './runtime/trigger-runtime';
export { withSession } from './runtime/with-session';
export { injectTriggerScope } from './scopes/inject-trigger-scope';
export { provideTriggerScope } from './scopes/provide-trigger-scope';
export { injectStatus } from './status/inject-status';
export type { RunStatus, TriggerStatus } from './status/status';
export { injectTask } from './tasks/inject-task';
export type { Task, TaskContext, TaskOptions } from './tasks/task';

// What this package's other entry points build on. As in Angular, ɵ marks it as no public API.
export { splitEventArgs as ɵsplitEventArgs } from './helpers/event-args';
export {
  injectSource as ɵinjectSource,
  type SourceArgs as ɵSourceArgs,
  type SourceOptions as ɵSourceOptions,
  type SourceTarget as ɵSourceTarget,
} from './helpers/event-source';
export { isDestroyed as ɵisDestroyed } from './runtime/angular-internals';
export { extension as ɵextension } from './runtime/features';
export { HOST as ɵHOST } from './runtime/host-token';
export { LAST_SET_UP as ɵLAST_SET_UP } from './runtime/set-ups';
export { watchSignals as ɵwatchSignals } from './runtime/watch-signals';

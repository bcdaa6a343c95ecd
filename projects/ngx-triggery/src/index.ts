export {
  awaitValue,
  buildTrigger,
  createTrigger,
  type ActionChannel,
  type ActionName,
  type ActionPayload,
  type ConditionName,
  type ConditionValue,
  type ErrorContext,
  type EventName,
  type EventOf,
  type EventPayload,
  type Handler,
  type HandlerContext,
  type Middleware,
  type Outcome,
  type RegistrationToken,
  type RunSnapshot,
  type RuntimeConfig,
  type ScopeInstance,
  type Trigger,
  type TriggerConfig,
  type TriggerHandle,
  type TriggerRef,
  type TriggerSchema,
} from 'ngx-triggery/core';

export { TriggerAction } from './directives/trigger-action';
export { TriggerCondition } from './directives/trigger-condition';
export { TriggerEvent } from './directives/trigger-event';
export { TriggerScope } from './directives/trigger-scope';
export type { HelperOptions } from './helpers/binding';
export { injectAction, type ActionOptions } from './helpers/inject-action';
export { injectActionStream } from './helpers/inject-action-stream';
export {
  injectCondition,
  type ConditionSource,
  type SelectOptions,
} from './helpers/inject-condition';
export { injectEvent, type Emitter } from './helpers/inject-event';
export { injectEventFrom } from './helpers/inject-event-from';
export { injectInlineTrigger, type InlineTriggerConfig } from './helpers/inject-inline-trigger';
export { injectInspect, injectInspectHistory } from './helpers/inject-inspect';
export { injectTrigger } from './helpers/inject-trigger';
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
export { injectTriggerScope } from './scopes/inject-trigger-scope';
export { provideTriggerScope } from './scopes/provide-trigger-scope';

// What this package's other entry points build on. As in Angular, ɵ marks it as no public API.
export {
  injectSource as ɵinjectSource,
  type SourceArgs as ɵSourceArgs,
  type SourceOptions as ɵSourceOptions,
  type SourceTarget as ɵSourceTarget,
} from './helpers/event-source';
export { ADJUST_CONFIG as ɵADJUST_CONFIG } from './runtime/provide-triggery';

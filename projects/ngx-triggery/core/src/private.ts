// What this package's other entry points build on. As in Angular, ɵ marks it as no public API.
export { waitInRun as ɵwaitInRun } from './in-run/wait';
export { Engine as ɵEngine } from './kernel/engine';
export { install as ɵinstall } from './plugins/install';
export { addMiddleware as ɵaddMiddleware } from './plugins/middleware';
export { Diagnosis as ɵDiagnosis } from './runtime/diagnosis';
export { configure as ɵconfigure } from './runtime/options';
export { RuntimeBase as ɵRuntime } from './runtime/runtime';
export { openScope as ɵopenScope } from './runtime/scope-instance';
export { invalid as ɵinvalid, libraryError as ɵlibraryError } from './util/errors';

export type { AddedTrigger as ɵAddedTrigger } from './kernel/added-trigger';
export type { Fire as ɵFire, FireOptions as ɵFireOptions } from './kernel/fire';
export type { Host as ɵHost } from './kernel/host';
export type {
  Belonging as ɵBelonging,
  Owner as ɵOwner,
  TriggerUse as ɵTriggerUse,
} from './kernel/owner';
export type { LifecycleRecord as ɵLifecycleRecord, Plugin as ɵPlugin } from './kernel/plugin';
export type { PortRequest as ɵPortRequest } from './kernel/registration';
export type { Hearer as ɵHearer } from './kernel/router';
export type { Run as ɵRun } from './kernel/run';
export type { Scope as ɵScope } from './kernel/scope';
export type { RunView as ɵRunView } from './kernel/views';
export type {
  ActionPorts as ɵActionPorts,
  ConditionPorts as ɵConditionPorts,
  DefinedConfig as ɵDefinedConfig,
  DefinedSchema as ɵDefinedSchema,
  Settled as ɵSettled,
} from './model/defined';
export type { Creator as ɵCreator, EventRef as ɵEventRef, Heard as ɵHeard } from './model/event';
export type {
  Returning as ɵReturning,
  Returns as ɵReturns,
  UnknownSchema as ɵUnknownSchema,
} from './model/schema';
export type {
  CallStep as ɵCallStep,
  ReadCondition as ɵReadCondition,
  Step as ɵStep,
  Story as ɵStory,
  UnheardFire as ɵUnheardFire,
} from './plugins/story';
export type {
  EndedRunFacts as ɵEndedRunFacts,
  LiveRunFacts as ɵLiveRunFacts,
  RunFacts as ɵRunFacts,
  TriggerFacts as ɵTriggerFacts,
} from './runtime/facts';
export type { Place as ɵPlace } from './runtime/place';
export type { ScopeCarrier as ɵScopeCarrier } from './runtime/scope-instance';
export type {
  Kept as ɵKept,
  KeptError as ɵKeptError,
  KeptObject as ɵKeptObject,
} from './util/keep';

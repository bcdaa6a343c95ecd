// What this package's other entry points build on. As in Angular, ɵ marks it as no public API.
export { attempt as ɵattempt } from './engine/attempt';
export { Engine as ɵEngine } from './engine/engine';
export {
  Registration as ɵRegistration,
  type PortRequest as ɵPortRequest,
} from './engine/registration';
export type { Rule as ɵRule } from './engine/rule';
export type { Run as ɵRun } from './engine/run';
export { Scope as ɵScope } from './engine/scope';
export { invalid as ɵinvalid, libraryError as ɵlibraryError } from './errors';
export { nearestName as ɵnearestName } from './nearest-name';
export { createConnector as ɵcreateConnector, findRule as ɵfindRule } from './runtime/connector';
export { handleOf as ɵhandleOf } from './runtime/handle';
export { addMiddleware as ɵaddMiddleware, configure as ɵconfigure } from './runtime/options';
export { engineOf as ɵengineOf, RuntimeBase as ɵRuntime } from './runtime/runtime';
export type { ScopeCarrier as ɵScopeCarrier } from './runtime/scope-instance';
export { actionStream as ɵactionStream } from './runtime/streams';
export type { UnknownSchema as ɵUnknownSchema } from './trigger/schema';
export { idOf as ɵidOf } from './trigger/trigger';
export { warn as ɵwarn } from './warnings';
export {
  Diagnosis as ɵDiagnosis,
  type EndedRunFacts as ɵEndedRunFacts,
  type RunFacts as ɵRunFacts,
  type TriggerFacts as ɵTriggerFacts,
} from './runtime/diagnosis';

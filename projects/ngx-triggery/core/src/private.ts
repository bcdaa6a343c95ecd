// What this package's other entry points build on. As in Angular, ɵ marks it as no public API.
export { waitInRun as ɵwaitInRun } from './in-run/wait';
export { abortError as ɵabortError } from './kernel/abortion';
export { Call as ɵCall } from './kernel/call';
export { Engine as ɵEngine, recordsOf as ɵrecordsOf } from './kernel/engine';
export { ask as ɵask } from './kernel/fire';
export { Owner as ɵOwner } from './kernel/lifetime';
export { Registration as ɵRegistration } from './kernel/ports';
export { runsOf as ɵrunsOf } from './kernel/rule';
export { Run as ɵRun } from './kernel/run';
export { openScope as ɵopenScope } from './kernel/scope';
export { Turns as ɵTurns } from './kernel/turns';
export { rerun as ɵrerun, revive as ɵrevive } from './options/rerun';
export { isUnreachable as ɵisUnreachable } from './options/retry';
export { endSessionOn as ɵendSessionOn } from './options/session';
export { inspectors as ɵinspectors } from './plugins/inspectors';
export { addMiddleware as ɵaddMiddleware } from './plugins/middleware';
export { actionStream as ɵactionStream, callsOf as ɵcallsOf } from './plugins/streams';
export { connectorAt as ɵconnectorAt, register as ɵregister } from './runtime/connector';
export { handleOf as ɵhandleOf } from './runtime/handle';
export { configure as ɵconfigure } from './runtime/options';
export { engineOf as ɵengineOf, RuntimeBase as ɵRuntime } from './runtime/runtime';
export { attempt as ɵattempt, isThenable as ɵisThenable } from './util/attempt';
export { getOrCreate as ɵgetOrCreate } from './util/maps';
export { afterMicrotasks as ɵafterMicrotasks } from './util/microtask';
export { Queue as ɵQueue } from './util/queue';
export { randomId as ɵrandomId } from './util/random-id';
export {
  checkCount as ɵcheckCount,
  invalid as ɵinvalid,
  libraryError as ɵlibraryError,
} from './util/errors';

export type { Config as ɵConfig, Traits as ɵTraits } from './kernel/definition';
export type { Fire as ɵFire } from './kernel/fire';
export type { Host as ɵHost } from './kernel/host';
export type { PortRequest as ɵPortRequest } from './kernel/ports';
export type { LifecycleRecord as ɵLifecycleRecord } from './kernel/records';
export type { Rule as ɵRule } from './kernel/rule';
export type { RunSignal as ɵRunSignal } from './kernel/run';
export type { Scope as ɵScope } from './kernel/scope';
export type { Reactor as ɵReactor } from './model/abortable';
export type {
  ActionPorts as ɵActionPorts,
  ConditionPorts as ɵConditionPorts,
  DefinedConfig as ɵDefinedConfig,
  NamesPolicy as ɵNamesPolicy,
  Settled as ɵSettled,
} from './model/defined';
export type { Creator as ɵCreator, EventRef as ɵEventRef } from './model/event';
export type {
  Returning as ɵReturning,
  Returns as ɵReturns,
  UnknownSchema as ɵUnknownSchema,
} from './model/schema';
export type { CommonConfig as ɵCommonConfig } from './model/trigger';
export type { ScopeCarrier as ɵScopeCarrier } from './runtime/scope-instance';

import ts from 'typescript';
import { groupBy } from '../analysis/collections.cjs';
import {
  type Doubt,
  Place,
  type Port,
  type Site,
  type WiredEvent,
  type WiredTrigger,
  type Wiring,
} from '../wiring/wiring.cjs';

export interface Finding extends Place {
  readonly code:
    | 'never-added'
    | 'not-at-start-up'
    | 'no-owner'
    | 'duplicate-id'
    | 'payload-clash'
    | 'never-fired'
    | 'never-heard'
    | 'unresolved';
  readonly severity: 'error' | 'warning';
  readonly message: string;
}

/** Writes a place for a message. */
type Locate = (place: Place) => string;

/** What is wrong whoever uses the code. This is all that can be said of a library. */
export function findClashes({ triggers, events, checker }: Wiring, locate: Locate): Finding[] {
  return [
    ...duplicateIds(triggers, locate),
    ...events.flatMap((event) => payloadClashes(event, checker, locate)),
  ];
}

/** The connections that an application lacks, and the code that may hide some. */
export function findGaps(wiring: Wiring, locate: Locate): Finding[] {
  const { triggers, events, doubts } = wiring;
  const mayFire = doubts.some((doubt) => doubt.mayFire);
  const mayHear = wiring.hearsAll || doubts.some((doubt) => doubt.mayHear);
  const own = events.filter(({ isExternal }) => !isExternal);
  const dispatched = new Set(doubts.flatMap(({ mayDispatch = [] }) => mayDispatch));
  const unfired = mayFire ? [] : own.filter((event) => !dispatched.has(event));
  return [
    ...triggers.flatMap((trigger) => gapsOf(trigger, doubts)),
    ...unfired.flatMap((event) => neverFired(event, locate)),
    ...(mayHear ? [] : own.flatMap((event) => neverHeard(event, locate))),
    ...doubts.map(({ place, message }) => finding('unresolved', 'warning', place, message)),
  ];
}

function gapsOf(trigger: WiredTrigger, doubts: readonly Doubt[]): Finding[] {
  const unadded = neverAdded(trigger, doubts);
  const gaps = [
    ...(unadded.length > 0 ? unadded : notAtStartUp(trigger, doubts)),
    ...trigger.ports.flatMap((port) => noOwner(trigger, port, doubts)),
  ];
  const call = gaps.length > 0 && !trigger.isTask && trigger.handedOut();
  if (!call) return gaps;
  const message = `Can't tell whether this call of another package adds ${titleOf(trigger)} and gives its ports, as nothing else does all of that.`;
  return [finding('unresolved', 'warning', call, message)];
}

function neverAdded(trigger: WiredTrigger, doubts: readonly Doubt[]): Finding[] {
  if (trigger.addedBy.some(runs)) return [];
  // In a service that nothing creates, such a task is only a method that nobody calls.
  if (trigger.isTask && !trigger.hasEvents) return [];
  if (mayBeAdded(trigger, doubts)) return [];
  const fix =
    wakeUp(trigger.addedBy) ??
    `List it in provideTriggers(${trigger.variable ?? '…'}) of the application or a route.`;
  const message = `Nothing adds ${titleOf(trigger)}, so it never runs. ${fix}`;
  return [finding('never-added', 'error', trigger.place, message)];
}

function notAtStartUp(trigger: WiredTrigger, doubts: readonly Doubt[]): Finding[] {
  const { lane, addedBy, isTask, isOfView, variable } = trigger;
  if (!lane?.isOutbox || mayBeAdded(trigger, doubts)) return [];
  const outbox = lane.name === undefined ? 'its outbox' : `the outbox ${quoted(lane.name)}`;
  const report = (message: string): Finding[] => [
    finding('not-at-start-up', 'error', trigger.place, message),
  ];
  if (isOfView) {
    return report(
      `A view has ${titleOf(trigger)}, which ${outbox} refuses, as its writes must go out with no view. Move it to a service, and list that in provideReactors() of the application.`,
    );
  }
  if (addedBy.some((site) => runs(site) && site.mayStart())) return [];
  const service = variable?.includes('.') ? addedBy[0]?.label : undefined;
  const fix = isTask
    ? `List its service in provideReactors(${service ?? '…'})`
    : `List it in provideTriggers(${variable ?? '…'})`;
  return report(
    `Nothing creates ${titleOf(trigger)} at start-up, so after a reload its writes wait in ${outbox} until something does. ${fix} of the application.`,
  );
}

function mayBeAdded(trigger: WiredTrigger, doubts: readonly Doubt[]): boolean {
  return !trigger.isTask && doubts.some(({ mayAdd }) => mayAdd) && trigger.escapes();
}

function noOwner(trigger: WiredTrigger, port: Port, doubts: readonly Doubt[]): Finding[] {
  const { kind, name, need, owners } = port;
  if (need === 'own' || owners.some(runs)) return [];
  const mayBeGiven = doubts.some(({ mayGive: given }) => {
    if (given?.kind !== kind || given.names?.includes(name) === false) return false;
    if (given.triggers) return given.triggers.includes(trigger);
    return given.names !== undefined || trigger.escapes();
  });
  if (mayBeGiven) return [];

  const helper = kind === 'action' ? 'injectAction' : 'injectCondition';
  const call = `${helper}(${trigger.variable ?? 'trigger'}, ${quoted(name)}, …)`;
  const other = need === 'typed' ? ', or put a function in place of typed()' : '';
  const fix = wakeUp(owners) ?? `Call ${call} in a component or service${other}.`;
  const result = need === 'required' ? ', so each run is skipped' : '';
  const message = `Nothing gives the ${kind} ${quoted(name)} of ${titleOf(trigger)}${result}. ${fix}`;
  return [finding('no-owner', need === 'optional' ? 'warning' : 'error', port.place, message)];
}

function neverFired(event: WiredEvent, locate: Locate): Finding[] {
  const place = event.definitions[0]?.place ?? event.listeners[0];
  if (!place || event.sources.some(runs)) return [];
  const usualFix = event.isStoreAction
    ? 'Dispatch the action, or take it out of the trigger.'
    : 'Fire it with injectEvent, injectEventFrom or [triggerEvent], or remove it.';
  const message = `Nothing fires the event ${quoted(event.name)}. ${wakeUp(event.sources) ?? usualFix}`;
  return [lostTrack(event, 'fires', locate) ?? finding('never-fired', 'warning', place, message)];
}

function neverHeard(event: WiredEvent, locate: Locate): Finding[] {
  const place = event.definitions[0]?.place ?? event.sources[0];
  if (!place || event.isStoreAction || event.listeners.length > 0) return [];
  const message = `No trigger hears the event ${quoted(event.name)}. List it in a trigger's events, or remove it.`;
  return [lostTrack(event, 'hears', locate) ?? finding('never-heard', 'warning', place, message)];
}

/** A function that is handed an event may connect it in a way that doesn't show. */
function lostTrack(event: WiredEvent, verb: string, locate: Locate): Finding | undefined {
  for (const { place, handedTo } of event.definitions) {
    const call = handedTo();
    if (!call) continue;
    const message = `Can't tell whether anything ${verb} the event ${quoted(event.name)}: the call at ${locate(call)} may. Pass it straight to the library to have it checked.`;
    return finding('unresolved', 'warning', place, message);
  }
  return undefined;
}

function duplicateIds(triggers: readonly WiredTrigger[], locate: Locate): Finding[] {
  // The runtime numbers the tasks that share an id, but an outbox finds a stored run's rule by it.
  const named = triggers.filter(
    ({ id, isTask, lane }) => id !== undefined && (!isTask || lane?.isOutbox),
  );
  const byId = groupBy(named, ({ id = '' }) => id);
  return [...byId].flatMap(([id, [first, ...others]]) =>
    others.map(({ idPlace }) => {
      const message = `The ${first?.isTask ? 'task' : 'trigger'} at ${first && locate(first.idPlace)} has the id ${quoted(id)} too, and a runtime refuses the second. Give each its own id.`;
      return finding('duplicate-id', 'error', idPlace, message);
    }),
  );
}

function payloadClashes(event: WiredEvent, checker: ts.TypeChecker, locate: Locate): Finding[] {
  const fit = (a: ts.Type, b: ts.Type): boolean =>
    checker.isTypeAssignableTo(a, b) || checker.isTypeAssignableTo(b, a);
  const write = (type: ts.Type): string =>
    checker.typeToString(type, undefined, ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType);
  const agreed: WiredEvent['payloads'] = [];
  return event.payloads.flatMap((payload) => {
    const other = agreed.find(({ type }) => !fit(type, payload.type));
    if (!other) {
      agreed.push(payload);
      return [];
    }
    const message = `The event ${quoted(event.name)} carries ${write(payload.type)} here, but ${write(other.type)} at ${locate(other.place)}. Share one definition, or rename one of the events.`;
    return [finding('payload-clash', 'error', payload.place, message)];
  });
}

function runs(site: Site): boolean {
  return !site.isIdle;
}

/** The fix where the connection is written, but in a service that is never made. */
function wakeUp([site]: readonly Site[]): string | undefined {
  return (
    site &&
    `${site.label} would, but nothing creates that service. List it in provideReactors(${site.label}).`
  );
}

function titleOf({ id, variable, isTask }: WiredTrigger): string {
  const name = id === undefined ? variable : quoted(id);
  const noun = isTask ? 'task' : 'trigger';
  return name === undefined ? `this ${noun}` : `the ${noun} ${name}`;
}

/** As in code, so that a line break or a terminal's escape in a name stays text. */
function quoted(name: string): string {
  const json = JSON.stringify(name);
  return /['"]/.test(name) ? json : `'${json.slice(1, -1)}'`;
}

function finding(
  code: Finding['code'],
  severity: Finding['severity'],
  { file, line }: Place,
  message: string,
): Finding {
  return { code, severity, file, line, message };
}

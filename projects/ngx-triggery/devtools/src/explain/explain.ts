import {
  ɵDiagnosis,
  type Runtime,
  type Trigger,
  type TriggerRef,
  type ɵTriggerFacts,
} from 'ngx-triggery/core';
import { describeRun, describeTroubles } from './describe-run';
import { countOf, listOf } from './words';

export const INSPECTOR_OFF =
  'The inspector is off, so no run is recorded. Turn it on with provideTriggery(withInspector()), or without Angular, { inspector: createInspector }.';

/**
 * Says why a trigger did what it did, or nothing: its state, its last run and the fix, one finding
 * a line. It changes nothing and calls no getter. The wording is for people, so don't parse it.
 *
 * ```ts
 * console.log(explain(inject(TriggerRuntime), inbox));
 * // Trigger "inbox" is enabled.
 * // Its last run, for "message:new", was skipped: the required condition "user" was null. …
 * ```
 */
export function explain(runtime: Runtime, trigger: TriggerRef | string): string {
  const diagnosis = new ɵDiagnosis(runtime);
  const id = diagnosis.idOf(trigger);
  const handle = runtime.getTrigger(id);
  if (diagnosis.disposed) return `Trigger "${id}" can't run: its runtime has been disposed.`;
  if (!handle) return describeAbsence(runtime, diagnosis, trigger);

  const findings = [
    handle.isEnabled()
      ? `Trigger "${id}" is enabled.`
      : `Trigger "${id}" is disabled, so it skips every event. Call enable() on its handle.`,
  ];
  if (typeof trigger !== 'string' && definitionOf(trigger) !== handle.definition) {
    findings.push(
      'The runtime holds another definition with that id, which the rest is about. Unless this is a hot reload, give each trigger its own id.',
    );
  }
  return [...findings, ...findingsOn(runtime, handle.definition)].join('\n');
}

/** All there is to say of a trigger that the runtime holds, but whether it is enabled. */
export function findingsOn(runtime: Runtime, trigger: Outline): string[] {
  const diagnosis = new ɵDiagnosis(runtime);
  const facts = diagnosis.trigger(trigger.id);
  if (!facts) return [];
  const past = runtime.inspectorEnabled
    ? [...describeRuns(facts), ...describeEvents(trigger, facts, diagnosis)]
    : [INSPECTOR_OFF];
  return [...past, ...describeWaiting(facts), ...describePorts(trigger, facts)];
}

interface Outline {
  readonly id: string;
  readonly scope: string;
  readonly events: readonly string[];
}

function definitionOf(trigger: TriggerRef): Trigger {
  return 'definition' in trigger ? trigger.definition : trigger;
}

function describeAbsence(
  runtime: Runtime,
  diagnosis: ɵDiagnosis,
  trigger: TriggerRef | string,
): string {
  const ids = runtime.graph().triggers.map(({ id }) => id);
  const nearest = typeof trigger === 'string' ? diagnosis.nearest(trigger, ids) : undefined;
  return (
    `Trigger "${diagnosis.idOf(trigger)}" is not added to this runtime, or has been removed. ` +
    'List it in provideTriggers(), or call runtime.addTrigger().' +
    (nearest === undefined ? '' : ` The nearest id here is "${nearest}".`)
  );
}

function describeRuns(facts: ɵTriggerFacts): string[] {
  const { last, troubledPeer, running } = facts;
  const findings = [
    ...(last ? describeRun('Its last run', last, facts) : []),
    ...(troubledPeer ? describeRun('Another run at that time', troubledPeer, facts) : []),
    ...(running.length ? [`It has ${countOf(running.length, 'run')} in flight.`] : []),
    ...running.flatMap((run) => describeTroubles(run, facts)),
  ];
  return [...new Set(findings)];
}

function describeEvents(trigger: Outline, facts: ɵTriggerFacts, diagnosis: ɵDiagnosis): string[] {
  const { events } = trigger;
  const hasRun = !!facts.last || facts.running.length > 0;
  const names = diagnosis.firedNames;
  const fired = events.filter((name) => names.includes(name));
  const others = names.filter((name) => !events.includes(name));
  const findings = events.flatMap((name) => {
    if (fired.includes(name)) return [];
    const start = `Its event "${name}" has never fired.`;
    const nearest = diagnosis.nearest(name, others);
    const isStray = nearest !== undefined && !diagnosis.isHeard(nearest);
    // A trigger that works has a quiet event for good reasons, unless a fire went astray.
    if (hasRun && !isStray) return [];
    const fix = `Check that the code which fires "${name}" runs.`;
    if (nearest === undefined) return `${start} ${fix}`;
    return isStray
      ? `${start} The nearest name that did is "${nearest}", which no trigger hears: check the spelling.`
      : `${start} The nearest name that did is "${nearest}". ${fix}`;
  });
  if (hasRun || !fired.length) return findings;
  return [
    `It has had no run, though ${listOf(fired)} fired. Either that fire still waits for its microtask, or it came before the trigger was added or from a sibling scope. To add the trigger at start-up, list it in provideTriggers().`,
    ...findings,
  ];
}

function describeWaiting({ timed, waitingRuns, waitingCalls }: ɵTriggerFacts): string[] {
  return [
    timed.length &&
      `It has ${countOf(timed.length, 'call')} of ${listOf(timed)} still waiting on a timer. In a test, advance the clock.`,
    waitingRuns && `It has ${countOf(waitingRuns, 'run')} waiting for an earlier one to end.`,
    waitingCalls &&
      `It has ${countOf(waitingCalls, 'call')} in actions.queue, waiting for an earlier one to settle.`,
  ].filter((finding) => typeof finding === 'string');
}

function describePorts({ scope }: Outline, facts: ɵTriggerFacts): string[] {
  const { scopeInstances } = facts;
  const findings = facts.absent.map(({ name, instances }) => {
    const where =
      instances < scopeInstances ? ` in ${instances} of its ${scopeInstances} scope instances` : '';
    return `Nothing gives the required condition "${name}"${where}. Register it with injectCondition(), and if a service does that, create the service with provideReactors().`;
  });
  if (scope && !scopeInstances) {
    findings.push(
      `No instance of its scope "${scope}" is alive, so it sees only what was registered with { scope: '${scope}' }. Make one with triggerScope or provideTriggerScope().`,
    );
  }
  return [...facts.mismatches, ...findings];
}

import type { Task } from 'ngx-triggery';
import {
  ɵidOf,
  ɵinvalid,
  ɵnearestName,
  type Runtime,
  type Trigger,
  type TriggerRef,
} from 'ngx-triggery/core';
import { Diagnosis } from '../diagnosis/diagnosis';
import type { EndedRunFacts, TriggerFacts } from '../diagnosis/facts';
import { describeRun, describeTroubles } from './describe-run';
import { describeAttempts, describeLiveRun, describeOrigin, describeStory } from './describe-story';
import { describeStored } from './describe-stored';
import { callEventOf, countOf, listOf } from './words';

const MAX_LIVE_RUNS_TOLD = 3;

export const INSPECTOR_OFF =
  'The inspector is off, so no run is recorded. Turn it on with provideTriggery(withInspector()), or without Angular, { inspector: createInspector }.';

/**
 * Says why a trigger or a task did what it did, or nothing: its state, its last run with its values, and the
 * fix, one finding a line.
 * It changes nothing and calls no getter. The wording is for people, so don't parse it.
 *
 * ```ts
 * console.log(explain(inject(TriggerRuntime), inbox));
 * // Trigger "inbox" is enabled.
 * // Its last run, for "message:new", was skipped: the required condition "user" was null. …
 * ```
 */
export function explain(
  runtime: Runtime,
  rule: TriggerRef | string | (((...payload: never) => void) & Pick<Task, 'pending'>),
): string {
  const diagnosis = new Diagnosis(runtime);
  const trigger = typeof rule === 'function' ? diagnosis.idOfTask(rule) : rule;
  if (trigger === undefined) {
    const fix =
      'Pass a trigger, its handle or its id. In development, a task of this runtime will do too.';
    throw ɵinvalid('rule for explain()', rule, fix);
  }
  const id = ɵidOf(trigger);
  const handle = runtime.getTrigger(id);
  if (diagnosis.disposed) return `Trigger "${id}" can't run: its runtime has been disposed.`;
  if (!handle) {
    return [describeAbsence(runtime, trigger), ...describeStored(diagnosis.storedRuns, id)].join(
      '\n',
    );
  }

  const { isTask, taskName } = diagnosis.factsOf(id) ?? {};
  const subject = `${isTask ? 'Task' : 'Trigger'} "${id}"${taskName ? ` (${taskName})` : ''}`;
  const findings = [
    handle.isEnabled()
      ? `${subject} is enabled.`
      : `${subject} is disabled, so it skips every event. Call enable() on its handle.`,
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
  const diagnosis = new Diagnosis(runtime);
  const facts = diagnosis.factsOf(trigger.id);
  if (!facts) return [];
  const past = runtime.inspectorEnabled
    ? [...describeRuns(facts), ...describeEvents(trigger, facts, diagnosis)]
    : [INSPECTOR_OFF];
  const stored = facts.isInOutbox ? describeStored(diagnosis.storedRuns, trigger.id) : [];
  return [...past, ...describeWaiting(facts), ...stored, ...describePorts(trigger, facts)];
}

interface Outline {
  readonly id: string;
  readonly scope: string;
  readonly events: readonly string[];
}

function definitionOf(trigger: TriggerRef): Trigger {
  return 'definition' in trigger ? trigger.definition : trigger;
}

function describeAbsence(runtime: Runtime, trigger: TriggerRef | string): string {
  const ids = runtime.graph().triggers.map(({ id }) => id);
  const nearest = typeof trigger === 'string' ? ɵnearestName(trigger, ids) : undefined;
  return (
    `Trigger "${ɵidOf(trigger)}" is not added to this runtime, or has been removed. ` +
    'List it in provideTriggers(), or call runtime.addTrigger().' +
    (nearest === undefined ? '' : ` The nearest id here is "${nearest}".`)
  );
}

function describeRuns(facts: TriggerFacts): string[] {
  const { last, troubledPeer, runningCount, live } = facts;
  const told = last ? describeRun('Its last run', last, facts) : [];
  const others = [
    ...(troubledPeer ? describeRun('Another run at that time', troubledPeer, facts) : []),
    ...(runningCount ? [`It has ${countOf(runningCount, 'run')} in flight.`] : []),
    ...live
      .slice(0, MAX_LIVE_RUNS_TOLD)
      .flatMap((run) => [describeLiveRun(run), ...describeAttempts(run)]),
    ...live.flatMap((run) => describeTroubles(run, facts)),
  ];
  const fresh = new Set(others.filter((finding) => !told.includes(finding)));
  return [...told, ...(last ? describeValues(last) : []), ...fresh];
}

function describeValues(run: EndedRunFacts): string[] {
  // The stack of a failure that came back from an outbox is the library's own.
  const isRestored = run.traits.isInOutbox && run.story?.startedAt === undefined;
  return [...(isRestored ? [] : describeOrigin(run.failure?.error)), ...describeStory(run)];
}

function describeEvents(trigger: Outline, facts: TriggerFacts, diagnosis: Diagnosis): string[] {
  const events = trigger.events.filter((name) => name !== callEventOf(trigger.id));
  const hasRun = !!facts.last || facts.live.length > 0;
  const { firedNames, heardNames } = diagnosis;
  if (!events.length) return hasRun ? [] : ['It has not been called.'];
  if (!firedNames) {
    return hasRun ? [] : [`It has had no run. Check that ${listOf(events, 'or')} is fired.`];
  }
  const names = firedNames.filter((name) => typeof name === 'string');
  const fired = events.filter((name) => names.includes(name));
  const heard = names.filter((name) => !events.includes(name) && heardNames.includes(name));
  const strays = names.filter((name) => !heardNames.includes(name));
  const findings = events.flatMap((name) => {
    const slip = slipOf(name, strays, heardNames);
    if (fired.includes(name)) {
      return slip === undefined
        ? []
        : `"${slip}" was fired, which no trigger hears. If it stands for "${name}", put the spelling right.`;
    }
    const start = `Its event "${name}" has never fired.`;
    if (slip !== undefined) {
      return `${start} The nearest name that did is "${slip}", which no trigger hears: check the spelling.`;
    }
    // A trigger that works has a quiet event for good reasons.
    if (hasRun) return [];
    const nearest = ɵnearestName(name, heard);
    const hint = nearest === undefined ? '' : ` The nearest name that did is "${nearest}".`;
    return `${start}${hint} Check that the code which fires "${name}" runs.`;
  });
  if (hasRun || !fired.length) return findings;
  const [added, fix] = facts.isTask
    ? [
        'the task was made',
        'To make it at start-up, put it in a service, and list that in provideReactors().',
      ]
    : ['the trigger was added', 'To add the trigger at start-up, list it in provideTriggers().'];
  return [
    `It has had no run, though ${listOf(fired)} fired. Either that fire still waits for its microtask, or it came before ${added} or from a sibling scope. ${fix}`,
    ...findings,
  ];
}

/** A name that was fired and that nobody hears, if it is more like `name` than like any other known. */
function slipOf(name: string, strays: string[], heard: string[]): string | undefined {
  const stray = ɵnearestName(name, strays);
  if (stray === undefined) return undefined;
  return ɵnearestName(stray, [name, ...heard]) === name ? stray : undefined;
}

function describeWaiting({
  timed,
  debouncedRuns,
  waitingRuns,
  hasLane,
  isInOutbox,
}: TriggerFacts): string[] {
  const names = timed.filter((name) => name !== undefined);
  const of = names.length === timed.length ? ` of ${listOf(names)}` : '';
  return [
    timed.length &&
      `It has ${countOf(timed.length, 'call')}${of} still waiting on a timer. In a test, advance the clock.`,
    debouncedRuns &&
      `It has ${countOf(debouncedRuns, 'run')} waiting for a debounce to end. In a test, advance the clock.`,
    !isInOutbox &&
      waitingRuns &&
      `It has ${countOf(waitingRuns, 'run')} waiting for an earlier one${hasLane ? ' in its lane' : ''} to end.`,
  ].filter((finding) => typeof finding === 'string');
}

function describePorts({ scope }: Outline, facts: TriggerFacts): string[] {
  const { scopeInstances } = facts;
  const findings = facts.absent.map(({ name, instances }) => {
    const where =
      instances < scopeInstances ? ` in ${instances} of its ${scopeInstances} scope instances` : '';
    return `Nothing gives the required condition "${name}"${where}. Register it with injectCondition(), and if a service does that, create the service with provideReactors().`;
  });
  const named = [facts.last, facts.troubledPeer, ...facts.live].flatMap((run) => run?.missed ?? []);
  for (const name of facts.declared) {
    if (facts.performed.includes(name) || named.includes(name)) continue;
    findings.push(
      `Nobody performs its action "${name}" now, so a call of it would fail. Give it with injectAction().`,
    );
  }
  if (scope && !scopeInstances) {
    findings.push(
      `No instance of its scope "${scope}" is alive, so it sees only what was registered with { scope: '${scope}' }. Make one with triggerScope or provideTriggerScope().`,
    );
  }
  return [...facts.mismatches, ...findings];
}

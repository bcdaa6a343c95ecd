// Everything that the details of a run show, as text.
import { ɵnearestName, type ɵKept } from 'ngx-triggery/core';
import type { Diagnosis } from '../../diagnosis/diagnosis';
import type { RunFacts } from '../../diagnosis/facts';
import type { ReadCondition, Step, Story } from '../../diagnosis/story';
import { describeRun, describeTroubles } from '../../explain/describe-run';
import { describeStep, fateOf, timingOf } from '../../explain/describe-story';
import { countOf, timeOf, titleOf } from '../../explain/words';
import { printBlock, printError, printFailure, printLine } from '../../values/print';
import { WHOLE } from '../../values/simplify';
import type { Entry } from './entry';
import { conditionNamesOf, durationOf, factsOf, statusOf, tally, type Status } from './run-row';

const MAX_UNFOLDED_LENGTH = 90;

/** A value with a label. A long one is folded, and then has `whole`. */
export interface ShownValue {
  readonly label: string;
  readonly line: string;
  readonly whole?: string;
  readonly isBad?: boolean;
}

export interface ShownStep {
  readonly name: string;
  readonly note: string;
  readonly time: string;
  readonly values: readonly ShownValue[];
}

export interface RunAccount {
  readonly id: string;
  readonly status: Status;
  readonly title: string;
  readonly findings: readonly string[];
  readonly fields: readonly (readonly [string, string])[];
  readonly payload: string;
  readonly conditions: readonly ShownValue[];
  readonly steps: readonly ShownStep[];
  readonly moreSteps: string;
  readonly ending: readonly ShownValue[];
  readonly canCopy: boolean;
}

export function accountOf(entry: Entry, diagnosis: Diagnosis): RunAccount {
  const facts = factsOf(entry, diagnosis);
  const { story, failure } = facts;
  const fields = fieldsOf(entry, facts).filter(([, value]) => value);
  const ending = [
    ...(story?.result === undefined ? [] : [shown('Result', story.result)]),
    ...(failure ? [shownError('Error', failure.error)] : []),
  ];
  return {
    id: entry.id,
    status: statusOf(entry, facts),
    title: titleOf(entry.triggerId, facts.taskName) || entry.eventName,
    findings: findingsOn(entry, diagnosis),
    fields,
    payload: printBlock(facts.payload),
    conditions: story?.conditions.map(shownCondition) ?? [],
    steps: story?.steps.map((step) => shownStep(step, story.startedAt ?? story.madeAt)) ?? [],
    moreSteps: story?.omitted ? moreStepsOf(story) : '',
    ending,
    canCopy: entry.kind === 'ended' && !!story?.isWhole,
  };
}

function moreStepsOf({ omitted, lastAttempt }: Story): string {
  const more = `And ${countOf(omitted, 'more step')}.`;
  return lastAttempt ? `${more} ${describeStep(lastAttempt)}` : more;
}

function findingsOn(entry: Entry, diagnosis: Diagnosis): string[] {
  const trigger = diagnosis.factsOf(entry.triggerId);
  if (entry.kind === 'ended')
    return describeRun('This run', entry.facts ?? diagnosis.run(entry.snapshot), trigger);
  if (entry.kind === 'live') {
    return [`This run waits for ${entry.awaits}.`, ...describeTroubles(entry.facts, trigger)];
  }
  const start = `No trigger heard "${entry.eventName}".`;
  if (diagnosis.isListed(entry.eventName)) {
    return [`${start} One hears it now: add that before the event fires, with provideTriggers().`];
  }
  const { heardNames } = entry;
  if (heardNames.includes(entry.eventName)) {
    return [`${start} A run has waited for it, but no wait took this fire.`];
  }
  const nearest = ɵnearestName(entry.eventName, heardNames);
  return nearest === undefined
    ? [`${start} If one should, add it with provideTriggers().`]
    : [`${start} The nearest name that is heard is "${nearest}": check the spelling.`];
}

function fieldsOf(entry: Entry, facts: RunFacts): [string, string][] {
  const { story, executed } = facts;
  const { id, parentRunId } = entry;
  if (entry.kind === 'unheard') return [['Fired by', parentRunId ?? '']];
  const hasValues = !!story?.isWhole;
  return [
    ['Run', id + (parentRunId ? `, caused by ${parentRunId}` : '')],
    ['Scope', story?.scopeName ?? (entry.kind === 'ended' ? entry.snapshot.scope : '')],
    ['Key', story?.key === undefined ? '' : printLine(story.key)],
    [entry.kind === 'live' ? 'Age' : 'Duration', durationOf(entry)],
    ['Conditions read', story ? '' : conditionNamesOf(entry, facts).join(', ')],
    ['Actions called', hasValues ? '' : tally(executed)],
    ['Values', hasValues ? '' : 'not recorded: it began before the panel was on the page'],
  ];
}

function shownCondition({ name, state, value }: ReadCondition): ShownValue {
  if (state === 'absent') return { label: name, line: 'nobody gave it', isBad: true };
  return state === 'threw' ? shownError(`${name} threw`, value) : shown(name, value);
}

function shownStep(step: Step, start: number): ShownStep {
  const time = `+${timeOf(Math.max(0, step.at - start))}`;
  const values =
    'payload' in step && step.payload !== undefined ? [shown('with', step.payload)] : [];
  switch (step.kind) {
    case 'sleep':
      return { name: 'sleep', note: `${Math.round(step.ms)} ms`, time, values };
    case 'wait':
      return { name: step.helper, note: step.what, time, values };
    case 'attempt':
      if (step.hasFailed) values.push(shownError('error', step.error));
      return {
        name: `attempt ${step.nth}`,
        note: step.hasFailed ? 'failed' : 'succeeded',
        time,
        values,
      };
    case 'answer':
      return { name: step.name, note: 'came', time, values };
    case 'fire':
      return { name: step.name, note: step.via ? `fired by ${step.via}` : 'fired', time, values };
    case 'call': {
      const { state, value, isAsync, sentAt = 0, settledAt } = step;
      if (state === 'failed') values.push(shownError('error', value));
      else if (value !== undefined) values.push(shown('gave', value));
      const took = isAsync && settledAt ? `took ${timeOf(settledAt - sentAt)}` : '';
      const notes = [timingOf(step), state === 'done' && !step.timing ? '' : fateOf(step), took];
      return { name: step.name, note: notes.filter(Boolean).join(', '), time, values };
    }
  }
}

export function shown(label: string, value: ɵKept): ShownValue {
  const line = printLine(value, WHOLE);
  if (line.length <= MAX_UNFOLDED_LENGTH) return { label, line };
  return { label, line: `${line.slice(0, MAX_UNFOLDED_LENGTH)}…`, whole: printBlock(value) };
}

export function shownError(label: string, error: ɵKept): ShownValue {
  const line = printError(error);
  const whole = printFailure(error);
  return { label, line, whole: whole === line ? undefined : whole, isBad: true };
}

// Puts a run's values and steps into words.
import type { ɵKept } from 'ngx-triggery/core';
import type { LiveRunFacts, EndedRunFacts } from '../diagnosis/facts';
import type { AttemptStep, CallStep, ReadCondition, Step } from '../diagnosis/story';
import { framesOf, isError, printError, printInline } from '../values/print';
import { ageOf, causeOf, countOf, listOf, titleOf } from './words';

const MAX_STEPS_TOLD = 12;
const MAX_FRAMES_TOLD = 3;
const MAX_LIVE_ATTEMPTS_TOLD = 3;

/** What a run was given, read, did and gave, one finding an item. */
export function describeStory({ payload, story, snapshot }: EndedRunFacts): string[] {
  if (!story) return [];
  const { steps, result } = story;
  // The sentence on a skip has named its condition already.
  const conditions = story.conditions.filter(
    ({ name }) => snapshot.reason !== `missing-required-condition:${name}`,
  );
  const told = steps.filter(saysSomething);
  const untold = story.omitted + Math.max(0, told.length - MAX_STEPS_TOLD);
  return [
    ...(payload === undefined ? [] : [`Its payload was ${printInline(payload)}.`]),
    ...conditions.map(describeCondition),
    ...told.slice(0, MAX_STEPS_TOLD).map(describeStep),
    ...(untold ? [`It took ${countOf(untold, 'more step')}.`] : []),
    ...(result === undefined ? [] : [`Its result was ${printInline(result)}.`]),
  ];
}

/** Where an error was thrown, and its causes. */
export function describeOrigin(error: ɵKept, subject = 'That'): string[] {
  if (!isError(error)) return [];
  const frames = framesOf(error).slice(0, MAX_FRAMES_TOLD);
  const findings = frames.length ? [`${subject} was thrown ${frames.join(', ')}.`] : [];
  if (error.cause === undefined) return findings;
  const cause = `Its cause was ${withoutStop(printError(error.cause))}.`;
  return [...findings, cause, ...describeOrigin(error.cause, 'That cause')];
}

export function describeLiveRun(run: LiveRunFacts): string {
  const { runId, story } = run;
  const place = story?.scopeName ? ` in ${story.scopeName}` : '';
  const age = story?.isWhole ? ` is ${ageOf(story.madeAt)} old and` : '';
  return `${runId}, for ${causeOf(run)}${place},${age} waits for ${awaitedBy(run)}.`;
}

/** The latest attempts of a run that hasn't ended. */
export function describeAttempts({ runId, story }: LiveRunFacts): string[] {
  if (!story?.lastAttempt) return [];
  const recorded = story.steps.filter((step) => step.kind === 'attempt');
  const latest = story.omitted ? [story.lastAttempt] : recorded.slice(-MAX_LIVE_ATTEMPTS_TOLD);
  return latest.map((step) => `Attempt ${step.nth} of ${runId} ${endOf(step)}.`);
}

/** What a run that hasn't ended is waiting for. */
export function awaitedBy({
  triggerId,
  delayedBy,
  outboxAwaits,
  blockers,
  pendingCalls,
  waits,
}: LiveRunFacts): string {
  if (outboxAwaits) return outboxAwaits;
  const ahead = blockers
    .map((other) =>
      other.triggerId === triggerId
        ? other.runId
        : `${other.runId} of "${titleOf(other.triggerId, other.taskName)}"`,
    )
    .join(', ');
  switch (delayedBy) {
    case 'debounce':
      return 'its debounce to end';
    case 'retry':
      return 'its next attempt';
    case 'turn':
      return `its turn${ahead && `, behind ${ahead}`}`;
    case 'lane':
      return `its turn in its lane, behind ${ahead}`;
    case 'room':
      return `room in its lane${ahead && `, whose limit is taken by ${ahead}`}`;
    case undefined: {
      const actions = pendingCalls.length ? [`the action ${listOf(pendingCalls)}`] : [];
      return [...actions, ...waits].join(' and ') || 'its handler to end';
    }
  }
}

/** `debounce(300)`, or nothing for an immediate call. */
export function timingOf({ timing, ms }: CallStep): string {
  return timing ? `${timing}(${ms})` : '';
}

/** What became of a call, less its value. */
export function fateOf({ state, timing, by }: CallStep): string {
  return {
    waiting: 'waits for its time',
    pending: "hasn't settled",
    done: 'went out',
    failed: 'failed',
    empty: 'ended with no value',
    unsubscribed: 'was cancelled before it ended',
    replaced: `was replaced by a call of ${by}`,
    throttled: `was dropped, as ${by ?? 'an earlier run'} had just made one`,
    cancelled: 'was cancelled before it went out',
    unperformed: timing ? 'found no reactor when its time came' : 'found no reactor',
  }[state];
}

export function withoutStop(text: string): string {
  return text.replace(/\.$/, '');
}

/** A plain call with no payload and no result is told in full by the run's first sentence. */
function saysSomething(step: Step): boolean {
  if (step.kind !== 'call' || step.state !== 'done') return true;
  return step.payload !== undefined || step.value !== undefined;
}

function describeCondition({ name, state, value }: ReadCondition): string {
  if (state === 'absent') return `Nobody gave the condition "${name}".`;
  return state === 'threw'
    ? `The condition "${name}" threw ${withoutStop(printError(value))}.`
    : `The condition "${name}" gave ${printInline(value)}.`;
}

export function describeStep(step: Step): string {
  switch (step.kind) {
    case 'call':
      return describeCall(step);
    case 'attempt':
      return `Attempt ${step.nth} ${endOf(step)}.`;
    case 'fire': {
      const who = step.via === undefined ? 'It' : `The reactor of "${step.via}"`;
      return `${who} fired "${step.name}"${withPayload(step.payload)}.`;
    }
    case 'answer':
      return `It got the event "${step.name}"${withPayload(step.payload)}.`;
    case 'sleep':
      return `It began a sleep of ${Math.round(step.ms)} ms.`;
    case 'wait':
      return `It began to wait for ${step.what}.`;
  }
}

function endOf({ hasFailed, error }: AttemptStep): string {
  return hasFailed ? `failed with ${withoutStop(printError(error))}` : 'succeeded';
}

function describeCall(step: CallStep): string {
  const { name, payload, state, value, timing } = step;
  const how = timing ? `${timingOf(step)} ` : '';
  const start = `The ${how}call of "${name}"${withPayload(payload)}`;
  if (state === 'failed') return `${start} failed with ${withoutStop(printError(value))}.`;
  return value === undefined ? `${start} ${fateOf(step)}.` : `${start} gave ${printInline(value)}.`;
}

function withPayload(payload: ɵKept): string {
  return payload === undefined ? '' : ` with ${printInline(payload)}`;
}

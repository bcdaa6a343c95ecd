// Makes a run's story and facts out of the notes that the runtime has recorded.
import type { RunSnapshot, ɵNote, ɵRunLog } from 'ngx-triggery/core';
import type { RunFacts } from './facts';
import type { AttemptStep, CallState, CallStep, ReadCondition, Step, Story } from './story';
import { taskNameOf } from './task-name';

declare const ngDevMode: unknown;

/** `await` and printing ask any object for these names. */
const PROBES = ['then', 'toJSON'];

const SETTLED: Record<string, CallState> = {
  done: 'done',
  failed: 'failed',
  empty: 'empty',
  stopped: 'unsubscribed',
};

/** The notes of one type, oldest first. Past a run's first 100 steps, only the last of each name is known. */
export function notesOf({ steps, lasts }: ɵRunLog, type: ɵNote['type']): ɵNote[] {
  const all = new Set([...steps.flatMap((step) => [step, step.next ?? step]), ...lasts.values()]);
  return [...all].filter((note) => note.type === type).sort((a, b) => a.order - b.order);
}

export function namesOf(notes: readonly ɵNote[]): string[] {
  return notes.map(({ name }) => String(name));
}

/** The actions that a run called, tried to call or reached for. */
export function reachedIn(log: ɵRunLog): string[] {
  return namesOf([...notesOf(log, 'called'), ...missesIn(log)]);
}

/**
 * @param scope The scope id of the run's trigger.
 * @param snapshot Absent while the run hasn't ended.
 */
export function factsFrom(
  log: ɵRunLog,
  scope: string,
  runId: string,
  snapshot?: RunSnapshot,
): RunFacts {
  const calls = notesOf(log, 'called');
  const sent = calls.filter(({ detail }) => !detail);
  const endedAt = notesOf(log, 'ended')[0]?.order ?? 0;
  const later = namesOf(sent.filter(({ order }) => order > endedAt));
  const executed = [...(snapshot?.executedActions ?? []), ...later];
  const misses = [...missesIn(log), ...calls.filter(({ detail }) => detail)];
  const hadLeft = ({ name, detail }: ɵNote): boolean =>
    detail === 'disposed' || executed.includes(String(name));
  const left = new Set(namesOf(misses.filter(hadLeft)));
  // A full queue and an endless chain are reported, but the run has its own reason for those.
  const failure = notesOf(log, 'failed').find(({ detail }) => !/queue|cascade/.test(`${detail}`));
  return {
    payload: log.fire?.payload,
    taskName: taskNameOf(log.clues),
    executed,
    missed: [...new Set(namesOf(misses))].filter((name) => !left.has(name)),
    left: [...left],
    dropped: droppedIn(log),
    story: storyFrom(log, scope, runId),
    failure: failure && { error: failure.payload, actionName: failure.name },
  };
}

/** What an aborted handler reaches for is no mistake in the wiring, unless its reactors went with it. */
function missesIn(log: ɵRunLog): ɵNote[] {
  return notesOf(log, 'missed').filter(
    ({ name, detail = 'disposed' }) => detail === 'disposed' && !PROBES.includes(String(name)),
  );
}

/** A call that a handler makes on its way out is held back at first, and may be performed after all. */
function droppedIn(log: ɵRunLog): string[] {
  const dropped = notesOf(log, 'dropped');
  const made = dropped.length ? [...notesOf(log, 'called'), ...notesOf(log, 'timed')] : [];
  return namesOf(
    dropped.filter(
      ({ name, order }) => !made.some((one) => one.name === name && one.order > order),
    ),
  );
}

/** What a run's waiting functions wait for now, in words. */
export function waitsIn(log: ɵRunLog): string[] {
  const attempts = notesOf(log, 'attempted').filter(({ detail }) => detail === 'failed');
  const open = notesOf(log, 'waiting').filter(({ next }) => !next);
  return open.map(({ ms, payload, order }) => {
    if (ms === undefined) return payload as string;
    // `retrying` begins its sleep as an attempt fails.
    const follows = attempts.some((attempt) => attempt.order + 1 === order);
    return follows ? 'its next attempt' : `a sleep of ${Math.round(ms)} ms`;
  });
}

function storyFrom(log: ɵRunLog, scope: string, runId: string): Story {
  const { fire, ordinal, omitted, key, ahead } = log;
  const [ended] = notesOf(log, 'ended');
  const steps = log.steps.filter(isTold);
  const lastAttempt = notesOf(log, 'attempted').filter(isTold).at(-1);
  return {
    scopeName: ordinal === undefined ? undefined : `${scope} #${ordinal}`,
    madeAt: fire?.at ?? 0,
    isWhole: !!fire,
    isDetailed: typeof ngDevMode === 'undefined' || !!ngDevMode,
    conditions: conditionsIn(log),
    steps: steps.map((note) => stepOf(note, log, runId)),
    stepsBeforeEnd: steps.filter(({ order }) => !ended || order < ended.order).length,
    omitted,
    lastAttempt: lastAttempt && attemptOf(lastAttempt),
    // As a bundler or CommonJS writes it, too.
    injects: /\binject\d*\)?\(/.test(log.code),
    calledAfterAbort: notesOf(log, 'dropped').length > 0,
    key,
    startedAt: notesOf(log, 'started')[0]?.at,
    endedAt: ended?.at,
    result: ended?.payload,
    ahead: ahead && conditionsIn(ahead),
  };
}

function isTold({ nth, detail }: ɵNote): boolean {
  return nth !== 1 || detail === 'failed';
}

function attemptOf({ at, name = '', nth = 1, detail, payload }: ɵNote): AttemptStep {
  return { kind: 'attempt', at, helper: name, nth, hasFailed: detail === 'failed', error: payload };
}

function conditionsIn(log: ɵRunLog): ReadCondition[] {
  return notesOf(log, 'read').map(({ name = '', detail, payload }) => {
    return { name, state: detail as ReadCondition['state'], value: payload };
  });
}

function stepOf(note: ɵNote, log: ɵRunLog, runId: string): Step {
  const { type, at, name = '', payload, detail, ms } = note;
  switch (type) {
    case 'fired':
      return { kind: 'fire', at, name, payload, via: detail };
    case 'attempted':
      return attemptOf(note);
    case 'answered':
      return { kind: 'answer', at, name, payload };
    case 'waiting':
      return ms === undefined
        ? { kind: 'wait', at, helper: name, what: payload as string }
        : { kind: 'sleep', at, ms };
    default:
      return {
        kind: 'call',
        at,
        name,
        payload,
        timing: note.timing,
        ms,
        ...fateOf(note, log, runId),
      };
  }
}

type Fate = Omit<CallStep, 'kind' | 'at' | 'name' | 'payload'>;

function fateOf(note: ɵNote, log: ɵRunLog, runId: string): Fate {
  const { type, detail, next } = note;
  if (type === 'unsent') {
    const isReplaced = detail === 'superseded-by-latest';
    return isReplaced ? { state: 'replaced', by: note.by } : { state: 'cancelled' };
  }
  if (type === 'timed' && detail) return refusalOf(note, log, runId);
  if (type === 'timed') return next ? fateOf(next, log, runId) : { state: 'waiting' };
  if (detail) return { state: 'unperformed' };
  if (!next) return { state: 'pending', isAsync: true, sentAt: note.at };
  const state = SETTLED[String(next.detail)] as CallState;
  return { state, value: next.payload, isAsync: next.isAsync, sentAt: note.at, settledAt: next.at };
}

/** A timed call that got no timer: a throttle's window was open, or its trigger was disabled. */
function refusalOf(note: ɵNote, { steps }: ɵRunLog, runId: string): Fate {
  if (note.timing !== 'throttle') return { state: 'cancelled' };
  const opener = steps.find(
    ({ timing, name, ms, key }) =>
      timing === 'throttle' && name === note.name && ms === note.ms && key === note.key,
  );
  return { state: 'throttled', by: opener === note ? undefined : runId };
}

// Works out how a recorded run plays again when it is the only run, on a fake clock.
import type { EndedRunFacts, TriggerFacts } from '../diagnosis/facts';
import type { CallStep, Step, Story } from '../diagnosis/story';

/** All that a test is written from. */
export interface Recording {
  readonly run: EndedRunFacts;
  readonly story: Story;
  /** Absent if the trigger has left since. */
  readonly triggerFacts: TriggerFacts | undefined;
  /** Whether the run was in an Angular app, and so the test uses TestBed. */
  readonly inAngular: boolean;
}

/** What came to the run from outside: an event that it waited for, or its abort. */
export interface Cue {
  /** The event. Absent for the abort. */
  readonly answer?: Extract<Step, { kind: 'answer' }>;
  /** The last call before it. Absent if there was none, and it follows the fire. */
  readonly after: CallStep | undefined;
  readonly delay: number;
}

export interface Replay {
  /** The calls that go out, and the handler's own fires, in order. */
  readonly outputs: readonly Output[];
  readonly cues: readonly Cue[];
  /** Whether mocks must take as long as their actions did, because the order depends on it. */
  readonly keepsTime: boolean;
  /** Whether it was aborted or timed out, so that a call may never have settled. */
  readonly wasCutShort: boolean;
  /** Whether it was skipped because an earlier run was in flight. */
  readonly isShutOut: boolean;
  /** Its one sleep or timed call, if that is known to hold back some outputs. */
  readonly pause: Pause | undefined;
}

interface Pause {
  readonly ms: number;
  readonly outputsBefore: number;
}

export type Output = CallStep | Extract<Step, { kind: 'fire' }>;

export function replayOf({ snapshot, traits }: EndedRunFacts, story: Story): Replay {
  const { runId, outcome, reason } = snapshot;
  const { stepsBeforeEnd, endedAt = 0 } = story;
  // A run that has failed ends as errored, even if it is then aborted.
  const abortedLater = outcome === 'errored' && !!reason && reason !== 'timeout';
  const isAborted = outcome === 'aborted' || abortedLater;
  const calls = story.steps.filter((step) => step.kind === 'call');
  const goesOut = (step: Step, index: number): step is Output => {
    if (step.kind !== 'call') return step.kind === 'fire' && step.via === undefined;
    if (step.state === 'unperformed') return false;
    // The test aborts with cancel(), which also drops the timed calls that wait then.
    if (isAborted && index < stepsBeforeEnd) return (step.sentAt ?? Infinity) <= endedAt;
    // Alone, no other run replaces, throttles or cancels its calls.
    return step.by !== runId;
  };
  const outputs = story.steps.filter(goesOut).sort((a, b) => timeOut(a, calls) - timeOut(b, calls));
  const keepsTime = reason === 'timeout' || overlap(calls);

  const cueAt = (index: number, at: number): Omit<Cue, 'answer'> => {
    const before = story.steps.slice(0, index);
    const after = before.filter((step) => step.kind === 'call' && !step.timing).at(-1);
    const since = before.slice(after ? before.indexOf(after) + 1 : 0);
    // Only a sleep that something followed is known to have ended.
    const slept = since.slice(0, -1).reduce((ms, step) => ms + sleepOf(step), 0);
    const delay = keepsTime ? at - (after?.at ?? story.startedAt ?? at) : slept;
    return { after: after as CallStep | undefined, delay: Math.round(delay) };
  };
  const cues: Cue[] = story.steps.flatMap((step, index) =>
    step.kind === 'answer' ? { answer: step, ...cueAt(index, step.at) } : [],
  );
  if (isAborted) cues.push(cueAt(stepsBeforeEnd, endedAt));
  // A debounce or a retry has a timer of its own, which would shift the pause.
  const pause =
    keepsTime || cues.length || traits.debounces || traits.retries
      ? undefined
      : pauseOf(story, outputs);
  const wasCutShort = isAborted || reason === 'timeout';
  const isShutOut = reason === 'concurrency-exhaust';
  return { outputs, cues, keepsTime, pause, wasCutShort, isShutOut };
}

function pauseOf(
  { steps, startedAt = 0, endedAt = 0 }: Story,
  outputs: Output[],
): Pause | undefined {
  const [pause, another] = steps.filter(
    (step) =>
      step.kind === 'sleep' || step.kind === 'wait' || (step.kind === 'call' && step.timing),
  );
  const ms = pause?.kind === 'sleep' || pause?.kind === 'call' ? pause.ms : undefined;
  // A delay with a fraction has jitter.
  if (!pause || another || !ms || !Number.isInteger(ms)) return undefined;
  // With timers of its own, a handler's other outputs could fall on either side of the pause.
  const lastAtOnce = pause.kind === 'sleep' ? pause.at : endedAt;
  if (lastAtOnce - startedAt >= ms / 2) return undefined;
  if (pause.kind === 'call') {
    return pause.timing === 'throttle' ? undefined : { ms, outputsBefore: outputs.length - 1 };
  }
  const later = outputs.filter((output) => steps.indexOf(output) > steps.indexOf(pause));
  // A sleep that the handler didn't await holds nothing back.
  const wasAwaited =
    endedAt - pause.at >= ms / 2 && later.every(({ at }) => at - pause.at >= ms / 2);
  return wasAwaited && later.length
    ? { ms, outputsBefore: outputs.length - later.length }
    : undefined;
}

function sleepOf(step: Step): number {
  return step.kind === 'sleep' ? step.ms : 0;
}

/** When an output leaves a run that is alone. */
function timeOut(output: Output, calls: readonly CallStep[]): number {
  if (output.kind === 'fire' || !output.timing) return output.at;
  if (output.timing === 'throttle') {
    const first = calls.find(({ name, timing }) => name === output.name && timing === 'throttle');
    return first === output ? output.at : (first as CallStep).at + (output.ms as number);
  }
  // A timer runs after all that the handler does at once, however short its delay.
  return output.at + Math.max(output.ms as number, 4);
}

/** Whether an asynchronous call was in flight beside another, or beside a timer. */
function overlap(calls: readonly CallStep[]): boolean {
  const slow = calls.filter((call) => call.isAsync);
  if (slow.length && calls.some(({ ms }) => ms !== undefined)) return true;
  return slow.some((call, index) => {
    const next = slow[index + 1];
    return next && (next.sentAt as number) < (call.settledAt ?? Infinity);
  });
}

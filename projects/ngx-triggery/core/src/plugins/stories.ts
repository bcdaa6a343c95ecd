// A plain log of each run, which the devtools interpret. It holds no run, and only copies of values.
import type { Subscription } from 'rxjs';
import { recordsOf, type Engine } from '../kernel/engine';
import type { Fire } from '../kernel/fire';
import type { LifecycleRecord } from '../kernel/records';
import type { Run } from '../kernel/run';
import type { TimedCall } from '../kernel/timed';
import type { RunSnapshot } from '../model/snapshot';
import { keep, type Kept } from '../util/keep';
import { getOrCreate, trim } from '../util/maps';
import { inspectors } from './inspectors';

const MAX_STEPS = 100;
const MAX_NAMES = 200;

/** What is kept of one record, or of the reading of a condition. */
export interface Note extends Partial<TimedCall> {
  readonly type: LifecycleRecord['type'] | 'read' | 'unsent';
  readonly order: number;
  readonly at: number;
  readonly payload: Kept;
  readonly detail?: string;
  readonly isAsync?: boolean;
  readonly events?: readonly string[];
  /** An attempt's number, from 1. */
  readonly nth?: number;
  /** The run that made a fire, or whose call took the place of a timed one. */
  by?: string;
  /** What came of it: a timed call went out or was dropped, a call settled, a wait ended. */
  next?: Note;
}

type Draft = Omit<Note, 'order' | 'at' | 'payload'> & { readonly payload?: unknown };

type Clues = Extract<LifecycleRecord, { type: 'task-made' }>['clues'];

export interface RunLog {
  readonly key: Kept;
  /** Absent if the run started before the recording did. */
  readonly fire: Note | undefined;
  /** Its scope instance's, among those of that id. They are numbered as they have their first run. */
  readonly ordinal: number | undefined;
  /** What the devtools must know of its rule, which may have left by the time they look. */
  readonly traits: {
    readonly isTask: boolean;
    readonly debounces: boolean;
    readonly retries: boolean;
    readonly isInOutbox: boolean;
  };
  /** The source of its handler, and for a task with no id what to name it by. */
  readonly code: string;
  readonly clues: Clues;
  readonly steps: Note[];
  omitted: number;
  /** The last note of each type, name and detail, however late it came. */
  readonly lasts: Map<string, Note>;
  /** Less its payload. */
  snapshot?: RunSnapshot;
  /** If it ended without a start: its rule's last run that had one. */
  ahead?: RunLog;
}

export const recordings = /* @__PURE__ */ new WeakMap<Engine, Recording>();

/** Records until what it returns is closed, or the runtime ends. */
export function recordStories(engine: Engine): Subscription {
  const recording = getOrCreate(recordings, engine, () => new Recording());
  const subscription = recordsOf(engine).subscribe((record) => recording.hear(record));
  subscription.add(() => recordings.delete(engine));
  return subscription;
}

export class Recording {
  /** Tells a reader whether there is anything new. */
  recordCount = 0;
  /** By run, and by its snapshot. */
  readonly logs = new WeakMap<object, RunLog>();
  /** By rule, and then by the keys of `lasts`: the latest run to have such a note. */
  readonly latest = new WeakMap<object, Map<string, RunLog>>();
  /** The latest note of each fire, call and carrier of a timed call. */
  readonly notes = new WeakMap<object, Note>();
  /** The latest fire of each name, and by their ids the fires that nobody heard. */
  readonly fires = new Map<string, Note>();
  readonly unheard = new Map<number, Note>();
  /** Each scope id that has been met, and how many of its instances have had a run. */
  readonly scopeCounts = new Map<string, number>();
  /** The id of each task's rule, and by rule what to name a task by. */
  readonly taskIds = new WeakMap<object, string>();
  readonly clues = new WeakMap<object, Clues>();
  readonly #codes = new WeakMap<object, string>();
  /** By run: the last attempt of its `retry` that was noted. */
  readonly #attempts = new WeakMap<Run, { readonly run: Run; readonly nth: number }>();
  readonly #ordinals = new WeakMap<object, number>();
  /** A timed call is told of before it drops older ones, and a direct call after. */
  #lastCaller: string | undefined;
  readonly #justDropped: Note[] = [];

  hear(record: LifecycleRecord): void {
    this.recordCount++;
    if (record.type === 'fired') return this.#fired(record.fire, record.cause);
    if (record.type === 'registered') this.#count(record.registration.scopeId, 0);
    if (record.type === 'task-made') {
      this.taskIds.set(record.task, record.rule.trigger.id);
      this.clues.set(record.rule, record.clues);
    }
    if (!('run' in record) || record.type === 'dismissed') return;
    const { run } = record;
    if (record.type === 'changed' || record.type === 'ended') this.#noteAttempt(run);
    if (record.type === 'changed') return;
    const note = stamp(draftOf(record));
    const call = record.type === 'called' || record.type === 'settled' ? record.call : undefined;
    const earlier = call && (this.notes.get(call) ?? this.notes.get(run));
    const isStep = !earlier && /timed|called|waiting|answered|attempted/.test(note.type);
    const log = this.#add(run, note, isStep);
    if (call) this.notes.set(call, note);
    if (earlier) earlier.next = note;
    for (const end of this.#justDropped.splice(0)) {
      if (call && !earlier && end.name === note.name) end.by = run.id;
    }
    if (record.type === 'reached') this.unheard.delete(run.fire.id);
    if (record.type === 'answered') this.unheard.delete(record.fire.id);
    if (record.type === 'timed' && record.carrier) this.#timed(record.carrier, note);
    if (record.type === 'ended') this.#ended(run, log);
    if (record.type !== 'waiting') return;
    record.teardown.add(() => (note.next = stamp({ type: 'settled' })));
  }

  /** The log of a run, with the conditions that it has read so far. */
  logOf(run: Run): RunLog {
    const log = getOrCreate(this.logs, run, () => this.#open(run));
    const fresh: Draft[] = [];
    const { readings } = attemptOf(run) ?? run;
    for (let read = readings; read && !log.lasts.has(`:${read.name}`); read = read.earlier) {
      const detail = read.threw ? 'threw' : read.wasGiven ? 'given' : 'absent';
      fresh.unshift({ type: 'read', name: read.name, payload: read.value, detail });
    }
    for (const draft of fresh) log.lasts.set(`:${draft.name}`, stamp(draft));
    return log;
  }

  #open({ key, fire, rule, trigger, hasStarted, instance: { scope } }: Run): RunLog {
    const ordinal = scope && getOrCreate(this.#ordinals, scope, () => this.#count(scope.id, 1));
    // A run that is retried, or comes back from an outbox, has had no fire.
    const note =
      this.notes.get(fire) ?? (hasStarted ? undefined : stamp({ type: 'fired', ...fire.event }));
    const { home, debounce, retry, lane } = trigger;
    const traits = {
      isTask: !!home,
      debounces: debounce != null,
      retries: !!retry,
      isInOutbox: !!lane?.ɵadapt,
    };
    const code = getOrCreate(this.#codes, trigger, () => String(trigger.handler));
    const ofRule = { traits, code, clues: this.clues.get(rule) };
    return {
      ...ofRule,
      key: keep(key),
      fire: note,
      ordinal,
      steps: [],
      omitted: 0,
      lasts: new Map(),
    };
  }

  /** An attempt of `retry` has no record of its own. Its run pauses or ends when it is over. */
  #noteAttempt(run: Run): void {
    const attempt = attemptOf(run);
    const last = this.#attempts.get(run);
    const result = attempt?.result;
    if (!attempt || attempt === last?.run) return;
    if (result?.outcome !== 'errored' && result?.outcome !== 'completed') return;
    const nth = (last?.nth ?? 0) + 1;
    const failure: [unknown] | undefined =
      result.outcome === 'errored' ? [result.error] : undefined;
    this.#attempts.set(run, { run: attempt, nth });
    this.#add(run, stamp(attemptDraft('retry', nth, failure)), true);
  }

  #count(scopeId: string, more: number): number {
    return setLatest(this.scopeCounts, scopeId, (this.scopeCounts.get(scopeId) ?? 0) + more);
  }

  #fired(fire: Fire, cause: Run | undefined): void {
    const call = cause?.question;
    const via = call?.state === 'pending' && !cause?.calls?.has(call) ? call.name : undefined;
    const note = stamp({ type: 'fired', ...fire.event, detail: via, by: cause?.id });
    this.notes.set(fire, note);
    setLatest(this.fires, fire.event.name, note);
    if (!fire.letters.length && !fire.origin.isRelayed) setLatest(this.unheard, fire.id, note);
    if (cause) this.#add(cause, note, true);
  }

  #timed(carrier: Run, note: Note): void {
    this.#lastCaller = carrier.id;
    this.notes.set(carrier, note);
    carrier.teardown.add(() => {
      const detail = carrier.abortion?.reason;
      note.next ??= stamp({ type: 'unsent', name: note.name, detail, by: this.#lastCaller });
      if (!carrier.hasStarted) this.#justDropped.push(note.next);
    });
  }

  #ended({ id, engine, rule, hasStarted }: Run, log: RunLog): void {
    const snapshot = inspectors.get(engine)?.lastOf(rule);
    if (!hasStarted) log.ahead = this.latest.get(rule)?.get('started');
    if (snapshot?.runId !== id) return;
    log.snapshot = { ...snapshot, payload: undefined };
    this.logs.set(snapshot, log);
  }

  #add(run: Run, note: Note, isStep: boolean): RunLog {
    const log = this.logOf(run.source ?? run);
    const latest = getOrCreate(this.latest, run.rule, () => new Map());
    const key = [note.type, note.name, note.detail].join(' ').trimEnd();
    if (isStep && log.steps.length < MAX_STEPS) log.steps.push(note);
    else if (isStep) log.omitted++;
    if (log.lasts.size < MAX_NAMES || !note.name || log.lasts.has(key)) log.lasts.set(key, note);
    setLatest(latest, key, log);
    return log;
  }
}

type RunRecord = Extract<LifecycleRecord, { run: Run }>;

/** With `retry`, the run's latest attempt. */
function attemptOf(run: Run): Run | undefined {
  return run.awaited?.source === run ? run.awaited : undefined;
}

function attemptDraft(name: string, nth: number, failure: [unknown] | undefined): Draft {
  return {
    type: 'attempted',
    name,
    nth,
    payload: failure?.[0],
    detail: failure ? 'failed' : 'done',
  };
}

function draftOf(record: RunRecord): Draft {
  const { type, run } = record;
  const result: { outcome?: string; value?: unknown } = run.result ?? {};
  if (type === 'timed') return { ...record.call, type, detail: record.carrier ? '' : 'refused' };
  if (type === 'answered') return { type, ...record.fire.event };
  if (type === 'ended') return { type, payload: result.value, detail: result.outcome };
  if (type === 'missed') return { type, name: record.name, detail: run.abortion?.reason };
  if (type === 'dropped') return { type, name: record.name };
  if (type === 'attempted') return attemptDraft('retrying', record.n, record.failure);
  if (type === 'failed') {
    return { type, name: record.call?.name, payload: record.error, detail: record.source };
  }
  if (type === 'waiting') {
    return {
      type,
      name: record.helper,
      payload: record.what,
      ms: record.ms,
      events: record.events,
    };
  }
  if (type !== 'called' && type !== 'settled') return { type };
  const { name, payload, port, state, value } = record.call;
  if (type === 'called') return { type, name, payload, detail: port ? '' : 'unperformed' };
  return { type, payload: value, detail: state, isAsync: run.calls?.has(record.call) };
}

let noteCount = 0;

function stamp(draft: Draft): Note {
  noteCount++;
  return { ...draft, payload: keep(draft.payload), order: noteCount, at: performance.now() };
}

function setLatest<K, V>(map: Map<K, V>, key: K, value: V): V {
  map.delete(key);
  map.set(key, value);
  trim(map, MAX_NAMES);
  return value;
}

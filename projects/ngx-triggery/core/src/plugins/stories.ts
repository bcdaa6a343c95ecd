// A plain log of each run, which the devtools interpret. It holds no run, and only copies of values.
import { recordsOf, type Engine } from '../kernel/engine';
import type { Fire } from '../kernel/fire';
import type { LifecycleRecord } from '../kernel/records';
import type { Run } from '../kernel/run';
import type { TimedRequest } from '../kernel/timers';
import { keep, type Kept } from '../util/keep';
import { getOrCreate, trim } from '../util/maps';
import { inspectors } from './inspectors';

const MAX_STEPS = 100;
const MAX_NAMES = 200;
const STEPS = ['fired', 'timed', 'called', 'waiting', 'answered'];

/** What is kept of one record, or of the reading of a condition. */
export interface Note extends Partial<TimedRequest> {
  readonly type: LifecycleRecord['type'] | 'read';
  readonly order: number;
  readonly at: number;
  readonly payload?: Kept;
  readonly detail?: string;
  readonly isAsync?: boolean;
  readonly parentRunId?: string;
  /** What came of it: a timed call went out or was dropped, a call settled, a wait ended. */
  next?: Note;
}

type Draft = Omit<Note, 'order' | 'at' | 'payload'> & { readonly payload?: unknown };

export interface RunLog {
  readonly fire: Note;
  /** The `number` of its scope instance. */
  readonly scope: number | undefined;
  readonly steps: Note[];
  stepCount: number;
  /** The last note of each type, name and detail, however late it came. */
  readonly lasts: Map<string, Note>;
}

export const recordings = /* @__PURE__ */ new WeakMap<Engine, Recording>();

export function recordStories(engine: Engine): void {
  const recording = getOrCreate(recordings, engine, () => new Recording());
  recordsOf(engine).subscribe((record) => recording.hear(record));
}

export class Recording {
  /** By run, and by its snapshot. */
  readonly logs = new WeakMap<object, RunLog>();
  /** By rule, and then by the keys of `lasts`: the latest run to have such a note. */
  readonly latest = new WeakMap<object, Map<string, RunLog>>();
  /** The latest fire of each name, and by their ids the fires that nobody heard. */
  readonly fires = new Map<string, Note>();
  readonly unheard = new Map<number, Note>();
  /** The latest note of each fire and call. */
  readonly #notes = new WeakMap<object, Note>();

  hear(record: LifecycleRecord): void {
    if (record.type === 'fired') return this.#fired(record.fire);
    if (!('run' in record)) return;
    const { type, run } = record;
    const note = stamp(draftOf(record));
    const call = 'call' in record && type !== 'failed' && (run.timed ?? record.call);
    const earlier = call && this.#notes.get(call);
    const log = this.#add(run.source ?? run, note, !earlier && STEPS.includes(type));
    const end = (detail?: string): Note => (note.next ??= stamp({ type: 'ended', detail }));
    if (call) this.#notes.set(call, note);
    if (earlier) earlier.next = note;
    if (type === 'reached') this.unheard.delete(run.fire.id);
    if (type === 'answered') this.unheard.delete(record.fire.id);
    if (type === 'waiting') record.teardown.add(() => end());
    if (type === 'timed') record.call.run.teardown.add(() => end(record.call.run.abortion?.reason));
    const snapshot = type === 'ended' && inspectors.get(run.engine)?.lastOf(run.instance.rule);
    if (snapshot) this.logs.set(snapshot, log);
  }

  /** The log of a run, with the conditions that it has read so far. */
  logOf(run: Run): RunLog {
    const log = getOrCreate(this.logs, run, () => {
      const fire = this.#notes.get(run.fire) ?? stamp({ type: 'fired', ...run.fire.event });
      return { fire, scope: run.instance.scope?.number, steps: [], stepCount: 0, lasts: new Map() };
    });
    for (let read = run.readings; read; read = read.earlier) {
      const { name, value: payload, threw, wasGiven } = read;
      const detail = threw ? 'threw' : wasGiven ? 'given' : 'absent';
      getOrCreate(log.lasts, `read ${name}`, () => stamp({ type: 'read', name, payload, detail }));
    }
    return log;
  }

  #fired(fire: Fire): void {
    const { event, maker, lineage } = fire;
    const via = maker?.question?.state === 'pending' ? maker.question.name : undefined;
    const note = stamp({ type: 'fired', ...event, detail: via, parentRunId: lineage.parentRunId });
    this.#notes.set(fire, note);
    setLatest(this.fires, event.name, note);
    if (!fire.engine.channels.has(event.name)) setLatest(this.unheard, fire.id, note);
    if (maker) this.#add(maker.source ?? maker, note, true);
  }

  #add(run: Run, note: Note, isStep: boolean): RunLog {
    const log = this.logOf(run);
    const latest = getOrCreate(this.latest, run.instance.rule, () => new Map());
    const key = `${note.type} ${note.name} ${note.detail}`;
    if (isStep) log.stepCount++;
    if (isStep && log.stepCount <= MAX_STEPS) log.steps.push(note);
    setLatest(log.lasts, key, note);
    setLatest(latest, key, log);
    return log;
  }
}

function draftOf(record: Extract<LifecycleRecord, { run: Run }>): Draft {
  const { type, run } = record;
  if (type === 'timed') return { ...record.call.request, type };
  if (type === 'answered') return { type, ...record.fire.event };
  if (type === 'waiting') return { type, name: record.helper, payload: record.what, ms: record.ms };
  if ('error' in record)
    return { type, name: record.call?.name, payload: record.error, detail: record.source };
  if ('name' in record) return { type, name: record.name, detail: run.abortion?.reason };
  if (!('call' in record))
    return { type, payload: run.result ?? run.key, detail: run.result?.outcome };
  const { name, payload, port, state, value } = record.call;
  if (type === 'called') return { type, name, payload, detail: port ? state : 'unperformed' };
  return { type, payload: value, detail: state, isAsync: run.calls?.has(record.call) };
}

let noteCount = 0;

function stamp(draft: Draft): Note {
  noteCount++;
  return { ...draft, payload: keep(draft.payload), order: noteCount, at: performance.now() };
}

function setLatest<K, V>(map: Map<K, V>, key: K, value: V): void {
  map.delete(key);
  map.set(key, value);
  trim(map, MAX_NAMES);
}

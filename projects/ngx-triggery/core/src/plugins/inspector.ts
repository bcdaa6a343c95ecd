import type { Observable } from 'rxjs';
import type { Engine } from '../kernel/engine';
import type { LifecycleRecord, Plugin } from '../kernel/plugin';
import { runId, type RunView } from '../kernel/views';
import type { Outcome } from '../model/outcome';
import type { RunSnapshot } from '../model/snapshot';
import { getOrCreate } from '../util/maps';
import { OrderedStream } from './ordered-stream';
import type { Story } from './story';

/** What is known of a run beyond its snapshot. Its timed calls add to it after it has ended. */
export interface RunNotes {
  startedAt?: number;
  snapshot?: RunSnapshot;
  readonly executed: string[];
  /** The actions that it reached for and found no reactor, each with whether that had only left. */
  readonly missed: Map<string, boolean>;
  /** Once it has ended, if stories are recorded. */
  story?: Story;
  failure?: { readonly error: unknown; readonly actionName: string | undefined };
  /** For a run skipped over a required condition: what that gave, or `'nothing'` if nobody gave it. */
  given?: 'nothing' | 'null' | 'undefined';
  /** For a skipped run: the cascade that led to it, first step first. */
  chain?: { readonly eventName: string; readonly triggerId: string }[];
  /** For a run that went wrong: its fire, and the number of the last run that it overlapped with. */
  wentWrong?: { readonly fire: number; readonly lastOverlap: number };
  /** For a completed run: one of the same fire, or one that ended meanwhile, that went wrong. */
  troubledPeer?: RunNotes;
}

/** What a trigger has been seen to do. */
export interface Activity {
  readonly running: Set<RunNotes>;
  /** The actions that its runs called or reached for. */
  readonly actions: Set<string>;
  /** The run that ended last, even if the buffer has dropped it. */
  last?: RunNotes;
}

/** Bounds what a stream's endless run, or generated event names, can make it hold. */
const MAX_NAMES = 1000;

/** Keeps a snapshot of each run. */
export class Inspector implements Plugin {
  readonly #snapshots: OrderedStream<RunSnapshot>;
  readonly #firedNames = new Set<string>();
  readonly #notesBySnapshot = new WeakMap<RunSnapshot, RunNotes>();
  readonly #notes = new WeakMap<RunView, RunNotes>();
  readonly #size: number;
  /** Oldest first. */
  readonly #buffer = new Set<RunSnapshot>();
  #activities = new WeakMap<object, Activity>();
  #lastRunNumber = 0;
  #disposed = false;

  constructor(engine: Engine, size: number) {
    this.#snapshots = new OrderedStream(engine.services);
    this.#size = size;
  }

  get snapshots$(): Observable<RunSnapshot> {
    return this.#snapshots.values$;
  }

  /** Newest first. */
  get buffer(): RunSnapshot[] {
    return [...this.#buffer].reverse();
  }

  /** The names of the latest events. */
  get firedNames(): string[] {
    return [...this.#firedNames];
  }

  activityOf(added: object): Readonly<Activity> | undefined {
    return this.#activities.get(added);
  }

  notesOf(run: RunView): RunNotes {
    return getOrCreate(this.#notes, run, () => ({ executed: [], missed: new Map() }));
  }

  notesOn(snapshot: RunSnapshot): Readonly<RunNotes> | undefined {
    return this.#notesBySnapshot.get(snapshot);
  }

  record(record: LifecycleRecord): void {
    if (this.#disposed) return;
    switch (record.type) {
      case 'fired':
        return addBounded(this.#firedNames, record.fire.event.name, MAX_NAMES);
      case 'reached':
        this.#lastRunNumber = record.run.number;
        return;
      case 'started':
        return this.#started(record.run);
      case 'called':
        return this.#called(record.run, record.name);
      case 'missed':
        return this.#missed(record.run, record.name);
      case 'failed':
        this.notesOf(record.run).failure ??= {
          error: record.error,
          actionName: record.call?.name,
        };
        return;
      case 'ended':
        return this.#ended(record.run, record.outcome, record.reason);
      case 'disposed':
        return this.#dispose();
    }
  }

  #started(run: RunView): void {
    const notes = this.notesOf(run);
    notes.startedAt = performance.now();
    this.#activity(run).running.add(notes);
  }

  #called(run: RunView, name: string): void {
    const { executed } = this.notesOf(run);
    if (executed.length < MAX_NAMES) executed.push(name);
    this.#reachedFor(run, name);
  }

  #missed(run: RunView, name: string): void {
    if (run.stale) return;
    const { missed, executed } = this.notesOf(run);
    missed.set(name, run.abortReason === 'disposed' || executed.includes(name));
    this.#reachedFor(run, name);
  }

  #ended(run: RunView, outcome: Outcome, reason: string | undefined): void {
    const notes = this.notesOf(run);
    const activity = this.#activity(run);
    const snapshot = snapshotOf(run, notes, outcome, reason);
    const fire = run.fire.order;
    notes.snapshot = snapshot;
    if (outcome === 'skipped') noteSkip(run, notes);
    if (outcome !== 'completed') notes.wentWrong = { fire, lastOverlap: this.#lastRunNumber };
    else if (notes.missed.size) notes.wentWrong = { fire, lastOverlap: 0 };
    if (outcome === 'completed') notes.troubledPeer = takeTroubledPeer(run, activity.last);
    activity.running.delete(notes);
    activity.last = notes;
    this.#notesBySnapshot.set(snapshot, notes);
    addBounded(this.#buffer, snapshot, this.#size);
    this.#snapshots.emit(snapshot);
  }

  #dispose(): void {
    this.#disposed = true;
    this.#snapshots.complete();
    this.#buffer.clear();
    this.#firedNames.clear();
    this.#activities = new WeakMap();
  }

  #activity({ added }: RunView): Activity {
    return getOrCreate(this.#activities, added, () => ({ running: new Set(), actions: new Set() }));
  }

  #reachedFor(run: RunView, name: string): void {
    const { actions } = this.#activity(run);
    if (actions.size < MAX_NAMES) actions.add(name);
  }
}

/** Makes `item` the newest of a set, whose oldest goes if there are more than `size`. */
function addBounded<T>(set: Set<T>, item: T, size: number): void {
  set.delete(item);
  set.add(item);
  if (set.size <= size) return;
  const [oldest] = set;
  set.delete(oldest as T);
}

function snapshotOf(
  run: RunView,
  { startedAt, executed }: RunNotes,
  outcome: Outcome,
  reason: string | undefined,
): RunSnapshot {
  const { event, cause } = run.fire;
  const snapshotKeys: string[] = [];
  for (let read = run.readings; read; read = read.earlier) snapshotKeys.unshift(read.name);
  return {
    triggerId: run.trigger.id,
    runId: runId(run.number),
    eventName: event.name,
    payload: event.payload,
    scope: run.trigger.scope,
    outcome,
    status: outcome === 'completed' ? 'fired' : outcome,
    ...(reason !== undefined && { reason }),
    durationMs: startedAt === undefined ? 0 : performance.now() - startedAt,
    executedActions: [...executed],
    snapshotKeys,
    cascadeDepth: cause?.depth ?? 0,
    ...(cause && { parentRunId: runId(cause.runNumber) }),
  };
}

function noteSkip(run: RunView, notes: RunNotes): void {
  // The gate stops at the first required condition that fails, so that is the last one read.
  const failed = run.readings;
  if (failed && !failed.wasGiven) notes.given = 'nothing';
  else if (failed) notes.given = failed.value === null ? 'null' : 'undefined';
  notes.chain = [];
  for (let step: RunView | undefined = run; step; step = step.fire.cause?.run) {
    notes.chain.unshift({ eventName: step.fire.event.name, triggerId: step.trigger.id });
  }
}

/** The run that this one would hide by ending last: one that it superseded or shut out, say. */
function takeTroubledPeer(run: RunView, before: RunNotes | undefined): RunNotes | undefined {
  if (!before) return undefined;
  const candidates = [before.troubledPeer, before];
  // So that the notes of a busy trigger don't form a chain.
  before.troubledPeer = undefined;
  return candidates.find((notes) => {
    const wrong = notes?.wentWrong;
    return wrong && (wrong.lastOverlap >= run.number || wrong.fire === run.fire.order);
  });
}

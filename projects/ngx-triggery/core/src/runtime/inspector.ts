import type { Engine } from '../engine/engine';
import type { Outcome } from '../engine/fire';
import type { Rule } from '../engine/rule';
import { runId, type Run } from '../engine/run';
import { OrderedStream } from './streams';
import { tracerOf } from './tracer';

/** The record of one run or skip. */
export interface RunSnapshot {
  readonly triggerId: string;
  readonly runId: string;
  readonly eventName: string;
  readonly payload: unknown;
  /** The trigger's scope id, or `''`. */
  readonly scope: string;
  readonly outcome: Outcome;
  /** The outcome under Triggery's names. */
  readonly status: 'fired' | 'skipped' | 'errored' | 'aborted';
  /** Why it was skipped or aborted. */
  readonly reason?: string;
  readonly durationMs: number;
  /** The actions that went out before it ended, in order; at most the first 1,000. */
  readonly executedActions: readonly string[];
  /** The conditions that it read, in order. */
  readonly snapshotKeys: readonly string[];
  readonly cascadeDepth: number;
  readonly parentRunId?: string;
}

/** What is known of a run beyond its snapshot. Its timed calls add to it after it has ended. */
export interface RunNotes {
  startedAt?: number;
  snapshot?: RunSnapshot;
  readonly executed: string[];
  /** The actions that it reached for and nobody performs. */
  readonly missed: Set<string>;
  failure?: { readonly error: unknown; readonly actionName: string | undefined };
  /** For a run skipped over a required condition: what that gave, or `'nothing'` if nobody gave it. */
  given?: 'nothing' | 'null' | 'undefined';
  /** For a skipped run: the cascade that led to it, first step first. */
  chain?: { readonly eventName: string; readonly triggerId: string }[];
  /** For a run that went wrong: its event, and up to which run number it is still news. */
  wentWrong?: { readonly event: object; readonly runCount: number };
  /** For a completed run: one of the same fire, or one that ended meanwhile, that went wrong. */
  setback?: RunNotes;
}

/** What a rule has been seen to do. */
export interface Activity {
  readonly running: Set<RunNotes>;
  /** The actions that its runs called or reached for. */
  readonly actions: Set<string>;
}

/** Bounds what a stream's endless run, or generated event names, can make it hold. */
const MAX_NAMES = 1000;

/** Keeps a snapshot of each run. */
export class Inspector {
  readonly snapshots: OrderedStream<RunSnapshot>;
  /** The names of the latest events. */
  readonly firedNames = new Set<string>();
  /** The run of each rule that ended last, even if the buffer has dropped it. */
  readonly lastRuns = new WeakMap<Rule, RunNotes>();
  readonly activities = new WeakMap<Rule, Activity>();
  readonly notesBySnapshot = new WeakMap<RunSnapshot, RunNotes>();
  readonly #notes = new WeakMap<Run, RunNotes>();
  readonly #size: number;
  /** Oldest first. It grows to twice its size between trims, which keeps adding cheap. */
  #buffer: RunSnapshot[] = [];

  constructor(engine: Engine, size: number) {
    this.snapshots = new OrderedStream(engine);
    this.#size = size;
  }

  /** Newest first. */
  get buffer(): RunSnapshot[] {
    return this.#buffer.slice(Math.max(0, this.#buffer.length - this.#size)).reverse();
  }

  fired(name: string): void {
    this.firedNames.delete(name);
    if (this.firedNames.add(name).size <= MAX_NAMES) return;
    const [oldest] = this.firedNames;
    this.firedNames.delete(oldest as string);
  }

  started(run: Run): void {
    const notes = this.#notesOf(run);
    notes.startedAt = performance.now();
    this.#activityOf(run).running.add(notes);
  }

  called(run: Run, name: string): void {
    const { executed } = this.#notesOf(run);
    if (executed.length < MAX_NAMES) executed.push(name);
    this.#reached(run, name);
  }

  missed(run: Run, name: string): void {
    if (run.stale) return;
    this.#notesOf(run).missed.add(name);
    this.#reached(run, name);
  }

  failed(run: Run, error: unknown, actionName: string | undefined): void {
    this.#notesOf(run).failure ??= { error, actionName };
  }

  ended(run: Run, outcome: Outcome, reason: string | undefined): void {
    const { event, cause } = run.fire;
    const notes = this.#notesOf(run);
    const snapshotKeys: string[] = [];
    for (let read = run.readings; read; read = read.earlier) snapshotKeys.unshift(read.name);
    const snapshot: RunSnapshot = {
      triggerId: run.definition.id,
      runId: runId(run.number),
      eventName: event.name,
      payload: event.payload,
      scope: run.definition.scope,
      outcome,
      status: outcome === 'completed' ? 'fired' : outcome,
      ...(reason !== undefined && { reason }),
      durationMs: notes.startedAt === undefined ? 0 : performance.now() - notes.startedAt,
      executedActions: [...notes.executed],
      snapshotKeys,
      cascadeDepth: cause?.depth ?? 0,
      ...(cause && { parentRunId: runId(cause.runNumber) }),
    };
    notes.snapshot = snapshot;
    if (outcome === 'skipped') noteSkip(run, notes);
    if (outcome !== 'completed') notes.wentWrong = { event, runCount: run.engine.runCount };
    else if (notes.missed.size) notes.wentWrong = { event, runCount: 0 };
    if (outcome === 'completed') notes.setback = takeSetback(run, this.lastRuns.get(run.rule));
    this.#activityOf(run).running.delete(notes);
    this.notesBySnapshot.set(snapshot, notes);
    this.lastRuns.set(run.rule, notes);
    if (this.#buffer.push(snapshot) > 2 * this.#size) this.#buffer = this.buffer.reverse();
    this.snapshots.emit(snapshot);
  }

  dispose(): void {
    this.snapshots.complete();
    this.#buffer = [];
    this.firedNames.clear();
  }

  #notesOf(run: Run): RunNotes {
    let notes = this.#notes.get(run);
    if (!notes) this.#notes.set(run, (notes = { executed: [], missed: new Set() }));
    return notes;
  }

  #activityOf({ rule }: Run): Activity {
    let activity = this.activities.get(rule);
    if (!activity) {
      this.activities.set(rule, (activity = { running: new Set(), actions: new Set() }));
    }
    return activity;
  }

  #reached(run: Run, name: string): void {
    const { actions } = this.#activityOf(run);
    if (actions.size < MAX_NAMES) actions.add(name);
  }
}

function noteSkip(run: Run, notes: RunNotes): void {
  // A skipped run has read conditions only at the gate, which stops at the first that fails.
  const failed = run.readings;
  if (failed && !run.instance.port(failed.name)?.getter) notes.given = 'nothing';
  else if (failed) notes.given = failed.value === null ? 'null' : 'undefined';
  notes.chain = [];
  for (let step: Run | undefined = run; step; step = step.fire.cause?.run) {
    notes.chain.unshift({ eventName: step.fire.event.name, triggerId: step.definition.id });
  }
}

/** The run that this one would hide by ending last: one that it superseded or shut out, say. */
function takeSetback(run: Run, before: RunNotes | undefined): RunNotes | undefined {
  if (!before) return undefined;
  const candidates = [before.setback, before];
  // So that the notes of a busy rule don't form a chain.
  before.setback = undefined;
  return candidates.find((notes) => {
    const wrong = notes?.wentWrong;
    return wrong && (wrong.runCount >= run.number || wrong.event === run.fire.event);
  });
}

/** The type of `createInspector`. Only a runtime calls it. */
export type InspectorFactory = (engine: never, bufferSize: number) => void;

/**
 * Turns the inspector on in production too. Without it, the inspector's code isn't bundled there.
 *
 * ```ts
 * const runtime = createRuntime({ inspector: createInspector });
 * ```
 */
export const createInspector: InspectorFactory = (engine: Engine, bufferSize) => {
  tracerOf(engine).inspector = new Inspector(engine, bufferSize);
};

import { Subject, type Observable } from 'rxjs';
import { recordsOf, type Engine } from '../kernel/engine';
import type { LifecycleRecord } from '../kernel/records';
import type { Rule } from '../kernel/rule';
import type { Run } from '../kernel/run';
import type { RunResult } from '../model/outcome';
import type { RunSnapshot } from '../model/snapshot';
import { trim } from '../util/maps';
import { streamOf, tellOf } from './streams';

/** Bounds what a stream's endless run can make it hold. */
const MAX_ACTIONS = 1000;

/** Keeps a snapshot of each run. */
export class Inspector {
  readonly snapshots$: Observable<RunSnapshot>;
  /** For the devtools: the error of each run that had one. */
  readonly errors = new WeakMap<RunSnapshot, unknown>();
  readonly #engine: Engine;
  readonly #size: number;
  readonly #snapshots = new Subject<RunSnapshot>();
  /** Oldest first. */
  readonly #buffer = new Set<RunSnapshot>();
  readonly #last = new WeakMap<Rule, RunSnapshot>();
  readonly #started = new WeakMap<Run, { readonly at: number; readonly executed: string[] }>();

  constructor(engine: Engine, size: number) {
    this.#engine = engine;
    this.#size = size;
    this.snapshots$ = streamOf(engine, (sink) => this.#snapshots.subscribe(sink));
    recordsOf(engine).subscribe({
      next: (record) => this.#note(record),
      complete: () => {
        this.#buffer.clear();
        this.#snapshots.complete();
      },
    });
  }

  /** Newest first. */
  get buffer(): RunSnapshot[] {
    return [...this.#buffer].reverse();
  }

  /** That of the run which ended last, even if the buffer has dropped it. */
  lastOf(rule: Rule): RunSnapshot | undefined {
    return this.#last.get(rule);
  }

  #note(record: LifecycleRecord): void {
    if (record.type === 'started') {
      this.#started.set(record.run, { at: performance.now(), executed: [] });
    } else if (record.type === 'called' && record.call.port) {
      const executed = this.#started.get(record.run.source ?? record.run)?.executed;
      if (executed && executed.length < MAX_ACTIONS) executed.push(record.call.name);
    } else if (record.type === 'ended') {
      const snapshot = this.#snapshotOf(record.run, record.reason);
      const { result } = record.run;
      if (result?.outcome === 'errored') this.errors.set(snapshot, result.error);
      this.#last.set(record.run.rule, snapshot);
      this.#buffer.add(snapshot);
      trim(this.#buffer, this.#size);
      tellOf(this.#engine, record.run.fire, () => this.#snapshots.next(snapshot));
    }
  }

  #snapshotOf(run: Run, reason: string | undefined): RunSnapshot {
    const { event, lineage } = run.fire;
    const { parentRunId, cascadeDepth } = lineage;
    const started = this.#started.get(run);
    const snapshotKeys: string[] = [];
    for (let read = run.readings; read; read = read.earlier) snapshotKeys.unshift(read.name);
    return {
      triggerId: run.trigger.id,
      runId: run.id,
      eventName: event.name,
      payload: event.payload,
      scope: run.trigger.scope,
      outcome: (run.result as RunResult).outcome,
      ...(reason !== undefined && { reason }),
      durationMs: started ? performance.now() - started.at : 0,
      executedActions: [...(started?.executed ?? [])],
      snapshotKeys,
      cascadeDepth,
      ...(parentRunId && { parentRunId }),
    };
  }
}

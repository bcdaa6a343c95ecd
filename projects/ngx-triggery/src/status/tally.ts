import { ɵgetOrCreate, type ɵRule, type ɵRun } from 'ngx-triggery/core';
import { Bells } from './bells';

/** How many keys that have only a value, and no reader, are remembered. */
const MAX_IDLE_KEYS = 1000;

/** For a task in a lane, what all its instances have in common: the id that it was given, and its code. */
export const taskWorks = /* @__PURE__ */ new WeakMap<ɵRule, { given?: string; code: string }>();

/** The result of a fire. */
export interface Value {
  readonly value: unknown;
  /** The fire's moment, so that an older one which ends later doesn't count. */
  readonly at: number;
  readonly outlivesSession?: boolean;
}

/** The runs of one key, or of all. A timed call counts as the small run that carries it. */
export class Entry {
  /** In the order of their fires. */
  readonly pending = new Set<ɵRun>();
  /** Deferred calls, which can be cancelled but aren't pending. */
  readonly deferred = new Set<ɵRun>();
  /** Those that failed or gave no value, and still stand. */
  readonly undone = new Set<ɵRun>();
  latest: Value | undefined;
}

/** Keeps count of some runs, for each key and in all. */
export class Tally {
  readonly #all = new Entry();
  /** The entry of all is under `undefined`. */
  readonly entries = new Map<unknown, Entry>([[undefined, this.#all]]);
  /** Each is told of every change to a run. */
  readonly watchers = new Set<(run: ɵRun) => void>();
  readonly #bells = new Bells((key) => this.#idleKeys.has(key) || this.#dropIfIdle(key));
  /** Oldest first. */
  readonly #idleKeys = new Set<unknown>();

  /** The entry of a key, for a reader who wants to hear of its changes. */
  read(key: unknown): Entry | undefined {
    this.#bells.listen(key);
    return this.entries.get(key);
  }

  /** Follows a run until it ends. */
  add(run: ɵRun, list: 'pending' | 'deferred' = 'pending'): void {
    if (run.result || this.#all[list].has(run)) return;
    this.#change(run, (entry) => entry[list].add(run));
    run.teardown.add(() => this.end(run));
  }

  /** Forgets the failures that a newer run of their key makes pointless, so that none is retried over it. */
  outdate(newer: ɵRun): void {
    if (standsAlone(newer)) return;
    for (const run of this.entries.get(newer.key)?.undone ?? []) {
      if (outdates(newer, run)) this.dismiss(run);
    }
  }

  /** Forgets a failure here and in every other tally that has it, such as that of its lane. */
  dismiss(run: ɵRun): void {
    this.forget(run);
    run.engine.records?.next({ type: 'dismissed', run });
  }

  forget(run: ɵRun): void {
    if (!this.#all.undone.has(run)) return;
    this.#change(run, (entry) => entry.undone.delete(run));
  }

  setValue(key: unknown, latest: Value | undefined): void {
    ɵgetOrCreate(this.entries, key, () => new Entry()).latest = latest;
    this.#tell(key);
  }

  /** Forgets the values and the failures of a key, or of all. */
  reset(key: unknown, isSessionEnd = false): void {
    const isKept = (outlivesSession: boolean | undefined): unknown =>
      isSessionEnd && outlivesSession;
    for (const run of this.entries.get(key)?.undone ?? []) {
      if (!isKept(run.trigger.outlivesSession)) this.dismiss(run);
    }
    const forgotten = this.entries.get(key)?.latest;
    const isAlsoOfAll = forgotten === this.#all.latest;
    const keys =
      key === undefined ? [...this.entries.keys()] : isAlsoOfAll ? [key, undefined] : [key];
    for (const one of keys) {
      const latest = this.entries.get(one)?.latest;
      if (latest && !isKept(latest.outlivesSession)) this.setValue(one, undefined);
    }
  }

  touch(run: ɵRun): void {
    if (this.#all.pending.has(run)) this.#change(run, () => undefined);
  }

  notify(run: ɵRun): void {
    if (this.watchers.size) for (const watcher of this.watchers) watcher(run);
  }

  /** Counts a run that has ended. */
  end(run: ɵRun): void {
    const { result, abortion, source, fire, trigger } = run;
    // One that failed and then gave way must not put its error on its successor.
    const hasFailed = result?.outcome === 'errored' && abortion?.reason !== 'superseded-by-latest';
    const isUndone = hasFailed || (result?.outcome === 'skipped' && result.reason === 'no-value');
    const isDone = result?.outcome === 'completed';
    const { outlivesSession } = trigger;
    const latest = isDone && !source && { value: result.value, at: fire.id, outlivesSession };
    if (isDone || isUndone) this.outdate(run);
    this.#change(run, (entry) => {
      entry.pending.delete(run);
      entry.deferred.delete(run);
      if (isUndone) entry.undone.add(run);
      if (latest && latest.at > (entry.latest?.at ?? 0)) entry.latest = latest;
    });
  }

  #change(run: ɵRun, change: (entry: Entry) => unknown): void {
    const { key } = run;
    if (key !== undefined) {
      change(ɵgetOrCreate(this.entries, key, () => new Entry()));
      this.#tell(key);
    }
    change(this.#all);
    this.#bells.ring(undefined);
    this.notify(run);
  }

  #tell(key: unknown): void {
    const idleKeys = this.#idleKeys;
    this.#bells.ring(key);
    idleKeys.delete(key);
    if (!this.#isIdle(key)) return;
    if (this.entries.get(key)?.latest) idleKeys.add(key);
    else this.entries.delete(key);
    if (idleKeys.size <= MAX_IDLE_KEYS) return;
    const [oldest] = idleKeys;
    idleKeys.delete(oldest);
    if (!this.#bells.isHeard(oldest)) this.entries.delete(oldest);
  }

  #dropIfIdle(key: unknown): void {
    if (this.#isIdle(key)) this.entries.delete(key);
  }

  #isIdle(key: unknown): boolean {
    const entry = key === undefined ? undefined : this.entries.get(key);
    return !!entry && !(entry.pending.size + entry.deferred.size + entry.undone.size);
  }
}

/** Under `queue` and `take-every` each run is work of its own. Under the others only the newest matters. */
export function standsAlone({ trigger }: ɵRun): boolean {
  return trigger.concurrency === 'queue' || trigger.concurrency === 'take-every';
}

/** Whether a run does the same work as an earlier one. In a lane, so does that of a page which was opened again. */
export function outdates(newer: ɵRun, run: ɵRun): boolean {
  const { lane } = run.trigger;
  const isTwin = !!lane && lane === newer.trigger.lane && isInstanceOfSame(newer, run);
  const isSameWork = isTwin || newer.instance === run.instance;
  return isSameWork && newer.key === run.key && newer.fire.id > run.fire.id;
}

function isInstanceOfSame(newer: ɵRun, run: ɵRun): boolean {
  const [one, other] = [taskWorks.get(run.rule), taskWorks.get(newer.rule)];
  if (!one || !other) return run.trigger.id === newer.trigger.id;
  if (one.given ?? other.given) return one.given === other.given;
  // Living tasks of one code may come from a factory, and each write something else.
  return one.code === other.code && !!run.provider?.leftAt;
}

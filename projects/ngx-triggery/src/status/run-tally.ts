import type { ɵRun } from 'ngx-triggery/core';

/** How many keys that have no run left are remembered. */
const MAX_ENDED_KEYS = 1000;

/** What is known of the runs of one key, or of all. */
export interface Tally {
  pending: number;
  value?: unknown;
  error?: unknown;
}

/** Keeps count of some runs, for each key and in all. */
export class RunTally {
  readonly #all: Tally = { pending: 0 };
  readonly #byKey = new Map<unknown, Tally>();
  readonly #pending = new Set<ɵRun>();
  /** Oldest first. */
  readonly #endedKeys = new Set<unknown>();

  of(key: unknown): Readonly<Tally> | undefined {
    return key === undefined ? this.#all : this.#byKey.get(key);
  }

  admit(run: ɵRun): void {
    this.#pending.add(run);
    this.#endedKeys.delete(run.key);
    for (const tally of this.#talliesOf(run)) tally.pending++;
  }

  start(run: ɵRun): void {
    for (const tally of this.#talliesOf(run)) tally.error = undefined;
  }

  end(run: ɵRun): void {
    const { result, abortion, key } = run;
    const wasPending = this.#pending.delete(run);
    for (const tally of this.#talliesOf(run)) {
      if (wasPending) tally.pending--;
      if (result?.outcome === 'completed') tally.value = result.value;
      // A run that failed and then gave way must not put its error on its successor.
      if (result?.outcome === 'errored' && abortion?.reason !== 'superseded-by-latest')
        tally.error = result.error;
    }
    if (key !== undefined && !this.of(key)?.pending) this.#rememberEnded(key);
  }

  #talliesOf({ key }: ɵRun): Tally[] {
    if (key === undefined) return [this.#all];
    const tally = this.#byKey.get(key) ?? { pending: 0 };
    this.#byKey.set(key, tally);
    return [this.#all, tally];
  }

  #rememberEnded(key: unknown): void {
    this.#endedKeys.delete(key);
    this.#endedKeys.add(key);
    if (this.#endedKeys.size <= MAX_ENDED_KEYS) return;
    const [oldest] = this.#endedKeys;
    this.#endedKeys.delete(oldest);
    this.#byKey.delete(oldest);
  }
}

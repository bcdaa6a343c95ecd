import type { RunView } from './views';

/** A run, as the search for deadlocks sees it. */
export interface Waiter extends RunView {
  /** The fires that it has made and awaits. */
  readonly awaiting: Set<Trace>;
  /** While it waits for its turn: the runs that are in its way. */
  readonly blockers: readonly Waiter[] | undefined;
}

/** Links a fire to the run that made it and to the runs that it makes, until it has settled. */
export class Trace {
  readonly #maker: Waiter;
  readonly #runs: Waiter[] = [];
  readonly #awaiters: (() => void)[] = [];

  constructor(maker: Waiter) {
    this.#maker = maker;
  }

  addRun(run: Waiter): void {
    this.#runs.push(run);
  }

  /** The maker awaits the fire. `wake` ends that wait early. */
  addAwaiter(wake: () => void): void {
    this.#awaiters.push(wake);
    this.#maker.awaiting.add(this);
    this.breakDeadlock();
  }

  /** If the maker awaits the fire and is in the way of one of its runs, wakes it, or both would wait for ever. */
  breakDeadlock(): void {
    if (!this.#awaiters.length || !this.#needs(this.#maker, new Set())) return;
    this.end();
    for (const wake of this.#awaiters.splice(0)) wake();
  }

  end(): void {
    if (this.#awaiters.length) this.#maker.awaiting.delete(this);
  }

  /** Whether the fire can't settle before `target` has ended. */
  #needs(target: Waiter, seen: Set<Waiter>): boolean {
    const needs = (run: Waiter): boolean => {
      if (run.ended) return false;
      if (run === target || seen.has(run)) return run === target;
      seen.add(run);
      return (
        run.blockers?.every(needs) ?? [...run.awaiting].some((trace) => trace.#needs(target, seen))
      );
    };
    return this.#runs.some(needs);
  }
}

import type { Run, Watcher } from '../kernel/run';

/** What the handler's helpers keep for one run. It is made at first need, so most runs have none. */
export class RunWatch implements Watcher {
  readonly waits = new Set<{ readonly what: string }>();
  readonly #run: Run;
  readonly #afterHandler = new Set<() => void>();
  readonly #afterEnd = new Set<() => void>();

  constructor(run: Run) {
    this.#run = run;
  }

  /** Calls `waiter` when the handler has settled or the run is ending. Returns the function that takes it back. */
  afterHandler(waiter: () => void): () => void {
    return waitIn(this.#afterHandler, waiter, this.#run.handlerSettled || this.#run.ended);
  }

  /** Calls `waiter` when the run has ended. Returns the function that takes it back. */
  afterEnd(waiter: () => void): () => void {
    return waitIn(this.#afterEnd, waiter, this.#run.ended);
  }

  /** While its handler only waits for `what`, the run is no unfinished work. Returns the function that ends the wait. */
  wait(what: string): () => void {
    const wait = { what };
    this.waits.add(wait);
    this.#run.flight?.weigh();
    return () => {
      this.waits.delete(wait);
      this.#run.flight?.weigh();
    };
  }

  handlerSettled(): void {
    callAll(this.#afterHandler);
  }

  ended(): void {
    callAll(this.#afterEnd);
  }
}

export function watchOf(run: Run): RunWatch {
  return run.watch(RunWatch) as RunWatch;
}

function waitIn(waiters: Set<() => void>, waiter: () => void, isDue: boolean): () => void {
  if (isDue) waiter();
  else waiters.add(waiter);
  return () => waiters.delete(waiter);
}

function callAll(waiters: Set<() => void>): void {
  for (const waiter of waiters) {
    waiters.delete(waiter);
    waiter();
  }
}

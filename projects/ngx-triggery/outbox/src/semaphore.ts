import { ɵQueue } from 'ngx-triggery/core';

/** Some places, which are given in the order in which they were asked for. */
export class Semaphore {
  readonly #waiting = new ɵQueue<() => void>();

  constructor(public freePlaces: number) {}

  /** Resolves once it has a place, and holds that until the signal aborts. */
  acquire(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      this.#waiting.push(() => {
        resolve();
        if (signal.aborted) return;
        this.freePlaces--;
        signal.addEventListener('abort', () => {
          this.freePlaces++;
          this.#serve();
        });
      });
      this.#serve();
    });
  }

  #serve(): void {
    while (this.freePlaces && this.#waiting.first) this.#waiting.shift()?.();
  }
}

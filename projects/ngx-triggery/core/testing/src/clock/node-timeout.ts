import type { Clock, Timer } from './clock';

/** The handle that code written for Node expects. A fake timer keeps no process alive either way. */
export class NodeTimeout {
  readonly #clock: Clock;
  readonly #timer: Timer;
  #hasRef = true;
  #closed = false;

  constructor(clock: Clock, timer: Timer) {
    this.#clock = clock;
    this.#timer = timer;
  }

  ref(): this {
    this.#hasRef = true;
    return this;
  }

  unref(): this {
    this.#hasRef = false;
    return this;
  }

  hasRef(): boolean {
    return this.#hasRef;
  }

  refresh(): this {
    if (!this.#closed) this.#clock.set(this.#timer);
    return this;
  }

  close(): this {
    this.#closed = true;
    this.#clock.clear(this.#timer.id);
    return this;
  }

  valueOf(): number {
    return this.#timer.id;
  }
}

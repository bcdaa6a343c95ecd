import type { Clock, Timer } from './clock';

// Node 20 has this symbol under a name of its own, and a sandbox may not have it on `Symbol`.
const DISPOSE: unique symbol = (Reflect.get(Symbol, 'dispose') ??
  Symbol.for('nodejs.dispose')) as never;

/** The handle that code written for Node expects. A fake timer keeps no process alive either way. */
export class NodeTimeout {
  readonly #clock: Clock;
  readonly #timer: Timer;
  #hasRef = true;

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
    this.#clock.set(this.#timer);
    return this;
  }

  close(): this {
    this.#clock.cancel(this.#timer);
    return this;
  }

  [DISPOSE](): void {
    this.close();
  }

  [Symbol.toPrimitive](): number {
    return this.#timer.id;
  }
}

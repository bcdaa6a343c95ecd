import { inMicrotask } from './microtask';

/** Gathers the items of one tick and hands them over in order, in one microtask. */
export class Mailbox<T> {
  readonly #consume: (item: T) => void;
  #batch: T[] = [];
  #handedOver = 0;
  #paused = false;

  /** @param consume Must not throw. What it posts joins the batch. */
  constructor(consume: (item: T) => void) {
    this.#consume = consume;
  }

  /** All the items of this tick, first to last. */
  get batch(): readonly T[] {
    return this.#batch;
  }

  /** How many of them have been handed over, or are being. It is 0 outside a flush. */
  get handedOver(): number {
    return this.#handedOver;
  }

  get paused(): boolean {
    return this.#paused;
  }

  post(item: T): void {
    if (!this.#batch.length) inMicrotask(() => this.#paused || this.flush());
    this.#batch.push(item);
  }

  /** Keeps the items waiting. Returns the function that lets them go. */
  pause(): () => void {
    this.#paused = true;
    return () => {
      this.#paused = false;
      this.flush();
    };
  }

  flush(): void {
    while (this.#handedOver < this.#batch.length) {
      const item = this.#batch[this.#handedOver] as T;
      this.#handedOver++;
      this.#consume(item);
    }
    this.#batch = [];
    this.#handedOver = 0;
  }
}

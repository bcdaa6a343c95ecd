import { inMicrotask } from './microtask';

/** Gathers the items of one tick and hands them over in order, in one microtask. */
export class Mailbox<T> {
  readonly #consume: (item: T) => void;
  #batch: T[] = [];
  #handedOver = 0;

  /** @param consume Must not throw. What it posts joins the batch. */
  constructor(consume: (item: T) => void) {
    this.#consume = consume;
  }

  /** The item that is being handed over, if any, and those that wait. */
  get unfinished(): T[] {
    return this.#batch.slice(Math.max(0, this.#handedOver - 1));
  }

  post(item: T): void {
    if (!this.#batch.length) inMicrotask(() => this.flush());
    this.#batch.push(item);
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

/** Gathers the items of one tick and hands them over in order, in one microtask. */
export class Mailbox<T> {
  /** This batch, with the items already handed over. */
  items: T[] = [];
  /** The index of the next item to hand over. */
  head = 0;
  readonly #consume: (item: T) => void;

  /** @param consume Must not throw. What it posts joins the batch. */
  constructor(consume: (item: T) => void) {
    this.#consume = consume;
  }

  post(item: T): void {
    // A promise, because Jest's fake timers stop queueMicrotask.
    if (this.items.push(item) === 1) void Promise.resolve().then(() => this.flush());
  }

  flush(): void {
    while (this.head < this.items.length) this.#consume(this.items[this.head++] as T);
    this.items = [];
    this.head = 0;
  }
}

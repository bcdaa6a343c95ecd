/** Counts things that are open, from one, and tells those that wait when none is left. */
export class Countdown {
  #open = 1;
  #waiters: (() => void)[] | undefined;

  get done(): boolean {
    return !this.#open;
  }

  add(): void {
    this.#open++;
  }

  remove(): void {
    this.#open--;
    if (this.#open) return;
    const waiters = this.#waiters;
    this.#waiters = undefined;
    waiters?.forEach((waiter) => waiter());
  }

  /** Calls `waiter` when none is left, or now if none is. */
  whenDone(waiter: () => void): void {
    if (this.done) return waiter();
    this.#waiters ??= [];
    this.#waiters.push(waiter);
  }
}

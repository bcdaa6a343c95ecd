import { libraryError } from '../util/errors';
import { inMicrotask } from '../util/microtask';
import type { Run } from './run';

declare const ngDevMode: unknown;

/** Counts the runs, or the calls, that one trigger has waiting, and holds them to `maxQueued`. */
export class QueueLimit {
  #waiting = 0;
  #whenEmpty: (() => void)[] | undefined;

  get waiting(): number {
    return this.#waiting;
  }

  /** The error for one more that would have to wait, if there is no room for it. */
  refusal({ stage, trigger }: Run): Error | undefined {
    const { maxQueued = 100_000 } = stage.services.settings;
    if (this.#waiting < maxQueued) return undefined;
    return libraryError(
      typeof ngDevMode === 'undefined' || ngDevMode
        ? `queue-full: trigger "${trigger.id}" already has ${maxQueued} waiting, so the new one is refused. ` +
            'Look for a run or an action that never settles, or raise maxQueued.'
        : `queue-full: ${trigger.id}`,
    );
  }

  /** Counts one that starts (1) or stops (-1) waiting. */
  count(change: number): void {
    this.#waiting += change;
    const waiters = this.#whenEmpty;
    if (!waiters || this.#waiting) return;
    this.#whenEmpty = undefined;
    // Not now, since the last to stop waiting has yet to start.
    inMicrotask(() => waiters.forEach((waiter) => waiter()));
  }

  /** Calls `waiter` once all that wait now have started or gone, which may be now. */
  whenEmpty(waiter: () => void): void {
    if (!this.#waiting) return waiter();
    this.#whenEmpty ??= [];
    this.#whenEmpty.push(waiter);
  }
}

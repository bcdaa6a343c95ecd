const TURNS = 10_000;

/**
 * Lets 10,000 turns of microtasks run. It moves no clock, and works under any fake one.
 *
 * ```ts
 * runtime.fire('app:opened');
 * await flushMicrotasks();
 * ```
 */
export async function flushMicrotasks(): Promise<void> {
  for (let turn = 0; turn < TURNS; turn++) await Promise.resolve();
}

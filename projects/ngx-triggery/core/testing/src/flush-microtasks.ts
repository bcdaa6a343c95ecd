/**
 * Lets 10,000 turns of microtasks run. It moves no clock, and works under any fake one.
 *
 * ```ts
 * runtime.fire('app:opened');
 * await flushMicrotasks();
 * ```
 */
export function flushMicrotasks(): Promise<void> {
  return passTurns(10_000);
}

export async function passTurns(count: number): Promise<void> {
  // Made once, because reading a global is slow in Jest's sandbox.
  const resolved = Promise.resolve();
  for (let turn = 0; turn < count; turn++) await resolved;
}

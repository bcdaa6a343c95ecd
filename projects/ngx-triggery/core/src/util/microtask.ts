/** Calls `task` in a microtask. It uses a promise, because Jest's fake timers stop queueMicrotask. */
export function inMicrotask(task: () => unknown): void {
  void Promise.resolve().then(task);
}

/** Calls `task` after some microtasks in a row. */
export function afterMicrotasks(count: number, task: () => void): void {
  inMicrotask(() => (count > 1 ? afterMicrotasks(count - 1, task) : task()));
}

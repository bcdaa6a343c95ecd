/** Calls `task` in a microtask. It uses a promise, because Jest's fake timers stop queueMicrotask. */
export function inMicrotask(task: () => unknown): void {
  void Promise.resolve().then(task);
}

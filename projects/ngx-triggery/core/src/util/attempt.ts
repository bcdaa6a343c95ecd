export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

/** Calls users' code. What it throws or rejects with goes to `onFailure`. */
export function attempt<T>(call: () => T, onFailure: (error: unknown) => void): T | undefined {
  try {
    const result = call();
    if (isThenable(result)) result.then(undefined, onFailure);
    return result;
  } catch (error) {
    onFailure(error);
    return undefined;
  }
}

/**
 * Calls `onAwait` when a promise, or one chained to it, is awaited or returned. Those pass both
 * callbacks to `then`, where code that only wants to be told passes one.
 */
export function watchAwaits<T>(promise: Promise<T>, onAwait: () => void): Promise<T> {
  const chain = promise.then.bind(promise);
  const then: Promise<T>['then'] = (onDone, onFailure) => {
    if (onDone && onFailure) onAwait();
    return watchAwaits(chain(onDone, onFailure), onAwait);
  };
  // `await` leaves out `then` for a promise whose constructor is Promise.
  return Object.defineProperties(promise, { then: { value: then }, constructor: {} });
}

import type { RuntimeConfig } from 'ngx-triggery/core';

type OnError = NonNullable<RuntimeConfig['onError']>;

/** An `onError` that adds each error to `errors`, then passes it on. */
export function recordErrors(errors: unknown[], onError: OnError): OnError {
  // Left as it is, so that the runtime's check of its options names it.
  if (typeof onError !== 'function') return onError;
  return (error, context) => {
    errors.push(error);
    return onError(error, context);
  };
}

declare const ngDevMode: unknown;

/** Where a reported error came from. A field is absent when it doesn't apply. */
export interface ErrorContext {
  readonly source:
    | 'handler'
    | 'condition'
    | 'action'
    | 'middleware'
    | 'subscriber'
    | 'source'
    | 'cascade'
    | 'queue';
  readonly triggerId?: string;
  readonly runId?: string;
  readonly eventName?: string;
  readonly actionName?: string;
}

export function libraryError(message: string): Error {
  return new Error(`[ngx-triggery] ${message}`);
}

/** An error for bad input: what it was, its value, and the fix. */
export function invalid(what: string, value: unknown, fix: string): Error {
  return libraryError(`Invalid ${what}: ${describe(value)}. ${fix}`);
}

export function abortError(reason: string): Error {
  const error = libraryError(`Aborted: ${reason}`);
  error.name = 'AbortError';
  // It is shared, so its stack would mislead, and would keep the first aborted run alive.
  error.stack = String(error);
  return error;
}

export function badDelay(method: string, ms: unknown): Error {
  return typeof ngDevMode === 'undefined' || ngDevMode
    ? invalid(`delay for actions.${method}`, ms, 'Pass "ms" as a number from 0 to 2147483647.')
    : libraryError(`Invalid delay for actions.${method}`);
}

export function queueFull(triggerId: string, limit: number): Error {
  return libraryError(
    typeof ngDevMode === 'undefined' || ngDevMode
      ? `queue-full: trigger "${triggerId}" already has ${limit} waiting, so the new one is refused. ` +
          'Look for a run or an action that never settles, or raise maxQueued.'
      : `queue-full: ${triggerId}`,
  );
}

function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return `[${value.map(describe).join(', ')}]`;
  return value && typeof value === 'object' ? 'an object' : String(value);
}

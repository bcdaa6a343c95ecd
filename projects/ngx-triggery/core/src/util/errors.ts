declare const ngDevMode: unknown;

export function libraryError(message: string): Error {
  return new Error(`[ngx-triggery] ${message}`);
}

/** An error for bad input: what it was, its value, and the fix. */
export function invalid(what: string, value: unknown, fix: string): Error {
  return libraryError(`Invalid ${what}: ${describe(value)}. ${fix}`);
}

function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return `[${value.map(describe).join(', ')}]`;
  return value && typeof value === 'object' ? 'an object' : String(value);
}

export function isDelay(ms: unknown): boolean {
  return typeof ms === 'number' && ms >= 0 && ms < 2 ** 31;
}

/** Refuses what `setTimeout` would take for no delay at all. */
export function checkDelay(what: string, ms: unknown): void {
  if (isDelay(ms)) return;
  throw typeof ngDevMode === 'undefined' || ngDevMode
    ? invalid(what, ms, 'Pass a number of ms from 0 to 2147483647.')
    : libraryError(`Invalid ${what}`);
}

export function checkCount(what: string, count: number): void {
  if (count >= 1 && (Number.isInteger(count) || count === Infinity)) return;
  throw invalid(what, count, 'Pass a whole number, 1 or more.');
}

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

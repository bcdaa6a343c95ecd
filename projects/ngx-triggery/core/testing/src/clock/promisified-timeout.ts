import type { Clock } from './clock';

/** Where `util.promisify` looks for a function's own promise form. */
export const PROMISIFY = Symbol.for('nodejs.util.promisify.custom');

interface Options {
  readonly signal?: AbortSignal;
  readonly ref?: boolean;
}

export type Sleep = (delay?: number, value?: unknown, options?: Options) => Promise<unknown>;

/**
 * What `util.promisify(setTimeout)` gives while `clock` is installed. Each rejection comes from
 * `realSleep`, Node's own form, so that its class, code and cause are Node's.
 */
export function promisifiedTimeout(clock: Clock, realSleep: Sleep): Sleep {
  // Read now, so that a spy that is put on the globals later sees no call that Node wouldn't make.
  const { setTimeout: setFake, clearTimeout: clearFake } = globalThis;

  return (delay, value, options = {}) => {
    if (clock.stopped || !nodeAccepts(delay, options) || options.signal?.aborted) {
      return realSleep(delay, value, options);
    }
    const { signal } = options;
    return new Promise((resolve) => {
      const handle = setFake(() => {
        signal?.removeEventListener('abort', abort);
        resolve(value);
      }, delay);
      function abort(): void {
        clearFake(handle);
        resolve(realSleep(delay, value, { signal }));
      }
      signal?.addEventListener('abort', abort, { once: true });
    });
  };
}

function nodeAccepts(delay: unknown, options: unknown): boolean {
  if (delay !== undefined && typeof delay !== 'number') return false;
  if (!isObject(options) || Array.isArray(options)) return false;
  const { signal, ref } = options;
  if (ref !== undefined && typeof ref !== 'boolean') return false;
  return signal === undefined || (isObject(signal) && 'aborted' in signal);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

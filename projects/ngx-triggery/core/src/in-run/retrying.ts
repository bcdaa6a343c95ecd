import { isObservable, type Observable } from 'rxjs';
import { invalid } from '../util/errors';
import { sleep } from './sleep';
import { checkMs, untilAborted } from './wait';

/** The default delay stops doubling here. */
const MAX_DEFAULT_DELAY = 30_000;

/** Options of `retrying`. */
export interface RetryOptions<E = unknown> {
  /** How many attempts to make in all. Default: 3. */
  readonly times?: number;
  /** The ms to wait after the failed attempt `n`. Default: from 200, doubling up to 30 s, give or take a quarter. */
  readonly delay?: number | ((n: number, error: E) => number);
  /** Whether a failure is worth another attempt. Default: each is. */
  readonly when?: (error: E, n: number) => boolean;
}

/**
 * Gives the first success of `attempt`, or its last error. Attempts are numbered from 1. If `signal`
 * aborts, it rejects with the signal's reason and makes no more.
 *
 * ```ts
 * handler: ({ event, actions, signal }) => retrying(() => actions.upload(event.payload), signal),
 * ```
 */
export function retrying<T, E = unknown>(
  attempt: (n: number) => T | PromiseLike<T> | Observable<T>,
  signal: AbortSignal,
  { times = 3, delay = backOff, when }: RetryOptions<E> = {},
): Promise<T> {
  if (typeof attempt !== 'function') {
    throw invalid(
      'attempt for retrying()',
      attempt,
      'Pass a function, such as () => actions.save(row).',
    );
  }
  if (!(times >= 1 && (Number.isInteger(times) || times === Infinity))) {
    throw invalid('"times" for retrying()', times, 'Pass a whole number, 1 or more.');
  }
  if (typeof delay !== 'function') checkMs('"delay" for retrying()', delay);

  const loop = async (first: Promise<T>): Promise<T> => {
    for (let n = 1, result = first; ; n++) {
      try {
        return await result;
      } catch (error) {
        if (signal.aborted) throw signal.reason;
        if (n >= times || (when && !when(error as E, n))) throw error;
        await sleep(typeof delay === 'function' ? delay(n, error as E) : delay, signal);
        result = tryOnce(attempt, n + 1, signal);
      }
    }
  };
  return loop(tryOnce(attempt, 1, signal));
}

function tryOnce<T>(attempt: (n: number) => unknown, n: number, signal: AbortSignal): Promise<T> {
  return untilAborted<T>('retrying', signal, ({ resolve, reject }) => {
    let last: unknown;
    try {
      const result = attempt(n);
      if (isObservable(result)) {
        const next = (value: unknown): void => {
          last = value;
        };
        const subscription = result.subscribe({
          next,
          error: reject,
          complete: () => resolve(last as T),
        });
        return () => subscription.unsubscribe();
      }
      Promise.resolve(result as T).then(resolve, reject);
    } catch (error) {
      reject(error);
    }
    return () => undefined;
  });
}

/** The jitter keeps many clients that failed together from coming back together. */
function backOff(n: number): number {
  return Math.min(200 * 2 ** (n - 1), MAX_DEFAULT_DELAY) * (0.75 + Math.random() / 2);
}

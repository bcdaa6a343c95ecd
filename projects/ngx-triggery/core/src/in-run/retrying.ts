import { Subscription, type Observable } from 'rxjs';
import { emptyError, follow, NO_VALUE } from '../kernel/follow';
import { checkDelay, invalid } from '../util/errors';
import { pause } from './sleep';
import { Wait } from './wait';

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
  attempt: (n: number) => T | Observable<T> | PromiseLike<T | Observable<T>>,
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
  if (typeof delay !== 'function') checkDelay('"delay" for retrying()', delay);

  const wait = new Wait<T>('retrying', signal);
  const { run } = wait;
  const retryOrGiveUp = (n: number, error: E): void => {
    if (n >= times || (when && !when(error, n))) throw error as Error;
    const ms = typeof delay === 'function' ? delay(n, error) : delay;
    checkDelay('"delay" for retrying()', ms);
    wait.teardown.add(pause(wait, ms, () => tryOnce(n + 1)));
  };
  const tryOnce = (n: number): void => {
    const teardown = new Subscription();
    const failed = (error: unknown): void => {
      teardown.unsubscribe();
      // Nobody is left to catch it.
      if (wait.teardown.closed) run?.failures.threw(error);
      else void wait.begin(() => retryOrGiveUp(n, error as E));
    };
    const done = (value: unknown): void =>
      value === NO_VALUE ? failed(emptyError()) : wait.resolve(value as T);
    wait.teardown.add(teardown);
    try {
      const result = run ? run.enter(() => attempt(n)) : attempt(n);
      follow(run, result, { teardown, done, failed });
    } catch (error) {
      failed(error);
    }
  };
  return wait.begin(() => tryOnce(1));
}

/** The jitter keeps many clients that failed together from coming back together. */
function backOff(n: number): number {
  return Math.min(200 * 2 ** (n - 1), MAX_DEFAULT_DELAY) * (0.75 + Math.random() / 2);
}

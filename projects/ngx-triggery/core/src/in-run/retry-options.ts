import { checkCount, checkDelay, invalid } from '../util/errors';

/** The default delay stops doubling here. */
const MAX_DEFAULT_DELAY = 30_000;

/** Options of `retrying`, `backOff` and `untilReachable`. */
export interface RetryOptions<E = unknown> {
  /** How many attempts to make in all. Default: 3. */
  readonly times?: number;
  /** The ms to wait after the failed attempt `n`. Default: from 200, doubling up to 30 s, give or take a quarter. */
  readonly delay?: number | ((n: number, error: E) => number);
  /** Whether a failure is worth another attempt. Default: each is. */
  readonly when?: (error: E, n: number) => boolean;
}

/**
 * Checks the options. What it returns gives the ms to wait after the failed attempt `n`, or nothing to give up.
 *
 * @param helper The name to blame.
 */
export function planOf<E>(
  helper: string,
  { times = 3, delay = doubling, when }: RetryOptions<E>,
): (n: number, error: unknown) => number | undefined {
  checkCount(`"times" for ${helper}()`, times);
  if (when !== undefined && typeof when !== 'function') {
    throw invalid(`"when" for ${helper}()`, when, 'Pass a function of the error.');
  }
  if (typeof delay !== 'function') checkDelay(`"delay" for ${helper}()`, delay);
  return (n, error) => {
    if (n >= times || (when && !when(error as E, n))) return undefined;
    const ms = typeof delay === 'function' ? delay(n, error as E) : delay;
    checkDelay(`"delay" for ${helper}()`, ms);
    return ms;
  };
}

/** The jitter keeps many clients that failed together from coming back together. */
function doubling(n: number): number {
  return Math.min(200 * 2 ** (n - 1), MAX_DEFAULT_DELAY) * (0.75 + Math.random() / 2);
}

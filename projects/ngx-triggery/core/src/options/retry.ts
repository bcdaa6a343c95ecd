import { planOf, type RetryOptions } from '../in-run/retry-options';
import type { Run } from '../kernel/run';
import type { Retry } from '../model/rule-options';
import { drive, type Plan } from './attempts';

/** The statuses that say "not now", where the others say "no". 0 is Angular's for no answer at all. */
const UNREACHABLE: readonly unknown[] = [0, 408, 429, 502, 503, 504];

/** `fetch` has no code for a network error, only a TypeError. These are Chromium's, Node's, Safari's and Firefox's words. */
const NO_NETWORK = /^(Failed to fetch|fetch failed|Load failed)( \(|$)|^NetworkError when/;

interface HttpFailure {
  readonly name?: string;
  readonly message?: string;
  readonly status?: number;
  readonly headers?: { get?(name: string): string | null };
}

/**
 * For a rule's `retry`: calls its handler again after a failure, by default up to three times in all.
 *
 * ```ts
 * injectTask((id: number) => api.load(id), { concurrency: 'take-latest', retry: backOff({ times: 5 }) });
 * ```
 */
export function backOff<E = unknown>(options: RetryOptions<E> = {}): Retry {
  return retryBy({ pauseAfter: planOf('backOff', options) });
}

/**
 * For a rule's `retry`: tries for good while the server can't be reached, and at once when the browser
 * comes online.
 *
 * ```ts
 * injectTask((row: Row) => api.save(row), { concurrency: 'queue', retry: untilReachable() });
 * ```
 */
export function untilReachable<E = unknown>(options: RetryOptions<E> = {}): Retry {
  const { times = Infinity, when = isUnreachable, delay } = options;
  const pauseAfter = planOf('untilReachable', { times, when, delay });
  return retryBy({
    pauseAfter(n, error) {
      const ms = pauseAfter(n, error);
      return ms === undefined ? ms : Math.min(Math.max(ms, askedDelay(error)), 2 ** 31 - 1);
    },
    watch: whenOnline,
  });
}

function retryBy(plan: Plan): Retry {
  return { ɵdrive: (run: Run) => drive(run, plan) };
}

export function isUnreachable(error: unknown): boolean {
  const { status, name, message = '' } = (error ?? {}) as HttpFailure;
  if (name === 'TypeError') return NO_NETWORK.test(message);
  return UNREACHABLE.includes(status) || name === 'TimeoutError';
}

/** The ms that a `Retry-After` header asks for, in seconds or by a date. */
function askedDelay(error: unknown): number {
  const after = (error as HttpFailure | undefined)?.headers?.get?.('Retry-After') ?? '';
  return (/^\d+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now()) || 0;
}

/** One listener serves all the paused runs, and wakes them in order. */
const sleepers = /* @__PURE__ */ new Set<() => void>();

function whenOnline(wake: () => void): () => void {
  const page = globalThis as Partial<EventTarget>;
  page.addEventListener?.('online', wakeAll);
  sleepers.add(wake);
  return () => {
    sleepers.delete(wake);
    if (!sleepers.size) page.removeEventListener?.('online', wakeAll);
  };
}

function wakeAll(): void {
  // A copy, since one that fails at once is back in the set.
  for (const wake of [...sleepers]) wake();
}

import { Subscription, type Observable } from 'rxjs';
import { emptyError, follow, NO_VALUE } from '../kernel/follow';
import { invalid } from '../util/errors';
import { planOf, type RetryOptions } from './retry-options';
import { pause } from './sleep';
import { Wait } from './wait';

declare const ngDevMode: unknown;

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
  options: RetryOptions<E> = {},
): Promise<T> {
  if (typeof attempt !== 'function') {
    throw invalid(
      'attempt for retrying()',
      attempt,
      'Pass a function, such as () => actions.save(row).',
    );
  }
  const pauseAfter = planOf('retrying', options);
  const wait = new Wait<T>('retrying', signal);
  const { run } = wait;
  const retryOrGiveUp = (n: number, error: E): void => {
    const ms = pauseAfter(n, error);
    if (ms === undefined) throw error as Error;
    wait.teardown.add(pause(wait, ms, () => tryOnce(n + 1)));
  };
  const tryOnce = (n: number): void => {
    const teardown = new Subscription();
    const failed = (error: unknown): void => {
      teardown.unsubscribe();
      if (typeof ngDevMode === 'undefined' || ngDevMode) tellOfAttempt(wait, n, [error]);
      // Nobody is left to catch it.
      if (wait.teardown.closed) run?.failures.threw(error);
      else void wait.begin(() => retryOrGiveUp(n, error as E));
    };
    const done = (value: unknown): void => {
      if (value === NO_VALUE) return failed(emptyError());
      if (typeof ngDevMode === 'undefined' || ngDevMode) tellOfAttempt(wait, n);
      wait.resolve(value as T);
    };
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

function tellOfAttempt<T>({ run, teardown }: Wait<T>, n: number, failure?: [unknown]): void {
  if (!teardown.closed) run?.engine.records?.next({ type: 'attempted', run, n, failure });
}

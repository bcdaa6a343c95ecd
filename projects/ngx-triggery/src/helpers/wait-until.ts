import { untracked } from '@angular/core';
import { ɵinvalid, ɵwaitInRun } from 'ngx-triggery/core';
import { watchSignals } from '../runtime/watch-signals';

type Truthy<T> = Exclude<T, null | undefined | false | 0 | ''>;

/**
 * Waits until a function that reads signals gives something truthy, and gives that. Its present value
 * counts. It may `inject()`. With a `timeout` in ms, it then gives `null`.
 *
 * ```ts
 * const user = await waitUntil(() => inject(Session).user(), signal);
 * ```
 */
export function waitUntil<T, Timeout extends number | undefined = undefined>(
  read: () => T,
  signal: AbortSignal,
  options?: { readonly timeout?: Timeout },
): Promise<Truthy<T> | (Timeout extends number ? null : never)>;
export function waitUntil(
  read: () => unknown,
  signal: AbortSignal,
  options?: { readonly timeout?: number },
): Promise<unknown> {
  if (typeof read !== 'function') {
    throw ɵinvalid(
      'first argument of waitUntil()',
      read,
      'Pass a signal, or a function that reads signals.',
    );
  }
  const what = 'a signal in waitUntil()';
  return ɵwaitInRun('waitUntil', what, signal, options?.timeout, (wait, run) => {
    const { host, scheduler } = run.engine;
    const look = (): unknown =>
      wait.begin(() => {
        const value = host.inContext(run, read, true);
        if (value) wait.resolve(value);
      });
    untracked(look);
    if (wait.teardown.closed) return;
    // The app must not seem stable between a change and the work that follows from it.
    const lookSoon = (job: () => void): void => {
      scheduler.hold(1, 1);
      scheduler.later(job);
      scheduler.later(() => scheduler.hold(-1, -1));
    };
    wait.teardown.add(watchSignals(look, lookSoon));
  });
}

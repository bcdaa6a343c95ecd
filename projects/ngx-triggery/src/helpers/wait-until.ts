import { effect, untracked } from '@angular/core';
import { ɵinvalid, ɵlibraryError, ɵwaitInRun, type ɵRun } from 'ngx-triggery/core';
import { AngularHost } from '../runtime/angular-host';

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
    const { host } = run.engine;
    const look = (): unknown =>
      wait.begin(() => {
        const value = host.inContext(run, read, true);
        if (value) wait.resolve(value);
      });
    untracked(look);
    if (wait.teardown.closed) return;
    if (!(host instanceof AngularHost)) throw needsAngular(run);
    // Not the run's own injector, which may be destroyed first, or stop its effects while its view is detached.
    const options = { injector: host.injector, manualCleanup: true };
    const watcher = untracked(() => effect(() => void look(), options));
    wait.teardown.add(() => watcher.destroy());
  });
}

function needsAngular({ trigger }: ɵRun): Error {
  return ɵlibraryError(
    `Trigger "${trigger.id}" called waitUntil() in a runtime that has no Angular, where nothing can watch a signal. ` +
      'Run the trigger in TestBed, or set the signal before the fire.',
  );
}

import { effect, EnvironmentInjector, runInInjectionContext, untracked } from '@angular/core';
import { ɵinvalid, ɵlibraryError, ɵwaitInRun, type ɵHost, type ɵRunView } from 'ngx-triggery/core';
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
  return ɵwaitInRun(
    'waitUntil',
    'a signal in waitUntil()',
    signal,
    options?.timeout,
    (ending, run) => {
      const injector = injectorOf(run.stage.services.host, run);
      let isOver = false;
      const look = (): void => {
        try {
          const value = injector ? runInInjectionContext(injector, read) : read();
          isOver = !!value;
          if (value) untracked(() => ending.resolve(value));
        } catch (error) {
          isOver = true;
          untracked(() => ending.reject(error));
        }
      };
      untracked(look);
      if (!isOver && !injector) ending.reject(needsAngular(run));
      if (isOver || !injector) return () => undefined;
      // Not an element's injector, whose effects stop while its view is detached.
      const environment = injector.get(EnvironmentInjector);
      const watcher = untracked(() => effect(look, { injector: environment }));
      return () => watcher.destroy();
    },
  );
}

function injectorOf(host: ɵHost, run: ɵRunView): ReturnType<AngularHost['injectors']['of']> {
  return host instanceof AngularHost ? host.injectors.of(run) : undefined;
}

function needsAngular({ trigger }: ɵRunView): Error {
  return ɵlibraryError(
    `Trigger "${trigger.id}" called waitUntil() in a runtime that has no Angular, where nothing can watch a signal. ` +
      'Run the trigger in TestBed, or set the signal before the fire.',
  );
}

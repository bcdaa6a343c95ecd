import {
  EnvironmentInjector,
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
  type EnvironmentProviders,
  type OnDestroy,
  type Provider,
  type Type,
} from '@angular/core';
import { ɵinvalid } from 'ngx-triggery/core';
import { providesItself, servicesToDestroy } from './angular-internals';
import { runExtensions } from './features';
import { HOST } from './host-token';

declare const ngDevMode: unknown;

/**
 * Creates services at start-up, so that their conditions and actions exist before anything injects
 * them. One that is `providedIn` somewhere, or provided further up, is reused; any other is provided here,
 * so a provider of your own for it in the same list must come after this one.
 *
 * ```ts
 * bootstrapApplication(App, { providers: [provideReactors(Session, Toasts)] });
 * ```
 */
export function provideReactors(...classes: Type<unknown>[]): EnvironmentProviders {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    for (const type of classes) {
      if (typeof type === 'function') continue;
      const fix = 'Pass each service class as an argument. For triggers, use provideTriggers().';
      throw ɵinvalid('argument of provideReactors', type, fix);
    }
  }
  return makeEnvironmentProviders([
    classes.filter((type) => !providesItself(type)).map(provideUnlessInherited),
    provideEnvironmentInitializer(() => {
      // First, so that a middleware's factory may inject one of these services.
      runExtensions(inject(HOST));
      for (const type of classes) inject(type);
    }),
  ]);
}

function provideUnlessInherited(type: Type<unknown>): Provider[] {
  const own = new InjectionToken(type.name);
  const inherited = new InjectionToken<Inherited>(type.name);
  const useFactory = (): unknown => inject(inherited).service ?? inject(own);
  return [
    { provide: own, useClass: type },
    { provide: inherited, useFactory: () => inherit(type) },
    { provide: type, useFactory },
  ];
}

interface Inherited extends OnDestroy {
  readonly service: unknown;
}

/**
 * An injector calls `ngOnDestroy` on all that it has given out, in order, which would end a parent's
 * service along with the child. What this returns comes just before the service, and takes it off that list.
 */
function inherit(type: Type<unknown>): Inherited {
  const toDestroy = servicesToDestroy(inject(EnvironmentInjector));
  const found = inject(type, { skipSelf: true, optional: true });
  const isSafe = !!toDestroy || !(found as Partial<OnDestroy> | null)?.ngOnDestroy;
  return { service: isSafe ? found : null, ngOnDestroy: () => void toDestroy?.delete(found) };
}

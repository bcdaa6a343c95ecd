import {
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
  type EnvironmentProviders,
  type Provider,
  type Type,
} from '@angular/core';
import { injectEngine } from './angular-engine';

/**
 * Creates services at start-up, so that their conditions and actions exist before anything injects
 * them. One that is `providedIn` somewhere, or provided further up, is reused; any other is provided here.
 *
 * ```ts
 * bootstrapApplication(App, { providers: [provideReactors(Session, Toasts)] });
 * ```
 */
export function provideReactors(...classes: Type<unknown>[]): EnvironmentProviders {
  return makeEnvironmentProviders([
    classes.filter((type) => !providesItself(type)).map(provideUnlessInherited),
    provideEnvironmentInitializer(() => {
      // First, so that a middleware's factory may inject one of these services.
      injectEngine();
      for (const type of classes) inject(type);
    }),
  ]);
}

function providesItself(type: Type<unknown>): boolean {
  const { ɵprov } = type as { ɵprov?: { token: unknown; providedIn: unknown } };
  return ɵprov?.token === type && !!ɵprov.providedIn;
}

function provideUnlessInherited(type: Type<unknown>): Provider[] {
  const own = new InjectionToken(type.name);
  const useFactory = (): unknown => {
    const inherited = inject(type, { skipSelf: true, optional: true });
    return inherited ? borrow(inherited) : inject(own);
  };
  return [
    { provide: own, useClass: type },
    { provide: type, useFactory },
  ];
}

/**
 * An injector calls `ngOnDestroy` on whatever a factory gave it, which would end a parent's service
 * along with the child. It looks for the hook once, when the factory returns: this hides it from that look.
 */
function borrow(service: object): object {
  if (!('ngOnDestroy' in service)) return service;
  const original = Object.getOwnPropertyDescriptor(service, 'ngOnDestroy');
  return Object.defineProperty(service, 'ngOnDestroy', {
    configurable: true,
    get(): void {
      if (original) Object.defineProperty(service, 'ngOnDestroy', original);
      else Reflect.deleteProperty(service, 'ngOnDestroy');
    },
  });
}

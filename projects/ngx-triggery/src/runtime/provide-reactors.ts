import {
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
import { injectEngine } from './angular-engine';
import { EXTEND } from './extensions';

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
      injectEngine();
      inject(EXTEND, { self: true, optional: true })?.();
      for (const type of classes) inject(type);
    }),
  ]);
}

function providesItself(type: Type<unknown>): boolean {
  const { ɵprov } = type as { ɵprov?: { token: unknown; providedIn: unknown } };
  return ɵprov?.token === type && !!ɵprov.providedIn;
}

interface Loan extends OnDestroy {
  service?: object;
}

function provideUnlessInherited(type: Type<unknown>): Provider[] {
  const own = new InjectionToken(type.name);
  const loan = new InjectionToken<Loan>(type.name);
  const useFactory = (): unknown => {
    const inherited = inject(type, { skipSelf: true, optional: true });
    if (!inherited) return inject(own);
    inject(loan).service = inherited;
    return inherited;
  };
  return [
    { provide: own, useClass: type },
    { provide: loan, useFactory: createLoan },
    { provide: type, useFactory },
  ];
}

/**
 * An injector calls `ngOnDestroy` on all that it has given out, in order, which would end a parent's
 * service along with the child. This comes just before the service, and makes it miss that one call.
 */
function createLoan(): Loan {
  const loan: Loan = { ngOnDestroy: () => loan.service && missNextDestroy(loan.service) };
  return loan;
}

function missNextDestroy(service: Partial<OnDestroy>): void {
  if (typeof service.ngOnDestroy !== 'function') return;
  const original = Object.getOwnPropertyDescriptor(service, 'ngOnDestroy');
  Reflect.defineProperty(service, 'ngOnDestroy', {
    configurable: true,
    value(): void {
      if (original) Object.defineProperty(service, 'ngOnDestroy', original);
      else delete service.ngOnDestroy;
    },
  });
}

// Every name that Angular doesn't document, and that this package leans on. Each function still gives
// a safe answer if its name goes. The fresh apps in projects/consumers try them on each major.
import type { EnvironmentInjector, Type } from '@angular/core';

/** For an injector or a DestroyRef. Angular 20.0 has the flag on environment injectors alone, untyped. */
export function isDestroyed(owner: object): boolean {
  return !!(owner as { destroyed?: boolean }).destroyed;
}

/** A destroyed injector can't be asked for its parent. The kernel reads this too, to find the nearest provider. */
export function parentOf(injector: EnvironmentInjector): EnvironmentInjector | undefined {
  return (injector as { parent?: EnvironmentInjector }).parent;
}

/** Whether a class is `providedIn` somewhere. One that only inherits that from its base class isn't. */
export function providesItself(type: Type<unknown>): boolean {
  const { ɵprov } = type as { ɵprov?: { token: unknown; providedIn: unknown } };
  return ɵprov?.token === type && !!ɵprov.providedIn;
}

/** The services whose `ngOnDestroy` an injector will call. */
export function servicesToDestroy(injector: EnvironmentInjector): Set<unknown> | undefined {
  const { _ngOnDestroyHooks: services } = injector as { _ngOnDestroyHooks?: unknown };
  return services instanceof Set ? services : undefined;
}

/** Calls a getter. A required input, query or model that Angular has yet to set counts as absent. */
export function readIfSet<T>(getter: () => T): T | undefined {
  try {
    return getter();
  } catch (error) {
    // Angular has no way to ask, so this goes by its error codes.
    if (error instanceof Error && /^NG095[012]/.test(error.message)) return undefined;
    throw error;
  }
}

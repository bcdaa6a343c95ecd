import type { Injector } from '@angular/core';
import type { ɵRunView, ɵScope } from 'ngx-triggery/core';
import { isDestroyed } from './angular-internals';

/** Knows which injector each run injects from. */
export class RunInjectors {
  readonly #root: Injector;
  /** By trigger or scope instance: the injectors that provide it, oldest first. */
  readonly #providers = new WeakMap<object, Injector[]>();

  constructor(root: Injector) {
    this.#root = root;
  }

  /** Returns the function that takes the injector out again. */
  addProvider(provided: object, injector: Injector): () => void {
    const injectors = this.#providers.get(provided) ?? [];
    injectors.push(injector);
    this.#providers.set(provided, injectors);
    return () => void injectors.splice(injectors.indexOf(injector), 1);
  }

  /** For a trigger or a scope instance that belongs to one injector. */
  setAuthor(provided: object | ɵScope, injector: Injector): void {
    this.#providers.set(provided, [injector]);
  }

  /** That of the run's scope instance, else the latest that provides its trigger, else the root. */
  of({ scope, added }: ɵRunView): Injector | undefined {
    const injector = (scope && this.#latest(scope)) ?? this.#latest(added) ?? this.#root;
    return isDestroyed(injector) ? undefined : injector;
  }

  #latest(provided: object): Injector | undefined {
    const injectors = this.#providers.get(provided);
    for (let index = (injectors?.length ?? 0) - 1; index >= 0; index--) {
      const injector = injectors?.[index] as Injector;
      if (!isDestroyed(injector)) return injector;
    }
    return undefined;
  }
}

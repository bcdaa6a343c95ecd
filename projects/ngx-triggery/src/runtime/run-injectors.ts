import { EnvironmentInjector, type Injector } from '@angular/core';
import type { ɵRunView } from 'ngx-triggery/core';
import { isDestroyed } from './angular-internals';

/** Knows which injector each run injects from. */
export class RunInjectors {
  readonly #root: Injector;
  /** By trigger or scope instance: the injectors that provide it, oldest first. */
  readonly #providers = new WeakMap<object, Injector[]>();
  #providing: Injector | undefined;
  /** Until another injector provides something, a run needs no lookup. */
  #isAllInRoot = true;

  constructor(root: Injector) {
    this.#root = root;
  }

  /** Returns the function that takes the injector out again. */
  addProvider(provided: object, injector: Injector): () => void {
    const injectors = this.#providers.get(provided) ?? [];
    injectors.push(injector);
    this.#isAllInRoot &&= injector === this.#root;
    this.#providers.set(provided, injectors);
    return () => {
      injectors.splice(injectors.indexOf(injector), 1);
      if (!injectors.length) this.#providers.delete(provided);
    };
  }

  /** Calls `add`, in which a trigger's set-up injects from the injector that provides it. */
  whileProviding<T>(injector: Injector, add: () => T): T {
    const outer = this.#providing;
    this.#providing = injector;
    try {
      return add();
    } finally {
      this.#providing = outer;
    }
  }

  /**
   * That of the run's scope instance. Else one that provides its trigger: the nearest above the owner
   * that fired, or the latest. Else the root, unless that is destroyed.
   */
  of(run: ɵRunView | undefined): Injector | undefined {
    const injector = (run ? this.#injectorOf(run) : this.#providing) ?? this.#root;
    return isDestroyed(injector) ? undefined : injector;
  }

  #injectorOf(run: ɵRunView): Injector | undefined {
    if (this.#isAllInRoot) return undefined;
    return (run.scope && this.#latest(run.scope)) ?? this.#providerOf(run);
  }

  #providerOf({ added, fire: { source } }: ɵRunView): Injector | undefined {
    const providers = this.#providers.get(added);
    if (!providers) return undefined;
    let above = providers.length > 1 && (source?.place as Injector | undefined);
    while (above) {
      if (providers.includes(above) && !isDestroyed(above)) return above;
      above = parentOf(above);
    }
    return latestAlive(providers);
  }

  #latest(provided: object): Injector | undefined {
    return latestAlive(this.#providers.get(provided) ?? []);
  }
}

function latestAlive(injectors: readonly Injector[]): Injector | undefined {
  for (let index = injectors.length - 1; index >= 0; index--) {
    if (!isDestroyed(injectors[index] as Injector)) return injectors[index];
  }
  return undefined;
}

function parentOf(injector: Injector): Injector | undefined {
  try {
    return injector.get(EnvironmentInjector, null, { skipSelf: true }) ?? undefined;
  } catch {
    // Angular throws if it or its parent is destroyed.
    return undefined;
  }
}

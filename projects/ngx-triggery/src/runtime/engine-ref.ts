import { isPlatformBrowser } from '@angular/common';
import {
  DestroyRef,
  ElementRef,
  EnvironmentInjector,
  inject,
  InjectionToken,
  PLATFORM_ID,
  type Injector,
} from '@angular/core';
import { ɵconfigure, ɵEngine, type RuntimeConfig, type ɵOwner } from 'ngx-triggery/core';
import { AngularHost } from './angular-host';

declare const ngDevMode: unknown;

/** The engine of one injector. It ends with that injector, and ties owners to Angular's lifetimes. */
export class EngineRef {
  readonly injector = inject(EnvironmentInjector);
  readonly host = new AngularHost();
  readonly engine = new ɵEngine(this.host);
  readonly #owners = new WeakMap<object, ɵOwner>();
  #configured = false;

  constructor() {
    // This is the injector's first callback, so its services' ports are all still here.
    inject(DestroyRef).onDestroy(() => this.end());
  }

  /** Applies the features, once. Not in the constructor, so that a middleware may inject the runtime. */
  configure(): this {
    if (this.#configured) return this;
    this.#configured = true;
    const setUp = this.injector.get(SET_UP, null, { self: true });
    if (setUp) setUp(this);
    else if (typeof ngDevMode === 'undefined' || ngDevMode) applyConfig(this, {});
    return this;
  }

  /** The owner of what is made with an injector. There is one for each element and environment injector. */
  ownerOf(injector: Injector): ɵOwner {
    const destroyRef = injector.get(DestroyRef);
    // An element gives a new injector and DestroyRef each time that it is asked.
    const element =
      destroyRef instanceof EnvironmentInjector ? null : injector.get(ElementRef, null);
    const key = (element?.nativeElement as object | undefined) ?? destroyRef;
    const known = this.#owners.get(key);
    if (known) return known;
    // Not an element's own injector, which holds its view: a chain of fires may keep the owner for long.
    const owner = this.engine.createOwner(injector.get(EnvironmentInjector));
    destroyRef.onDestroy(() => {
      this.host.tearDown(() => owner.end());
      this.#owners.delete(key);
    });
    this.#owners.set(key, owner);
    return owner;
  }

  end(): void {
    this.host.tearDown(() => this.engine.end());
  }
}

export function applyConfig({ engine, injector }: EngineRef, config: RuntimeConfig): void {
  const browser = isPlatformBrowser(injector.get(PLATFORM_ID, ''));
  ɵconfigure(engine, config, { unheard: true, browser, test: config.ɵtest });
}

export const ENGINE_REF = /* @__PURE__ */ new InjectionToken('ngx-triggery', {
  factory: () => new EngineRef(),
});

/** Given by `provideTriggery`, so that an app without it bundles no code for features. */
export const SET_UP = /* @__PURE__ */ new InjectionToken<(ref: EngineRef) => void>(
  'ngx-triggery set-up',
);

export function injectEngineRef(): EngineRef {
  return inject(ENGINE_REF).configure();
}

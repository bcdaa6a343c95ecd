import { DestroyRef, inject, InjectionToken, type Provider } from '@angular/core';
import {
  createInspector,
  ɵaddMiddleware,
  type Middleware,
  type RuntimeConfig,
  type ɵEngine,
} from 'ngx-triggery/core';
import { isDestroyed } from './angular-internals';
import { ENGINE_REF, EngineRef } from './engine-ref';
import { EXTENSIONS } from './extensions';
import { TriggerRuntime } from './trigger-runtime';

/** An argument of `provideTriggery`, made by one of the `with…` functions. */
export interface TriggeryFeature {
  readonly ɵproviders: readonly Provider[];
}

export const CONFIGS = /* @__PURE__ */ new InjectionToken<RuntimeConfig[]>('ngx-triggery configs');

/**
 * Sets the runtime's limits and switches.
 *
 * ```ts
 * provideTriggery(withConfig({ maxCascadeDepth: 5 }));
 * ```
 */
export function withConfig(config: RuntimeConfig): TriggeryFeature {
  return { ɵproviders: [{ provide: CONFIGS, useValue: config, multi: true }] };
}

/**
 * Adds middleware, in order. A function is called once to make one, and may `inject()`.
 *
 * ```ts
 * provideTriggery(
 *   withMiddleware(() => {
 *     const log = inject(Log);
 *     return { name: 'log', onFire: ({ eventName }) => log.write(eventName) };
 *   }),
 * );
 * ```
 */
export function withMiddleware(
  // Any function has a `name`, so without `call` a wrong factory would pass for a middleware.
  ...middleware: ((Middleware & { readonly call?: never }) | (() => Middleware))[]
): TriggeryFeature {
  const add = (engine: ɵEngine): void => {
    for (const item of middleware) {
      ɵaddMiddleware(engine, typeof item === 'function' ? item() : item);
    }
  };
  return { ɵproviders: [{ provide: EXTENSIONS, useValue: add, multi: true }] };
}

/**
 * Turns the inspector on in production too.
 *
 * ```ts
 * provideTriggery(withInspector());
 * ```
 */
export function withInspector(): TriggeryFeature {
  return withConfig({ inspector: createInspector });
}

/**
 * Gives a child environment injector a runtime of its own, which shares nothing with its parent's.
 *
 * ```ts
 * const route: Route = { path: 'billing', providers: [provideTriggery(withIsolation())] };
 * ```
 */
export function withIsolation(): TriggeryFeature {
  return {
    ɵproviders: [{ provide: ENGINE_REF, useFactory: createIsolatedEngine }, TriggerRuntime],
  };
}

const APP_DESTROY_REF = /* @__PURE__ */ new InjectionToken('ngx-triggery app', {
  factory: () => inject(DestroyRef),
});

/** An app doesn't destroy its child injectors, so on a server a route's runtime would outlive its request. */
function createIsolatedEngine(): EngineRef {
  const ref = new EngineRef();
  const app = inject(APP_DESTROY_REF);
  const stopWaiting = app.onDestroy(() => ref.end());
  inject(DestroyRef).onDestroy(() => isDestroyed(app) || stopWaiting());
  return ref;
}

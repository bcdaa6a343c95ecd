import {
  DestroyRef,
  EnvironmentInjector,
  inject,
  InjectionToken,
  provideEnvironmentInitializer,
  runInInjectionContext,
  type EnvironmentProviders,
  type Provider,
} from '@angular/core';
import {
  createInspector,
  ɵaddMiddleware,
  type Middleware,
  type RuntimeConfig,
  type ɵEngine,
} from 'ngx-triggery/core';
import type { AngularHost } from './angular-host';
import { isDestroyed } from './angular-internals';
import { createHost, HOST } from './host-token';
import { provideSetUp, type SetUp } from './set-ups';
import { TriggerRuntime } from './trigger-runtime';

/** An argument of `provideTriggery`, made by one of the `with…` functions. */
export interface TriggeryFeature {
  readonly ɵproviders: readonly (Provider | EnvironmentProviders)[];
}

/** By runtime: the extensions that have yet to run. */
const waiting = /* @__PURE__ */ new WeakMap<AngularHost, ((engine: ɵEngine) => void)[]>();

/**
 * A feature that may inject. It can't run when the runtime is made, since it may inject the very service
 * that is asking for that. So it waits for its initializer, or for a fire that comes before.
 */
export function extension(extend: (engine: ɵEngine) => void): TriggeryFeature {
  const setUp: SetUp = (config, host) => {
    const { engine } = host;
    waiting.set(host, [...(waiting.get(host) ?? []), extend]);
    engine.screen = (fire) => {
      if (runExtensions(host)) engine.screen?.(fire);
    };
    return config;
  };
  const initializer = provideEnvironmentInitializer(() => void runExtensions(inject(HOST)));
  return { ɵproviders: [provideSetUp(setUp), initializer] };
}

/** Returns whether there were any. */
export function runExtensions(host: AngularHost): boolean {
  const extensions = waiting.get(host);
  if (!extensions) return false;
  waiting.delete(host);
  host.engine.screen = undefined;
  runInInjectionContext(host.injector, () => extensions.forEach((extend) => extend(host.engine)));
  return true;
}

/**
 * Sets the runtime's limits and switches.
 *
 * ```ts
 * provideTriggery(withConfig({ maxQueued: 1000 }));
 * ```
 */
export function withConfig(config: RuntimeConfig): TriggeryFeature {
  return { ɵproviders: [provideSetUp((earlier) => ({ ...earlier, ...config }))] };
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
  return extension((engine) => {
    for (const item of middleware) {
      ɵaddMiddleware(engine, typeof item === 'function' ? item() : item);
    }
  });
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
  return { ɵproviders: [{ provide: HOST, useFactory: createIsolatedHost }, TriggerRuntime] };
}

const APP_INJECTOR = /* @__PURE__ */ new InjectionToken('ngx-triggery app', {
  factory: () => inject(EnvironmentInjector),
});

/** An app doesn't destroy its child injectors, so on a server a route's runtime would outlive its request. */
function createIsolatedHost(): AngularHost {
  const host = createHost();
  const app = inject(APP_INJECTOR);
  const stopWaiting = app.get(DestroyRef).onDestroy(() => host.engine.end());
  inject(DestroyRef).onDestroy(() => isDestroyed(app) || stopWaiting());
  host.root = app;
  return host;
}

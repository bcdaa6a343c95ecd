import {
  EnvironmentInjector,
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
  runInInjectionContext,
  type EnvironmentProviders,
} from '@angular/core';
import { ɵinvalid, ɵlibraryError, type RuntimeConfig, type ɵHost } from 'ngx-triggery/core';
import { applyConfig, injectEngineRef, SET_UP, type EngineRef } from './engine-ref';
import { createExtend, EXTEND } from './extensions';
import { CONFIGS, type TriggeryFeature } from './features';

declare const ngDevMode: unknown;

/** Lets the test kit have the last say on the config, wherever its providers stand. */
export const ADJUST_CONFIG = /* @__PURE__ */ new InjectionToken<
  (config: RuntimeConfig, host: ɵHost) => RuntimeConfig
>('ngx-triggery test config');

/**
 * Configures the runtime. It belongs in the root providers, or with `withIsolation()` in a child's.
 *
 * ```ts
 * bootstrapApplication(App, { providers: [provideTriggery(withInspector())] });
 * ```
 */
export function provideTriggery(...features: TriggeryFeature[]): EnvironmentProviders {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    for (const feature of features) {
      if (feature?.ɵproviders) continue;
      const fix = 'Pass what a feature returns, such as withConfig({ … }) or withInspector().';
      throw ɵinvalid('argument of provideTriggery', feature, fix);
    }
  }
  return makeEnvironmentProviders([
    features.map((feature) => [...feature.ɵproviders]),
    { provide: SET_UP, useValue: setUp },
    { provide: EXTEND, useFactory: createExtend },
    provideEnvironmentInitializer(() => {
      if (injectEngineRef().injector === inject(EnvironmentInjector)) return inject(EXTEND)();
      throw ɵlibraryError(
        typeof ngDevMode === 'undefined' || ngDevMode
          ? "provideTriggery() is in a child injector, where it can't configure the app's runtime. Move it to the root providers, or add withIsolation() for a runtime of its own. To add triggers here, provideTriggers() is enough."
          : 'provideTriggery() in a child injector needs withIsolation()',
      );
    }),
  ]);
}

function setUp(ref: EngineRef): void {
  runInInjectionContext(ref.injector, () => {
    const own = { self: true, optional: true };
    const configs = inject(CONFIGS, own) ?? [];
    const config = Object.assign({}, ...configs) as RuntimeConfig;
    applyConfig(ref, inject(ADJUST_CONFIG, own)?.(config, ref.host) ?? config);
    // From here on, a fire doesn't get past the middleware.
    inject(EXTEND);
  });
}

import {
  EnvironmentInjector,
  inject,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
  type EnvironmentProviders,
} from '@angular/core';
import { ɵinvalid, ɵlibraryError } from 'ngx-triggery/core';
import type { TriggeryFeature } from './features';
import { HOST } from './host-token';

declare const ngDevMode: unknown;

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
    provideEnvironmentInitializer(() => {
      if (inject(HOST).injector === inject(EnvironmentInjector)) return;
      throw ɵlibraryError(
        typeof ngDevMode === 'undefined' || ngDevMode
          ? "provideTriggery() is in a child injector, where it can't configure the app's runtime. Move it to the root providers, or add withIsolation() for a runtime of its own. To add triggers here, provideTriggers() is enough."
          : 'A child injector needs withIsolation()',
      );
    }),
    ...features.flatMap((feature) => feature.ɵproviders),
  ]);
}

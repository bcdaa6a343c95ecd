import {
  EnvironmentInjector,
  inject,
  provideEnvironmentInitializer,
  type EnvironmentProviders,
} from '@angular/core';
import type { TriggerRef } from 'ngx-triggery/core';
import { injectEngineRef } from './engine-ref';

/**
 * Adds triggers when an app, route or NgModule starts. Their handlers can inject from it. A trigger
 * that is listed twice runs once, and leaves when its last providing injector and helper are destroyed.
 *
 * ```ts
 * const route: Route = { path: 'inbox', providers: [provideTriggers(inbox, markRead)] };
 * ```
 */
export function provideTriggers(...triggers: TriggerRef[]): EnvironmentProviders {
  return provideEnvironmentInitializer(() => {
    const ref = injectEngineRef();
    const injector = inject(EnvironmentInjector);
    for (const trigger of triggers) {
      const added = ref.host.injectors.whileProviding(injector, () => ref.engine.add(trigger));
      const use = ref.ownerOf(injector).use(added, 'provider');
      use.onEnd(ref.host.injectors.addProvider(added, injector));
    }
  });
}

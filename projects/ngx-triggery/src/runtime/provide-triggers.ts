import {
  EnvironmentInjector,
  inject,
  provideEnvironmentInitializer,
  type EnvironmentProviders,
} from '@angular/core';
import type { TriggerRef } from 'ngx-triggery/core';
import { HOST } from './host-token';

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
    const host = inject(HOST);
    const injector = inject(EnvironmentInjector);
    const owner = host.ownerOf(injector);
    for (const trigger of triggers) host.engine.use(trigger, injector).provideFrom(owner, injector);
  });
}

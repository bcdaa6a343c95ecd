import {
  DestroyRef,
  EnvironmentInjector,
  inject,
  provideEnvironmentInitializer,
  type EnvironmentProviders,
  type Injector,
} from '@angular/core';
import type { TriggerRef } from 'ngx-triggery/core';
import { injectEngine, type AngularEngine } from './angular-engine';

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
    const engine = injectEngine();
    for (const trigger of triggers) provide(engine, trigger, inject(EnvironmentInjector));
  });
}

function provide(engine: AngularEngine, trigger: TriggerRef, injector: Injector): void {
  const rule = engine.add(trigger);
  const providers = (rule.providers ??= []);
  rule.holders++;
  providers.push(injector);
  injector.get(DestroyRef).onDestroy(() => {
    engine.release(rule);
    providers.splice(providers.indexOf(injector), 1);
  });
}

import { DestroyRef } from '@angular/core';
import {
  createTrigger,
  ɵhandleOf,
  ɵinvalid,
  type Concurrency,
  type EventName,
  type Handler,
  type TriggerHandle,
  type TriggerSchema,
  type ɵUnknownSchema,
} from 'ngx-triggery/core';
import { ENGINE } from '../runtime/angular-engine';
import { injectorFor, type HelperOptions } from './connection';
import { refreshingView } from './refresh-view';
import { siteFor } from '../scopes/scope-token';

declare const ngDevMode: unknown;

/** What `injectInlineTrigger` takes. In `do`, the event is the one that `on` names. */
export type InlineTriggerConfig<S extends TriggerSchema> = {
  [K in EventName<S>]: {
    readonly on: K;
    readonly do: Handler<Omit<S, 'events'> & { events: Pick<S['events'], K> }>;
    /** Default: one that is unique in the runtime. */
    readonly id?: string;
    readonly concurrency?: Concurrency;
  };
}[EventName<S>];

/**
 * A one-event rule that lives as long as its owner. Its handler can inject from the owner, and
 * refreshes the owner's view as a reactor does. Inside a scope, it doesn't hear that scope's siblings.
 *
 * ```ts
 * injectInlineTrigger<{ events: { 'cart:added': Item } }>({
 *   on: 'cart:added',
 *   do: ({ event }) => this.lastAdded.set(event.payload),
 * });
 * ```
 */
export function injectInlineTrigger<S extends TriggerSchema = ɵUnknownSchema>(
  config: InlineTriggerConfig<S>,
  options?: HelperOptions,
): TriggerHandle<S> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkConfig(config);
  const injector = injectorFor('injectInlineTrigger', options);
  const engine = injector.get(ENGINE).configure();
  const site = siteFor(engine, injector);
  const handler = refreshingView({ injector, engine }, config.do as Handler<S>);
  const trigger = createTrigger<S>({
    id: config.id ?? `inline:${config.on}#${++engine.clock}`,
    events: [config.on],
    concurrency: config.concurrency,
    handler: (context) => engine.react(handler, context),
  });
  // Before the rule is added, since this throws if the owner is destroyed already.
  injector.get(DestroyRef).onDestroy(() => {
    // Its handler belongs to the owner, so no other helper may keep it alive.
    if (rule.definition === trigger) engine.remove(rule);
  });
  const rule = engine.add(trigger);
  rule.providers = [injector];
  rule.holders++;
  if (site) rule.hears = (origin) => !site.scope?.select(options?.scope)?.isApartFrom(origin);
  return ɵhandleOf(rule);
}

function checkConfig(config: { readonly on: unknown; readonly do: unknown }): void {
  if (typeof config.on !== 'string' || !config.on) {
    throw ɵinvalid('"on" for injectInlineTrigger', config.on, 'Pass one event name.');
  }
  if (typeof config.do !== 'function') {
    throw ɵinvalid('"do" for injectInlineTrigger', config.do, 'Pass a function.');
  }
}

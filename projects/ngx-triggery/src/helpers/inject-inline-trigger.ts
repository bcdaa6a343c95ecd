import {
  createTrigger,
  ɵhandleOf,
  ɵinvalid,
  type Concurrency,
  type EventDefinition,
  type EventName,
  type Handler,
  type TriggerHandle,
  type TriggerSchema,
  type ɵUnknownSchema,
} from 'ngx-triggery/core';
import { Binding, type HelperOptions } from './binding';
import { isDefinition } from './event-args';
import { refresherOf } from './refresh-view';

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
 * injectInlineTrigger({ on: itemAdded, do: ({ event }) => this.lastAdded.set(event.payload) });
 * ```
 */
export function injectInlineTrigger<P, Name extends string>(
  config: {
    readonly on: EventDefinition<P, Name>;
    readonly do: NoInfer<Handler<{ events: Record<Name, P> }>>;
    readonly id?: string;
    readonly concurrency?: Concurrency;
  },
  options?: HelperOptions,
): TriggerHandle<{ events: Record<Name, P> }>;
/** As above, for an event that is named in a schema. */
export function injectInlineTrigger<S extends TriggerSchema = ɵUnknownSchema>(
  config: InlineTriggerConfig<S>,
  options?: HelperOptions,
): TriggerHandle<S>;
export function injectInlineTrigger(
  config: {
    readonly on: unknown;
    readonly do: unknown;
    readonly id?: string;
    readonly concurrency?: Concurrency;
  },
  options?: HelperOptions,
): unknown {
  const on = (isDefinition(config.on) ? config.on.name : config.on) as string;
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkConfig({ ...config, on });
  const binding = new Binding('injectInlineTrigger', options);
  const { engine, owner, site, injector, scopeId } = binding;
  const refresh = refresherOf(binding);
  const trigger = createTrigger<ɵUnknownSchema>({
    id: config.id ?? `inline:${on}#${engine.stamp()}`,
    events: [config.on as string],
    concurrency: config.concurrency,
    handler(context) {
      refresh();
      return (config.do as Handler<ɵUnknownSchema>)(context);
    },
  });
  const rule = engine.use(trigger);
  rule.hears = ({ origin }) => !site?.scope?.select(scopeId)?.isApartFrom(origin.scope);
  rule.provideFrom(owner, injector);
  // Its handler belongs to the owner, so it can't stay for others that use it.
  owner.teardown.add(() => rule.trigger === trigger && rule.retire());
  return ɵhandleOf(rule);
}

function checkConfig(config: { readonly on: unknown; readonly do: unknown }): void {
  if (typeof config.on !== 'string' || !config.on) {
    throw ɵinvalid('"on" for injectInlineTrigger', config.on, 'Pass one event, or its name.');
  }
  if (typeof config.do !== 'function') {
    throw ɵinvalid('"do" for injectInlineTrigger', config.do, 'Pass a function.');
  }
}

import {
  createTrigger,
  ɵinvalid,
  type Concurrency,
  type EventName,
  type Handler,
  type TriggerHandle,
  type TriggerSchema,
  type ɵUnknownSchema,
} from 'ngx-triggery/core';
import { Binding, type HelperOptions } from './binding';
import { handleOf } from './handle-of';
import { refreshingView } from './refresh-view';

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
  const binding = new Binding('injectInlineTrigger', options);
  const { ref, owner, site } = binding;
  const { engine, host } = ref;
  const handler = refreshingView(binding, config.do as Handler<S>);
  const trigger = createTrigger<S>({
    id: config.id ?? `inline:${config.on}#${engine.services.tick()}`,
    events: [config.on],
    concurrency: config.concurrency,
    handler: (context) => host.inForeground(() => handler(context)),
  });
  const added = engine.add(trigger);
  const use = owner.use(added, 'author');
  host.injectors.addProvider(added, binding.injector);
  if (site) use.onEnd(site.watch((scope) => added.hearFrom(scope.select(options?.scope))));
  return handleOf(engine, added);
}

function checkConfig(config: { readonly on: unknown; readonly do: unknown }): void {
  if (typeof config.on !== 'string' || !config.on) {
    throw ɵinvalid('"on" for injectInlineTrigger', config.on, 'Pass one event name.');
  }
  if (typeof config.do !== 'function') {
    throw ɵinvalid('"do" for injectInlineTrigger', config.do, 'Pass a function.');
  }
}

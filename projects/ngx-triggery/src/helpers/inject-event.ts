import type {
  EventName,
  EventPayload,
  Outcome,
  PayloadArgs,
  TriggerRef,
  TriggerSchema,
} from 'ngx-triggery/core';
import { Binding, type HelperOptions } from './binding';

/** Fires one event. */
export interface Emitter<P> {
  (...payload: PayloadArgs<P>): void;
  /** Fires it and starts its runs now. */
  readonly sync: (...payload: PayloadArgs<P>) => void;
  /** Fires it and gives the outcome once its runs have ended. It never rejects. */
  readonly settled: (...payload: PayloadArgs<P>) => Promise<Outcome>;
}

/**
 * Returns the function that fires an event. Every trigger that lists the event hears it.
 *
 * ```ts
 * @Component({ template: `<button (click)="track({ name: 'buy' })">Buy</button>` })
 * export class BuyButton {
 *   protected readonly track = injectEvent(analytics, 'ui:event');
 * }
 * ```
 */
export function injectEvent<S extends TriggerSchema, K extends EventName<S>>(
  trigger: TriggerRef<S>,
  name: K,
  options?: HelperOptions,
): Emitter<EventPayload<S, K>> {
  const binding = new Binding('injectEvent', options);
  binding.keep(trigger);
  return Object.assign((payload?: unknown) => void binding.fire(name, payload, false), {
    sync: (payload?: unknown) => void binding.fire(name, payload, true),
    settled: (payload?: unknown) => Promise.resolve(binding.fire(name, payload, false)),
  });
}

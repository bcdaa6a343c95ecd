import type {
  EventName,
  EventPayload,
  Outcome,
  PayloadArgs,
  TriggerRef,
  TriggerSchema,
} from 'ngx-triggery/core';
import { Connection, type HelperOptions } from './connection';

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
  const connection = new Connection('injectEvent', trigger, options, true);
  return Object.assign((payload?: unknown) => void connection.fire(name, payload, false), {
    sync: (payload?: unknown) => void connection.fire(name, payload, true),
    settled: (payload?: unknown) => Promise.resolve(connection.fire(name, payload, false)),
  });
}

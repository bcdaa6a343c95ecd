import type {
  EventDefinition,
  EventName,
  EventPayload,
  Outcome,
  PayloadArgs,
  RunResult,
  TriggerRef,
  TriggerResult,
  TriggerSchema,
} from 'ngx-triggery/core';
import { Binding, type HelperOptions } from './binding';
import { splitEventArgs } from './event-args';

/** Fires one event. */
export interface Emitter<P> {
  (...payload: PayloadArgs<P>): void;
  /** Fires it and starts its runs now. */
  readonly sync: (...payload: PayloadArgs<P>) => void;
  /** Fires it and gives the outcome once its runs have ended. It never rejects. */
  readonly settled: (...payload: PayloadArgs<P>) => Promise<Outcome>;
}

/** Fires one event, and can ask one trigger what it made of it. */
export interface TriggerEmitter<P, Result> extends Emitter<P> {
  /** Fires it and gives this trigger's result, whoever else hears the event. It never rejects. */
  readonly result: (...payload: PayloadArgs<P>) => Promise<RunResult<Result>>;
}

/** A method, because a variable of its type takes a function with any payload. */
type AnyCall<Result> = { call(payload?: unknown): Result }['call'];

/** What every emitter is. */
type AnyEmitter = AnyCall<void> & {
  readonly sync: AnyCall<void>;
  readonly settled: AnyCall<Promise<Outcome>>;
};

/**
 * Returns the function that fires an event. Every trigger that lists the event hears it.
 *
 * ```ts
 * @Component({ template: `<button (click)="buy(book)">Buy</button>` })
 * export class BuyButton {
 *   protected readonly buy = injectEvent(bought);
 * }
 * ```
 */
export function injectEvent<P>(event: EventDefinition<P>, options?: HelperOptions): Emitter<P>;
/**
 * Adds a trigger, and returns the function that fires one of its events. That also has `result`.
 *
 * ```ts
 * const saved = await injectEvent(save, edited).result(draft);
 * return saved.outcome === 'completed';
 * ```
 */
export function injectEvent<S extends TriggerSchema, K extends EventName<S>>(
  trigger: TriggerRef<S>,
  name: K | EventDefinition<unknown, K>,
  options?: HelperOptions,
): TriggerEmitter<EventPayload<S, K>, TriggerResult<S>>;
/** No call reaches this one. It is for `ReturnType<typeof injectEvent>`, which reads the last. */
export function injectEvent<S extends TriggerSchema, K extends EventName<S>>(
  trigger: TriggerRef<S>,
  name: K,
  options?: HelperOptions,
): [K] extends [never] ? AnyEmitter : Emitter<EventPayload<S, K>>;
export function injectEvent(...args: unknown[]): Emitter<never> {
  const [{ event, triggers }, options] = splitEventArgs<[HelperOptions?]>(args);
  const binding = new Binding('injectEvent', options);
  const { engine } = binding;
  const [rule] = triggers.map((trigger) => binding.keep(trigger));
  engine.checkEvent(event, 'injectEvent()');
  return Object.assign((payload?: unknown) => binding.fire(event, payload, false), {
    sync: (payload?: unknown) => binding.fire(event, payload, true),
    settled: (payload?: unknown) => binding.ask(event, payload, ({ outcome }) => outcome),
    ...(rule && {
      result(payload?: unknown) {
        // It may have been disposed of and added again.
        const asked = engine.rules.get(rule.trigger.id) ?? rule;
        return binding.ask(event, payload, (result) => result, asked);
      },
    }),
  });
}

import type { Handler } from '../model/handler';
import type { ConditionName, EventName, TriggerSchema } from '../model/schema';
import type { Concurrency, Schedule, Trigger, TriggerConfig } from '../model/trigger';
import { createTrigger } from './create-trigger';
import type { TriggerHandle } from './handle';
import type { Runtime } from './runtime';

/**
 * The chained form of a trigger's config. Each step returns a new builder.
 * `R` is the required conditions, and `T` is what `handle` returns.
 */
export interface TriggerBuilder<
  S extends TriggerSchema,
  R extends ConditionName<S> = never,
  T = Trigger<S>,
> {
  id(id: string): TriggerBuilder<S, R, T>;
  /** Adds events, given as arguments or as one array. */
  events(...names: (EventName<S> | readonly EventName<S>[])[]): TriggerBuilder<S, R, T>;
  /** Adds required conditions, which the handler then sees as non-null. */
  require<K extends ConditionName<S>>(...names: K[]): TriggerBuilder<S, R | K, T>;
  /** Adds initial values. */
  conditions(values: NonNullable<TriggerConfig<S>['conditions']>): TriggerBuilder<S, R, T>;
  schedule(schedule: Schedule): TriggerBuilder<S, R, T>;
  concurrency(policy: Concurrency): TriggerBuilder<S, R, T>;
  concurrencyKey(key: NonNullable<TriggerConfig<S>['concurrencyKey']>): TriggerBuilder<S, R, T>;
  scope(id: string): TriggerBuilder<S, R, T>;
  background(background?: boolean): TriggerBuilder<S, R, T>;
  /** Sets the handler and makes the trigger. */
  handle(handler: Handler<S, R>): T;
}

/**
 * Defines a rule step by step. Unlike `createTrigger`, it types required conditions as non-null.
 *
 * ```ts
 * export const greeting = buildTrigger<Greeting>()
 *   .id('greeting')
 *   .events('app:opened')
 *   .require('user')
 *   .handle(({ conditions, actions }) => actions.showToast?.(conditions.user.name));
 * ```
 */
export function buildTrigger<S extends TriggerSchema>(): TriggerBuilder<S>;
/** Defines a rule step by step; `handle` adds it to `runtime` and returns its handle. */
export function buildTrigger<S extends TriggerSchema>(
  runtime: Runtime,
): TriggerBuilder<S, never, TriggerHandle<S>>;
export function buildTrigger<S extends TriggerSchema>(
  runtime?: Runtime,
): TriggerBuilder<S, never, unknown> {
  type Draft = Partial<TriggerConfig<S>>;

  function from<R extends ConditionName<S>>(draft: Draft): TriggerBuilder<S, R, unknown> {
    const set = <N extends ConditionName<S>>(fields: Draft): TriggerBuilder<S, N, unknown> =>
      from({ ...draft, ...fields });
    return {
      id: (id) => set({ id }),
      events: (...names) => set({ events: (draft.events ?? []).concat(...names) }),
      require: (...names) => set({ required: (draft.required ?? []).concat(names) }),
      conditions: (values) => set({ conditions: { ...draft.conditions, ...values } }),
      schedule: (schedule) => set({ schedule }),
      concurrency: (concurrency) => set({ concurrency }),
      concurrencyKey: (concurrencyKey) => set({ concurrencyKey }),
      scope: (scope) => set({ scope }),
      background: (background = true) => set({ background }),
      handle(handler) {
        const trigger = createTrigger({ ...draft, handler } as TriggerConfig<S>);
        return runtime ? runtime.addTrigger(trigger) : trigger;
      },
    };
  }

  return from({});
}

import { checkTrigger } from './check-config';
import type { Handler } from './handler';
import type { ConditionName, ConditionValue, EventName, EventOf, TriggerSchema } from './schema';

declare const ngDevMode: unknown;

/** When a run starts: in the microtask after the fire, or during it. */
export type Schedule = 'microtask' | 'sync';

/**
 * What a new run does about one in flight: abort it (`take-latest`), run beside it (`take-every`, `sync`),
 * give up (`exhaust`, `take-first`), wait (`queue`), wait in place of any that waits (`keep-latest`), or
 * take its result (`share`).
 */
export type Concurrency =
  | 'take-latest'
  | 'take-every'
  | 'take-first'
  | 'exhaust'
  | 'queue'
  | 'sync'
  | 'keep-latest'
  | 'share';

/** What `createTrigger` takes. */
export interface TriggerConfig<S extends TriggerSchema> {
  /** Unique in a runtime: another trigger with this id replaces this one. */
  readonly id: string;
  /** The events that start a run. */
  readonly events: readonly EventName<S>[];
  /** A run is skipped unless each of these is registered and neither `null` nor `undefined`. */
  readonly required?: readonly ConditionName<S>[];
  /** Values that the trigger holds itself, used while no getter is registered. */
  readonly conditions?: { readonly [K in ConditionName<S>]?: ConditionValue<S, K> | null };
  /** Default: `'microtask'`. */
  readonly schedule?: Schedule;
  /** Default: `'take-latest'`. */
  readonly concurrency?: Concurrency;
  /** Applies `concurrency` to each key apart, so that saving row 1 doesn't cancel row 2. */
  readonly concurrencyKey?: (event: EventOf<S>) => string | number;
  /** Runs the trigger once in each instance of the scope with this id. */
  readonly scope?: string;
  /** For polling and streams: nothing waits for these runs, neither `whenIdle()` nor Angular. */
  readonly background?: boolean;
  readonly handler: Handler<S>;
}

/** The definition of a rule. It is immutable and has no state, so many runtimes can share it. */
export interface Trigger<S extends TriggerSchema = TriggerSchema> {
  readonly id: string;
  readonly events: readonly string[];
  readonly required: readonly string[];
  readonly schedule: Schedule;
  readonly concurrency: Concurrency;
  /** `''` when it has none. */
  readonly scope: string;
  readonly background: boolean;
  /** Carries the schema's type. It has no value. */
  readonly ɵschema?: S;
}

/** A definition or a handle. */
export type TriggerRef<S extends TriggerSchema = TriggerSchema> =
  Trigger<S> | { readonly definition: Trigger<S> };

export function triggerOf(ref: TriggerRef): Trigger {
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkTrigger(ref);
  return 'definition' in ref ? ref.definition : ref;
}

export function idOf(ref: TriggerRef | string): string {
  return typeof ref === 'string' ? ref : triggerOf(ref).id;
}

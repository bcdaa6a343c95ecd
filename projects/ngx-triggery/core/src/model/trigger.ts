import type { Reactor } from './abortable';
import { checkTrigger } from './check-config';
import type { EventDefinition } from './event';
import type { Conditions, Handler } from './handler';
import type { Lane, Retry } from './rule-options';
import type {
  ActionName,
  ActionPayload,
  ConditionName,
  ConditionValue,
  EventName,
  EventOf,
  TriggerSchema,
} from './schema';

declare const ngDevMode: unknown;

/** When a run starts: in the microtask after the fire, or during it. */
export type Schedule = 'microtask' | 'sync';

/**
 * What a new run does about one in flight: wait (`queue`), wait in place of any that waits
 * (`keep-latest`), abort it (`take-latest`), run beside it (`take-every`), give up (`exhaust`), or take
 * its result (`share`).
 */
export type Concurrency =
  'queue' | 'keep-latest' | 'take-latest' | 'take-every' | 'exhaust' | 'share';

/** The fields that every form of trigger takes. */
export interface CommonConfig<Event, Values> {
  /** Unique in a runtime. */
  readonly id: string;
  /** Asked before `concurrency`, so an event that it turns down cancels nothing and waits for nothing. */
  readonly when?: (context: { readonly event: Event; readonly conditions: Values }) => boolean;
  /** What a new run does about one in flight. Default: `'queue'`, or with `background`, `'take-latest'`. */
  readonly concurrency?: Concurrency;
  /** Applies `concurrency` and timed calls to each key apart, so that row 1 doesn't hold up row 2. */
  readonly concurrencyKey?: (event: Event) => string | number;
  /** With `'queue'`: how many runs of one key may be in flight. Default: 1. */
  readonly limit?: number;
  /** A fire waits this many ms, and a newer one of its key replaces it. Then `concurrency` applies. */
  readonly debounce?: number;
  /** Calls the handler again after a failure: `backOff()` or `untilReachable()`. */
  readonly retry?: Retry;
  /** The runs of one key go one at a time with those of the lane's other rules. It needs `'queue'` or `'keep-latest'`. */
  readonly lane?: Lane;
  /** How many ms a run, or each attempt of it, may take. It then fails with an error named `TimeoutError`. */
  readonly timeout?: number;
  /** Default: `'microtask'`. */
  readonly schedule?: Schedule;
  /** Runs the trigger once in each instance of the scope with this id. */
  readonly scope?: string;
  /** For polling and streams: nothing waits for these runs, and they end with their page. */
  readonly background?: boolean;
  /** Takes the values of its status from the server's render to the browser's first. */
  readonly transfer?: boolean;
  /** The end of a session neither cancels its work nor resets its status. */
  readonly outlivesSession?: boolean;
}

/** What `createTrigger` takes. */
export interface TriggerConfig<S extends TriggerSchema> extends CommonConfig<
  EventOf<S>,
  Conditions<S>
> {
  /** The events that start a run. */
  readonly events: readonly EventName<S>[];
  /** The events that abort its runs, and drop its timed calls. */
  readonly cancelOn?: readonly (EventName<S> | EventDefinition<unknown>)[];
  /** Getters, which may `inject()`. They serve while nothing is registered. */
  readonly conditions?: {
    readonly [K in ConditionName<S>]?: () => ConditionValue<S, K> | null | undefined;
  };
  /** A run is skipped unless each of these conditions is neither `null` nor `undefined`. */
  readonly required?: readonly ConditionName<S>[];
  /** Functions, which may `inject()`. They serve while nothing is registered. */
  readonly actions?: { readonly [K in ActionName<S>]?: Reactor<ActionPayload<S, K>, unknown> };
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

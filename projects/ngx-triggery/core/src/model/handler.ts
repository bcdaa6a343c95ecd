// What a handler receives, in both forms of trigger.
import type { Check } from './check';
import type { EventDefinition } from './event';
import type {
  ActionName,
  ActionPayload,
  ConditionName,
  ConditionValue,
  EventOf,
  PayloadArgs,
  TriggerSchema,
} from './schema';

/** A call of an action. Await it for the action's result; there is no need to otherwise. */
export interface ActionCall<T> extends PromiseLike<T> {
  then<A = T, B = never>(
    onDone?: ((value: T) => A | PromiseLike<A>) | null,
    onFailure?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): ActionCall<A | B>;
  catch<B = never, E = unknown>(onFailure: (error: E) => B | PromiseLike<B>): ActionCall<T | B>;
  finally(onSettled: () => unknown): ActionCall<T>;
}

/** Options of `actions.debounce` and `actions.throttle`. */
export interface TimingOptions {
  /** Calls with different keys have different timers. Each `concurrencyKey` has its own already. */
  readonly key?: string | number;
  /** Whether a waiting call goes out when its owner leaves or the page is hidden. Default: unless the rule is `take-latest` or `background`. */
  readonly flush?: boolean;
  /** For a throttle: sends the last dropped call at the window's end. */
  readonly trailing?: boolean;
}

/** The ways to call an action later. `Calls` has a function for each action. */
export interface Timings<Calls> {
  /** Sends the last call, once `ms` have passed without another. */
  debounce(ms: number, options?: Omit<TimingOptions, 'trailing'>): Calls;
  /** Sends the first call and drops the others for `ms`. */
  throttle(ms: number, options?: TimingOptions): Calls;
  /** Sends each call after `ms`. */
  defer(ms: number): Calls;
}

/** Where a fire stands in a chain of fires. */
export interface Lineage {
  /** How many runs led to it, one after another. */
  readonly cascadeDepth: number;
  readonly parentRunId?: string;
  readonly parentTriggerId?: string;
}

/** Facts about a run. */
export interface RunMeta extends Lineage {
  readonly runId: string;
  readonly triggerId: string;
  /** `Date.now()` at the fire. */
  readonly scheduledAt: number;
  /** Unique to the fire and the rule, and the same in each attempt. A server can tell a repeat by it. */
  readonly idempotencyKey: string;
  /** In an outbox, who was signed in at the fire. Elsewhere it is empty. */
  readonly user: string;
}

/** A class, because TypeScript knows that a spread leaves out a class's getters. */
declare class LazyContext<Event, Values, Calls, Fire> {
  get event(): Event;
  /** Each is pulled from its owner when first read, and keeps that value for the run. */
  get conditions(): Values;
  /** A call never throws: await it for its result, or to catch its failure. */
  get actions(): Calls;
  /** Fires an event from this run's scope instance. An aborted run's fire is dropped. */
  get fire(): Fire;
  get check(): Check<Values>;
  get meta(): RunMeta;
  /** Tells the rule's status how far the run has come, from 0 to 1. */
  get progress(): (fraction: number) => void;
  /** Aborted when the run is. */
  get signal(): AbortSignal;
}

type FireEvent = <P>(event: EventDefinition<P>, ...payload: PayloadArgs<NoInfer<P>>) => void;

/** Its parts are made when first read: destructure it, don't spread it. */
export type Context<Event, Values, Calls, Fire = FireEvent> = LazyContext<
  Event,
  Values,
  Calls,
  Fire
>;

/** A schema's conditions. One that nobody gives is `undefined`. */
export type Conditions<S extends TriggerSchema> = {
  readonly [K in ConditionName<S>]?: ConditionValue<S, K>;
};

type SchemaCalls<S extends TriggerSchema, T> = {
  readonly [K in ActionName<S>]: (...payload: PayloadArgs<ActionPayload<S, K>>) => T;
};

/** A schema's actions. One that is neither declared nor registered is `undefined`. */
export type Actions<S extends TriggerSchema> = Partial<SchemaCalls<S, ActionCall<unknown>>> &
  Timings<SchemaCalls<S, void>>;

/** What the handler of `createTrigger` receives. */
export type HandlerContext<S extends TriggerSchema> = Context<
  EventOf<S>,
  Conditions<S>,
  Actions<S>,
  FireEvent & ((name: string, payload?: unknown) => void)
>;

/** The body of a rule. Its run is in flight until the promise or Observable that it returns ends. */
export type Handler<S extends TriggerSchema> = (context: HandlerContext<S>) => unknown;

// The types of `defineTrigger`. All are worked out from its config.
import type { Observable } from 'rxjs';
import type { Abortable } from './abortable';
import type { DebounceOptions, ThrottleOptions } from './actions';
import type { Check } from './check';
import type { EventDefinition, Heard } from './event';
import type { RunMeta } from './handler';
import type { PayloadArgs } from './schema';
import type { Concurrency, Schedule } from './trigger';
import type { Typed } from './typed';

/** The `conditions` of a config: getters, and types for those that something else must give. */
export type ConditionPorts = Record<string, (() => unknown) | Typed<unknown>>;

type ActionFunction = (payload: never) => unknown;

/** The `actions` of a config: functions, and types for those that something else must perform. */
export type ActionPorts = Record<
  string,
  ActionFunction | Abortable<ActionFunction> | Typed<ActionFunction>
> & { readonly [Taken in 'debounce' | 'throttle' | 'defer' | 'queue']?: never };

/** What a value comes to: itself, its promise's value or its Observable's last. */
export type Settled<T> = T extends Observable<infer Value> ? Value : Awaited<T>;

type ValueOf<Port> = Port extends Typed<infer T> ? T : Port extends () => infer T ? T : never;
type FunctionOf<Port> = Port extends Typed<infer F> | Abortable<infer F> ? F : Port;
type ArgumentsOf<Port> = FunctionOf<Port> extends (...args: infer A) => unknown ? A : never;
type PayloadOf<Port> = ArgumentsOf<Port> extends [] ? void : ArgumentsOf<Port>[0];
type ResultOf<Port> = FunctionOf<Port> extends (...args: never) => infer R ? Settled<R> : never;

/** What an owner may return for a result. */
type Answer<T> = [T] extends [void] ? unknown : T | PromiseLike<T> | Observable<T>;

/** The values of some conditions. A `typed` one may be absent, unless it is among the required. */
export type ConditionValues<C, Required = never> = {
  readonly [K in keyof C]: K extends Required
    ? NonNullable<ValueOf<C[K]>>
    : ValueOf<C[K]> | (C[K] extends Typed<unknown> ? undefined : never);
};

/** A call of an action. Await it for the action's result; there is no need to otherwise. */
export interface ActionCall<T> extends PromiseLike<T> {
  then<A = T, B = never>(
    onDone?: ((value: T) => A | PromiseLike<A>) | null,
    onFailure?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): ActionCall<A | B>;
  catch<B = never, E = unknown>(onFailure: (error: E) => B | PromiseLike<B>): ActionCall<T | B>;
  finally(onSettled: () => void): ActionCall<T>;
}

type Calls<A> = {
  readonly [K in keyof A]: (...payload: ArgumentsOf<A[K]>) => ActionCall<ResultOf<A[K]>>;
};
type TimedCalls<A> = { readonly [K in keyof A]: (...payload: ArgumentsOf<A[K]>) => void };

/** A handler's actions. A call never throws: await it for its result, or to catch its failure. */
export type DefinedActions<A> = Calls<A> & {
  /** Sends the last call, once `ms` have passed without another. */
  debounce(ms: number, options?: DebounceOptions): TimedCalls<A>;
  /** Sends the first call and drops the others for `ms`. */
  throttle(ms: number, options?: ThrottleOptions): TimedCalls<A>;
  /** Sends each call after `ms`. */
  defer(ms: number): TimedCalls<A>;
  /** Sends the calls of an action one at a time, in order. */
  readonly queue: Calls<A>;
};

/** What the handler of `defineTrigger` receives. Its parts are made when first read: destructure it, don't spread it. */
export type TriggerContext<E, C, A, Required = never> = DefinedContext<E, C, A, Required>;

/** A class, because TypeScript knows that a spread leaves out a class's getters. */
declare class DefinedContext<E, C, A, Required> {
  get event(): Heard<E>;
  /** Each is pulled from its owner when first read, and keeps that value for the run. */
  get conditions(): ConditionValues<C, Required>;
  get actions(): DefinedActions<A>;
  /** Fires an event from this run's scope instance. An aborted run's fire is dropped. */
  get fire(): <P>(event: EventDefinition<P>, ...payload: PayloadArgs<NoInfer<P>>) => void;
  get check(): Check<ConditionValues<C, Required>>;
  get meta(): RunMeta;
  /** Aborted when the run is superseded, is cancelled or times out, or when its trigger ends. */
  get signal(): AbortSignal;
}

/** What `defineTrigger` takes. */
export interface DefinedConfig<E, C, A, Required, Result, Cancel = EventDefinition<unknown>> {
  /** Unique in a runtime: another trigger with this id replaces this one. */
  readonly id: string;
  /** The events that start a run. */
  readonly events: readonly E[];
  /** The events that abort its runs, and drop its timed and queued calls. */
  readonly cancelOn?: readonly Cancel[];
  /** What it reads: a getter, which may `inject()`, or `typed<T>()` for one that `injectCondition` gives. */
  readonly conditions?: C;
  /** A run is skipped unless each of these conditions is neither `null` nor `undefined`. */
  readonly required?: readonly Required[];
  /** What it does: a function, which may `inject()`, or `typed<(payload: P) => R>()` for one that `injectAction` gives. */
  readonly actions?: A;
  /** Asked before `concurrency`, so an event that it turns down cancels nothing and waits for nothing. */
  readonly when?: (context: {
    readonly event: Heard<E>;
    readonly conditions: ConditionValues<C, Required>;
  }) => boolean;
  /** What a new run does about one in flight. Default: `'take-latest'`. */
  readonly concurrency?: Concurrency;
  /** Applies `concurrency` to each key apart, so that saving row 1 doesn't cancel row 2. */
  readonly concurrencyKey?: (event: Heard<E>) => string | number;
  /** With `'queue'`: how many runs of one key may be in flight. Default: 1. */
  readonly limit?: number;
  /** How many ms a run may take. It then fails with an error named `TimeoutError`. */
  readonly timeout?: number;
  /** Default: `'microtask'`. */
  readonly schedule?: Schedule;
  /** Runs the trigger once in each instance of the scope with this id. */
  readonly scope?: string;
  /** For polling and streams: nothing waits for these runs, neither `whenIdle()` nor Angular. */
  readonly background?: boolean;
  /** What it returns, resolves to or last emits is the run's result. */
  readonly handler: (context: TriggerContext<E, C, A, Required>) => Result;
  /** For this package's other entry points: called in the injection context of each runtime that adds it. */
  readonly ɵsetUp?: () => void;
}

/** The schema of a trigger that `defineTrigger` made. It is what lets every helper take both forms. */
export interface DefinedSchema<E, C, A, Result> {
  readonly events: { [One in Heard<E> as One['name'] & string]: One['payload'] };
  readonly conditions: { [K in keyof C]: ValueOf<C[K]> };
  readonly actions: {
    [K in keyof A as Exclude<K, 'debounce' | 'throttle' | 'defer' | 'queue'>]: PayloadOf<A[K]>;
  };
  readonly ɵreturns: { [K in keyof A]: Answer<ResultOf<A[K]>> };
  readonly ɵresult: Settled<Result>;
}

// The types of `defineTrigger`. All are worked out from its config.
import type { Observable } from 'rxjs';
import type { EventDefinition, Heard } from './event';
import type { ActionCall, Context, Timings } from './handler';
import type { CommonConfig, Concurrency } from './trigger';
import type { Typed } from './typed';

/** The `conditions` of a config: getters, and types for those that something else must give. */
export type ConditionPorts = Record<string, (() => unknown) | Typed<unknown>>;

type ActionFunction = (payload: never) => unknown;

/** The `actions` of a config: functions, and types for those that something else must perform. */
export type ActionPorts = Record<string, ActionFunction | Typed<ActionFunction>> & {
  readonly [Taken in 'debounce' | 'throttle' | 'defer']?: never;
};

/** What a value comes to: itself, its promise's value or its Observable's last. */
export type Settled<T> = Last<Awaited<T>>;
type Last<T> = T extends Observable<infer Value> ? Value : T;

type ValueOf<Port> = Port extends Typed<infer T> ? T : Port extends () => infer T ? T : never;
type FunctionOf<Port> = Port extends Typed<infer F> ? F : Port;
type ArgumentsOf<Port> = FunctionOf<Port> extends (...args: infer A) => unknown ? A : never;
type PayloadOf<Port> = ArgumentsOf<Port> extends [] ? void : ArgumentsOf<Port>[0];
type ReturnOf<Port> = FunctionOf<Port> extends (...args: never) => infer R ? R : never;
type ResultOf<Port> = Settled<ReturnOf<Port>>;

/** What an owner may return for a result. */
type Answer<T> = [T] extends [void] ? unknown : T | Observable<T> | PromiseLike<T | Observable<T>>;

/** The values of some conditions. A `typed` one may be absent, unless it is among the required. */
export type ConditionValues<C, Required = never> = {
  readonly [K in keyof C]: K extends Required
    ? NonNullable<ValueOf<C[K]>>
    : ValueOf<C[K]> | (C[K] extends Typed<unknown> ? undefined : never);
};

type Calls<A> = {
  readonly [K in keyof A]: (...payload: ArgumentsOf<A[K]>) => ActionCall<ResultOf<A[K]>>;
};
type TimedCalls<A> = { readonly [K in keyof A]: (...payload: ArgumentsOf<A[K]>) => void };

type DefinedActions<A> = Calls<A> & Timings<TimedCalls<A>>;

/** What the handler of `defineTrigger` receives. */
export type TriggerContext<E, C, A, Required = never> = Context<
  Heard<E>,
  ConditionValues<C, Required>,
  DefinedActions<A>
>;

/** What `defineTrigger` takes. */
export interface DefinedConfig<E, C, A, Required, Result> extends CommonConfig<
  Heard<E>,
  ConditionValues<C, Required>
> {
  /** The events that start a run. */
  readonly events: readonly E[];
  /** The events that abort its runs, and drop its timed calls. */
  readonly cancelOn?: readonly EventDefinition<unknown>[];
  /** What it reads: a getter, which may `inject()`, or `typed<T>()` for one that `injectCondition` gives. */
  readonly conditions?: C;
  /** A run is skipped unless each of these conditions is neither `null` nor `undefined`. */
  readonly required?: readonly Required[];
  /** What it does: a function, which may `inject()`, or `typed<(payload: P) => R>()` for one that `injectAction` gives. */
  readonly actions?: A;
  /** What it returns, resolves to or last emits is the run's result. */
  readonly handler: (context: TriggerContext<E, C, A, NoInfer<Required>>) => Result;
}

/** Neither `any` nor a returned call counts: the call is as slow as its action, which is judged itself. */
type AsyncPart<T> = [0] extends [1 & T]
  ? never
  : | Extract<T, Promise<unknown> | Observable<unknown>>
    | Extract<Exclude<T, ActionCall<unknown>>, PromiseLike<unknown>>;

type AsyncWork<A, Result> =
  AsyncPart<Result> | { [K in keyof A]: AsyncPart<ReturnOf<A[K]>> }[keyof A];

/**
 * Asks for `concurrency` if the handler or an action gives a promise or an Observable. The test is a
 * property's type, which the compiler works out late enough for an action that is written as a method.
 */
export type NamesPolicy<A, Result> =
  | { readonly concurrency: Concurrency }
  | {
      readonly events: NoInfer<
        [AsyncWork<A, Result>] extends [never]
          ? unknown
          : 'This rule has async work, so give it a concurrency'
      >;
    };

/** The schema of a trigger that `defineTrigger` made. It is what lets every helper take both forms. */
export interface DefinedSchema<E, C, A, Result> {
  readonly events: { [One in Heard<E> as One['name'] & string]: One['payload'] };
  readonly conditions: { [K in keyof C]: ValueOf<C[K]> };
  readonly actions: {
    [K in keyof A as Exclude<K, 'debounce' | 'throttle' | 'defer'>]: PayloadOf<A[K]>;
  };
  readonly ɵreturns: { [K in keyof A]: Answer<ResultOf<A[K]>> };
  readonly ɵresult: Settled<Result>;
}

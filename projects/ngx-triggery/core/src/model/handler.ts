import type { Observable } from 'rxjs';
import type { Actions } from './actions';
import type { Check } from './check';
import type { ConditionName, ConditionValue, EventOf, TriggerSchema } from './schema';

/** A handler's conditions. One that nobody gives is `undefined`, unless it is among the required `R`. */
export type Conditions<S extends TriggerSchema, R extends ConditionName<S> = never> = {
  readonly [K in Exclude<ConditionName<S>, R>]?: ConditionValue<S, K>;
} & { readonly [K in R]: NonNullable<ConditionValue<S, K>> };

/** The body of a rule. Its run is in flight until the promise or Observable that it returns ends. */
export type Handler<S extends TriggerSchema, R extends ConditionName<S> = never> = (
  context: HandlerContext<S, R>,
) => void | PromiseLike<void> | Observable<unknown>;

/** Where a fire stands in a chain of fires. */
export interface Lineage {
  /** 0 unless a handler or its reactor was on the stack. */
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
}

/** What a handler receives. Its parts are made when first read: destructure it, don't spread it. */
export type HandlerContext<
  S extends TriggerSchema,
  R extends ConditionName<S> = never,
> = LazyContext<S, R>;

/** A class, because TypeScript knows that a spread leaves out a class's getters. */
declare class LazyContext<S extends TriggerSchema, R extends ConditionName<S>> {
  get event(): EventOf<S>;
  /** Each is pulled from its owner when first read, and keeps that value for the run. */
  get conditions(): Conditions<S, R>;
  get actions(): Actions<S>;
  get check(): Check<NonNullable<S['conditions']>>;
  get meta(): RunMeta;
  /** Aborted when the run is superseded, or its trigger, scope instance or runtime ends. */
  get signal(): AbortSignal;
}

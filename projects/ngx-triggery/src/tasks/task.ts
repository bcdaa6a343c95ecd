import type {
  EventDefinition,
  PayloadArgs,
  RunResult,
  TriggerContext,
  ɵCommonConfig,
  Concurrency,
} from 'ngx-triggery/core';
import type { HelperOptions } from '../helpers/binding';
import type { Key, TriggerStatus } from '../status/status';

/** What a task's handler gets beside its payload. Its parts are made when first read: destructure it. */
export type TaskContext = Pick<
  TriggerContext<never, never, never>,
  'signal' | 'fire' | 'progress' | 'meta'
>;

type RuleOptions<P> = ɵCommonConfig<{ readonly name: string; readonly payload: P }, unknown>;

/** What `injectTask` takes: a trigger's options, for one caller and one piece of work. */
export interface TaskOptions<P>
  extends
    Omit<RuleOptions<NoInfer<P>>, 'id' | 'concurrency' | 'concurrencyKey' | 'scope'>,
    HelperOptions {
  /** What a call does while an earlier one of its key is in flight. */
  readonly concurrency: Concurrency;
  /** Its name in the devtools and in reports. With `transfer` it is needed, and must be unique. */
  readonly id?: string;
  /** Applies `concurrency` to each key apart, and lets its status tell of each. */
  readonly key?: (payload: P) => Key;
  /** Events whose payloads run it too. */
  readonly events?: readonly EventDefinition<[P] extends [void] ? unknown : NoInfer<P>>[];
  /** The events that abort its runs. */
  readonly cancelOn?: readonly EventDefinition<unknown>[];
}

/** A function that starts some work, and the status of that work. */
export interface Task<P = void, Result = unknown> extends TriggerStatus<Result, P> {
  /** Starts it now, if its policy lets it. It never throws. */
  (...payload: PayloadArgs<P>): void;
  /** Starts it, and gives what came of that. It never rejects. */
  readonly result: (...payload: PayloadArgs<P>) => Promise<RunResult<Result>>;
}

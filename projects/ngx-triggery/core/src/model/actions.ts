import type { ActionName, ActionPayload, PayloadArgs, TriggerSchema } from './schema';

/** One function for each action of a schema, returning `T`. */
export type ActionCalls<S extends TriggerSchema, T> = {
  readonly [K in ActionName<S>]: (...payload: PayloadArgs<ActionPayload<S, K>>) => T;
};

/** Options of `actions.debounce`. */
export interface DebounceOptions {
  /** Calls with different keys have different timers. */
  readonly key?: string | number;
  /** Sends a pending call just before its reactor or scope leaves. */
  readonly flush?: boolean;
}

/** Options of `actions.throttle`. */
export interface ThrottleOptions {
  /** Calls with different keys have different windows. */
  readonly key?: string | number;
  /** Sends the last dropped call at the window's end. */
  readonly trailing?: boolean;
}

/**
 * A handler's actions. One with no reactor is `undefined`. A call never throws; await it to wait
 * for an async reactor, or to learn that it failed.
 */
export type Actions<S extends TriggerSchema> = Partial<ActionCalls<S, void | PromiseLike<void>>> & {
  /** Sends the last call, once `ms` have passed without another. */
  debounce(ms: number, options?: DebounceOptions): ActionCalls<S, void>;
  /** Sends the first call and drops the others for `ms`. */
  throttle(ms: number, options?: ThrottleOptions): ActionCalls<S, void>;
  /** Sends each call after `ms`. */
  defer(ms: number): ActionCalls<S, void>;
  /** Sends the calls of an action one at a time, in order. */
  readonly queue: ActionCalls<S, void | PromiseLike<void>>;
};

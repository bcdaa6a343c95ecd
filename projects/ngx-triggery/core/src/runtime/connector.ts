import type { EventDefinition } from '../model/event';
import type { Outcome } from '../model/outcome';
import type {
  ActionName,
  ActionPayload,
  Returning,
  Returns,
  ConditionName,
  ConditionValue,
  PayloadArgs,
  TriggerSchema,
  UnknownSchema,
} from '../model/schema';
import type { TriggerRef } from '../model/trigger';

/** Ends a registration. */
export interface RegistrationToken {
  /** Calling it again does nothing. */
  readonly unregister: () => void;
}

/** Options of every registration. */
export interface RegistrationOptions {
  /**
   * The scope id to register for. Inside an instance with that id, it means that instance; elsewhere
   * it makes a default for every instance. `''` reaches an unscoped trigger from inside a scope.
   */
  readonly scope?: string;
}

/** Options of an action's owner or listener. */
export interface ReactorOptions extends RegistrationOptions {
  /**
   * Unsubscribes from the Observable that it returns when the run aborts, the reactor leaves, or
   * the next timed call of that action and key arrives.
   */
  readonly abortable?: boolean;
}

/** Firing and registering, as a runtime and a scope instance both offer them. */
export interface Connector {
  /**
   * Fires an event. Its runs start in the next microtask, unless their schedule is `'sync'`.
   * It never throws, and the result never rejects: it gives the outcome once the runs have ended.
   */
  fire<P>(event: EventDefinition<P>, ...payload: PayloadArgs<NoInfer<P>>): PromiseLike<Outcome>;
  /** Fires an event by its name. Its payload isn't checked. */
  fire(name: string, payload?: unknown): PromiseLike<Outcome>;
  /** Fires an event and starts its runs now. */
  fireSync<P>(event: EventDefinition<P>, ...payload: PayloadArgs<NoInfer<P>>): PromiseLike<Outcome>;
  /** Fires an event by its name, and starts its runs now. */
  fireSync(name: string, payload?: unknown): PromiseLike<Outcome>;
  /** Gives a condition. `getter` is called only when a run reads it. */
  registerCondition<
    S extends TriggerSchema = UnknownSchema,
    K extends ConditionName<S> = ConditionName<S>,
  >(
    trigger: TriggerRef<S> | string,
    name: K,
    getter: () => NoInfer<ConditionValue<S, K>> | null | undefined,
    options?: RegistrationOptions,
  ): RegistrationToken;
  /** Makes `reactor` the action's owner, until it leaves or another registers. */
  registerAction<
    S extends TriggerSchema = UnknownSchema,
    K extends ActionName<S> = ActionName<S>,
    R extends Returns = Returns,
  >(
    trigger: TriggerRef<Returning<S, R>> | string,
    name: K,
    reactor: (payload: NoInfer<ActionPayload<S, K>>) => NoInfer<R[K]>,
    options?: ReactorOptions,
  ): RegistrationToken;
  /** Adds a listener, which is called after the action's owner. */
  subscribeAction<
    S extends TriggerSchema = UnknownSchema,
    K extends ActionName<S> = ActionName<S>,
    R extends Returns = Returns,
  >(
    trigger: TriggerRef<Returning<S, R>> | string,
    name: K,
    listener: (payload: NoInfer<ActionPayload<S, K>>) => unknown,
    options?: ReactorOptions,
  ): RegistrationToken;
}

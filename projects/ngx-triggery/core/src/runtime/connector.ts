import type { Engine } from '../engine/engine';
import type { Outcome } from '../engine/fire';
import { Registration, type PortRequest, type RegistrationToken } from '../engine/registration';
import type { Rule } from '../engine/rule';
import type { Scope } from '../engine/scope';
import type {
  ActionName,
  ActionPayload,
  ConditionName,
  ConditionValue,
  TriggerSchema,
  UnknownSchema,
} from '../trigger/schema';
import type { TriggerRef } from '../trigger/trigger';
import { warnUnknownId } from '../warnings';

declare const ngDevMode: unknown;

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
  fire(name: string, payload?: unknown): PromiseLike<Outcome>;
  /** Fires an event and starts its runs now. */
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
  registerAction<S extends TriggerSchema = UnknownSchema, K extends ActionName<S> = ActionName<S>>(
    trigger: TriggerRef<S> | string,
    name: K,
    reactor: (payload: NoInfer<ActionPayload<S, K>>) => unknown,
    options?: ReactorOptions,
  ): RegistrationToken;
  /** Adds a listener, which is called after the action's owner. */
  subscribeAction<S extends TriggerSchema = UnknownSchema, K extends ActionName<S> = ActionName<S>>(
    trigger: TriggerRef<S> | string,
    name: K,
    listener: (payload: NoInfer<ActionPayload<S, K>>) => unknown,
    options?: ReactorOptions,
  ): RegistrationToken;
}

/** The place that fires and registrations are made from: outside all scopes, or inside one. */
export interface Place {
  fire(name: string, payload: unknown, sync: boolean): PromiseLike<Outcome>;
  register(rule: Rule, request: PortRequest): RegistrationToken;
}

export function placeIn(engine: Engine, scope?: Scope): Place {
  return {
    fire: (name, payload, sync) => engine.fire(name, payload, scope, sync),
    register: (rule, request) => new Registration(rule, request, scope),
  };
}

export function createConnector(engine: Engine, place: Place): Connector {
  const registrar =
    (kind: PortRequest['kind']) =>
    (
      trigger: TriggerRef | string,
      name: string,
      callback: PortRequest['callback'],
      { scope, abortable }: ReactorOptions = {},
    ): RegistrationToken => {
      const rule = findRule(engine, trigger);
      const token = rule && place.register(rule, { kind, name, callback, scope, abortable });
      return { unregister: () => token?.unregister() };
    };
  return {
    fire: (name, payload) => place.fire(name, payload, false),
    fireSync: (name, payload) => place.fire(name, payload, true),
    registerCondition: registrar('condition'),
    registerAction: registrar('action'),
    subscribeAction: registrar('listener'),
  };
}

/** The rule to register with: a definition is added if absent, and an id must be known. */
export function findRule(engine: Engine, trigger: TriggerRef | string): Rule | undefined {
  if (typeof trigger !== 'string') return engine.ruleFor(trigger);
  const rule = engine.rules.get(trigger);
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !rule && !engine.disposed) {
    warnUnknownId(trigger);
  }
  return rule;
}

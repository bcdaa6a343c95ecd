import type { PortKind } from '../kernel/definition';
import type { Engine } from '../kernel/engine';
import { ask, type Fire } from '../kernel/fire';
import { Registration, type PortRequest } from '../kernel/ports';
import type { Rule } from '../kernel/rule';
import type { Run } from '../kernel/run';
import type { Scope } from '../kernel/scope';
import type { Reactor } from '../model/abortable';
import type { EventDefinition, EventRef } from '../model/event';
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
import { idOf, type TriggerRef } from '../model/trigger';
import { warn } from '../util/warn';

declare const ngDevMode: unknown;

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
    reactor: NoInfer<Reactor<ActionPayload<S, K>, R[K]>>,
    options?: RegistrationOptions,
  ): RegistrationToken;
}

/** Where fires and registrations are made from: outside all scopes, inside one, or at a component. */
export interface Standpoint {
  fire(event: EventRef, payload: unknown, sync: boolean): PromiseLike<Outcome>;
  register(rule: Rule, request: PortRequest): RegistrationToken;
}

/** The outcome of a fire. Its promise is made only if it is awaited. */
class Outcoming implements PromiseLike<Outcome> {
  readonly #engine: Engine;
  readonly #fire: Fire;
  readonly #asker: Run | undefined;

  constructor(engine: Engine, fire: Fire) {
    this.#engine = engine;
    this.#fire = fire;
    this.#asker = engine.currentRun;
  }

  then<A = Outcome, B = never>(
    onSettled?: ((outcome: Outcome) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): PromiseLike<A | B> {
    const asker = this.#asker;
    // As in `() => runtime.fire('poll')`, where it is returned: a run can't wait for its own successor.
    const isOwn = asker && asker === this.#engine.currentRun && onError;
    if (isOwn && asker.trigger.events.includes(this.#fire.event.name)) {
      return Promise.resolve(onSettled?.('skipped') as A);
    }
    const outcome = ask(
      this.#engine,
      (then) => then(this.#fire),
      (result) => result.outcome,
      undefined,
      asker,
    );
    return outcome.then(onSettled, onError);
  }
}

export function standpointIn(engine: Engine, scope?: Scope): Standpoint {
  const now = { scope, sync: true };
  const later = { scope, sync: false };
  return {
    fire: (event, payload, sync) =>
      new Outcoming(engine, engine.fire(event, payload, sync ? now : later)),
    register(rule, request) {
      const registration = new Registration(rule, request, scope);
      // A default that is registered from inside an instance ends with it too.
      registration.teardown.add(scope?.whenGone(() => registration.leave()));
      return { unregister: () => registration.withdraw() };
    },
  };
}

export function connectorAt(engine: Engine, standpoint: Standpoint): Connector {
  const registrar =
    (kind: PortKind) =>
    (ref: TriggerRef | string, name: string, callback: unknown, options?: RegistrationOptions) =>
      register(engine, ref, { kind, name, callback, scope: options?.scope }, standpoint);
  return {
    fire: (event: EventRef, payload?: unknown) => standpoint.fire(event, payload, false),
    fireSync: (event: EventRef, payload?: unknown) => standpoint.fire(event, payload, true),
    registerCondition: registrar('condition'),
    registerAction: registrar('action'),
  };
}

export function register(
  engine: Engine,
  ref: TriggerRef | string,
  request: PortRequest,
  standpoint = standpointIn(engine),
): RegistrationToken {
  const rule = findRule(engine, ref);
  return rule ? standpoint.register(rule, request) : { unregister: () => undefined };
}

/** The rule of a known id, or of a definition. One that this has to add stays until the runtime ends. */
export function findRule(engine: Engine, ref: TriggerRef | string): Rule | undefined {
  const present = engine.rules.get(idOf(ref));
  const wasListening = present?.isListening;
  if (typeof ref !== 'string') {
    const rule = engine.use(ref);
    if (!wasListening) rule.hold();
    return rule;
  }
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !wasListening && !engine.isDisposed) {
    warn(
      `No trigger has the id "${ref}", so this registration is ignored. ` +
        'Add the trigger first, or pass its definition in place of the id.',
    );
  }
  return wasListening ? present : undefined;
}

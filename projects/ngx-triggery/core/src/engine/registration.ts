import { invalid } from '../errors';
import { warnAboutRegistration } from '../warnings';
import type { AsyncResult } from './async-result';
import type { Instance } from './instance';
import type { Link } from './list';
import type { Rule } from './rule';
import type { Scope } from './scope';

declare const ngDevMode: unknown;

/** Ends a registration. */
export interface RegistrationToken {
  /** Calling it again does nothing. */
  readonly unregister: () => void;
}

/** What to register. */
export interface PortRequest {
  readonly kind: 'condition' | 'action' | 'listener';
  readonly name: string;
  readonly callback: (payload: never) => unknown;
  /** The scope id that the user asked for. */
  readonly scope?: string;
  readonly abortable?: boolean;
  /** A mock outranks every owner, in every scope instance. */
  readonly isMock?: boolean;
}

/** A getter, an action's owner or a listener, from its registering until it leaves. */
export class Registration implements Link<Registration> {
  previous: Registration | undefined;
  next: Registration | undefined;
  readonly instance: Instance;
  readonly kind: PortRequest['kind'];
  readonly name: string;
  readonly callback: (payload?: unknown) => unknown;
  readonly scopeId: string;
  declare readonly abortable?: true;
  declare readonly isMock?: true;
  /** On the engine's clock. `leftAt` is 0 while it is here. */
  readonly cameAt: number;
  leftAt = 0;
  /** What this reactor has returned that has yet to settle. */
  declare inFlight?: Set<AsyncResult>;
  declare onLeave?: () => void;

  /** @param from The scope instance that the registration is made in. */
  constructor(rule: Rule, request: PortRequest, from?: Scope) {
    const { kind, name, callback } = request;
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && typeof callback !== 'function') {
      throw invalid(`${kind} "${name}"`, callback, 'Pass a function.');
    }
    const scope = from?.select(request.scope);
    this.instance = scope?.instanceOf(rule) ?? rule.base;
    this.kind = kind;
    this.name = name;
    this.callback = callback as (payload?: unknown) => unknown;
    this.scopeId = scope?.id ?? request.scope ?? '';
    if (request.abortable) this.abortable = true;
    if (request.isMock) this.isMock = true;
    this.cameAt = ++rule.engine.clock;

    if (this.instance.closed === 'disposed') {
      this.leftAt = this.cameAt;
      return;
    }
    if (typeof ngDevMode === 'undefined' || ngDevMode) warnAboutRegistration(this);
    this.instance.registrations.add(this);
    for (const instance of this.instance.served) instance.forgetPorts();
  }

  /** False when it was made in another scope than its trigger's. */
  get applies(): boolean {
    return this.isMock || this.scopeId === this.instance.rule.definition.scope;
  }

  /** Starts the runs that would find it gone if it left now. */
  startDependentRuns(): void {
    const { rule } = this.instance;
    rule.engine.router.catchUp(rule);
    // Runs that queue behind this reactor's own work can't wait for their turn.
    if (this.inFlight?.size) for (const served of this.instance.served) served.startWaiting();
  }

  unregister(): void {
    const { instance } = this;
    if (this.kind !== 'condition') {
      for (const served of instance.served) served.later?.timers.flush(this);
    }
    if (this.leftAt) return;
    this.leftAt = ++instance.rule.engine.clock;
    instance.registrations.remove(this);
    for (const served of instance.served) served.forgetPorts();
    this.inFlight?.forEach((result) => result.cancel());
    this.onLeave?.();
  }
}

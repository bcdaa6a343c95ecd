import { DestroyRef, inject, Injector } from '@angular/core';
import {
  ɵattempt,
  ɵRegistration,
  type Outcome,
  type RegistrationOptions,
  type RegistrationToken,
  type TriggerRef,
  type ɵPortRequest,
  type ɵRule,
} from 'ngx-triggery/core';
import { checkInjectionContext } from '../dev-messages';
import { ENGINE, type AngularEngine } from '../runtime/angular-engine';
import { isDestroyed } from '../runtime/is-destroyed';
import type { Port, ScopeSite } from '../scopes/scope-site';
import { siteFor } from '../scopes/scope-token';

declare const ngDevMode: unknown;

/** The last argument of every helper. */
export interface HelperOptions extends RegistrationOptions {
  /** For a call outside an injection context. The helper ends when this injector is destroyed. */
  readonly injector?: Injector;
}

export function injectorFor(helper: string, options: HelperOptions | undefined): Injector {
  if (options?.injector) return options.injector;
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkInjectionContext(helper);
  return inject(Injector);
}

/** What every helper and directive is built on: one owner's use of one trigger, with at most one port. */
export class Connection {
  readonly injector: Injector;
  readonly engine: AngularEngine;
  readonly rule: ɵRule;
  closed = false;
  /** Ends what the helper subscribed to. */
  declare onClose?: () => void;
  readonly #site: ScopeSite | undefined;
  declare private readonly scopeId?: string;
  readonly #destroyRef: DestroyRef;
  #stopAwaitingDestroy: (() => void) | undefined;
  #port: Port | undefined;

  /**
   * @param helper The name to blame when there is no injection context.
   * @param passive It will have no port and no source, and only keeps the trigger alive.
   */
  constructor(
    helper: string,
    trigger: TriggerRef,
    options: HelperOptions | undefined,
    passive = false,
  ) {
    this.injector = injectorFor(helper, options);
    this.engine = this.injector.get(ENGINE).configure();
    // Before the callback below, so that a scope ends while its component's ports are still there.
    this.#site = siteFor(this.engine, this.injector);
    if (options?.scope !== undefined) this.scopeId = options.scope;
    this.#destroyRef = this.injector.get(DestroyRef);
    this.rule = this.engine.ruleFor(trigger);
    // A guard calls its helpers at each navigation, on an injector that lives on. One hold is enough.
    if (passive && this.#destroyRef === (this.injector as object)) {
      if (this.rule.heldBy?.has(this.injector)) return;
      (this.rule.heldBy ??= new WeakSet()).add(this.injector);
    }
    this.#stopAwaitingDestroy = this.#destroyRef.onDestroy(() => {
      this.#stopAwaitingDestroy = undefined;
      this.leave();
    });
    this.rule.holders++;
  }

  /** True from the start of the owner's destruction, before this connection is closed. */
  get isOwnerDestroyed(): boolean {
    return isDestroyed(this.#destroyRef);
  }

  /** What a helper returns. Unregistering by hand takes effect at once, with no last word. */
  get token(): RegistrationToken {
    return { unregister: () => this.#close() };
  }

  /** Fires from the owner's scope. It still works once the owner is destroyed. */
  fire(name: string, payload: unknown, sync: boolean): PromiseLike<Outcome> {
    return this.#site
      ? this.#site.fire(name, payload, sync, this.scopeId)
      : this.engine.fire(name, payload, undefined, sync);
  }

  register(request: Omit<ɵPortRequest, 'scope'>): void {
    if (this.closed) return;
    const scoped = { ...request, scope: this.scopeId };
    this.#port = this.#site?.register(this.rule, scoped) ?? new ɵRegistration(this.rule, scoped);
  }

  /** Reports an error of the helper's source. */
  report(error: unknown): void {
    this.engine.report(error, { source: 'source', triggerId: this.rule.definition.id });
  }

  /** One bad message or teardown must not end a source, nor break whatever called it. */
  guard(step: () => void): void {
    ɵattempt(step, (error) => this.report(error));
  }

  /** The owner is going: the trigger's waiting runs start, and then its port leaves. */
  leave(): void {
    this.engine.lastWord(() => {
      if (!this.closed) this.#port?.startDependentRuns();
      this.#close();
    });
  }

  #close(): void {
    if (this.closed) return;
    this.closed = true;
    if (!this.isOwnerDestroyed) this.#stopAwaitingDestroy?.();
    this.#port?.unregister();
    this.onClose?.();
    this.engine.release(this.rule);
  }
}

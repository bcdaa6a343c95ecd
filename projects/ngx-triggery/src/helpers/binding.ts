import { inject, Injector, untracked } from '@angular/core';
import type {
  RegistrationOptions,
  RegistrationToken,
  TriggerRef,
  ɵAddedTrigger,
  ɵEventRef,
  ɵOwner,
  ɵPortRequest,
  ɵTriggerUse,
} from 'ngx-triggery/core';
import { checkInjectionContext } from '../dev-messages';
import { ENGINE_REF, type EngineRef } from '../runtime/engine-ref';
import { siteFor, type Fired, type Site } from '../scopes/scope-token';

declare const ngDevMode: unknown;

/** The last argument of every helper. */
export interface HelperOptions extends RegistrationOptions {
  /** For a call outside an injection context. The helper ends when this injector is destroyed. */
  readonly injector?: Injector;
}

/** Where a helper or a directive stands: in which runtime, with which owner, and in which scope. */
export class Binding {
  readonly injector: Injector;
  readonly ref: EngineRef;
  readonly site: Site | undefined;
  readonly owner: ɵOwner;
  readonly #scopeId: string | undefined;

  /** @param helper The name to blame when there is no injection context. */
  constructor(helper: string, options: HelperOptions | undefined) {
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && !options?.injector) {
      checkInjectionContext(helper);
    }
    this.injector = options?.injector ?? inject(Injector);
    this.ref = this.injector.get(ENGINE_REF).configure();
    this.site = siteFor(this.ref, this.injector);
    this.owner = this.ref.ownerOf(this.injector);
    this.#scopeId = options?.scope;
  }

  /** Adds a trigger, and keeps it for as long as the owner lives. */
  keep(trigger: TriggerRef): ɵAddedTrigger {
    return this.owner.keep(trigger);
  }

  /** Starts a use that can end before the owner does, and adds its trigger if it has one. */
  use(...triggers: readonly TriggerRef[]): ɵTriggerUse {
    return this.owner.use(triggers.map((trigger) => this.ref.engine.use(trigger))[0]);
  }

  register(use: ɵTriggerUse, request: Omit<ɵPortRequest, 'scope'>): void {
    const scoped = { ...request, scope: this.#scopeId };
    if (this.site) this.site.register(use, scoped);
    else use.register(scoped);
  }

  /**
   * Fires from the owner's scope. It still works once the owner is destroyed.
   *
   * @param asks Given a trigger, the fire settles by that trigger's runs alone.
   */
  fire(event: ɵEventRef, payload: unknown, sync: boolean, asks?: object): Fired {
    const options = { sync, asks, source: this.owner };
    if (!this.site) return this.ref.engine.fire(event, payload, options);
    return this.site.fire(event, payload, options, this.#scopeId);
  }

  /** Reports an error of a helper's source. */
  report({ added }: ɵTriggerUse, error: unknown): void {
    const trigger = added && { triggerId: added.trigger.id };
    this.ref.engine.services.report(error, { source: 'source', ...trigger });
  }

  /** One bad message or teardown must not end a source, nor break whatever called it. */
  guard(use: ɵTriggerUse, step: () => void): void {
    try {
      untracked(step);
    } catch (error) {
      this.report(use, error);
    }
  }
}

/** What a helper returns. Unregistering by hand takes effect at once, for waiting fires too. */
export function tokenOf(use: ɵTriggerUse): RegistrationToken {
  return { unregister: () => use.end() };
}

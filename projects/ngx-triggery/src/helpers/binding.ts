import { inject, Injector } from '@angular/core';
import {
  ɵask,
  type RegistrationOptions,
  type RunResult,
  type TriggerRef,
  type ɵEngine,
  type ɵEventRef,
  type ɵFire,
  type ɵOwner,
  type ɵRule,
} from 'ngx-triggery/core';
import { checkInjectionContext } from '../dev-messages';
import type { AngularHost } from '../runtime/angular-host';
import { HOST } from '../runtime/host-token';
import type { ScopeSite } from '../scopes/scope-site';
import { SCOPE_SITE } from '../scopes/scope-token';

declare const ngDevMode: unknown;

/** The last argument of every helper. */
export interface HelperOptions extends RegistrationOptions {
  /** For a call outside an injection context. The helper ends when this injector is destroyed. */
  readonly injector?: Injector;
}

/** Where a helper or a directive stands: in which runtime, with which owner, and in which scope. */
export class Binding {
  readonly injector: Injector;
  readonly host: AngularHost;
  readonly engine: ɵEngine;
  readonly site: ScopeSite | undefined;
  readonly owner: ɵOwner;
  /** The option `scope`. */
  readonly scopeId: string | undefined;

  /** @param helper The name to blame when there is no injection context. */
  constructor(helper: string, options: HelperOptions | undefined) {
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && !options?.injector) {
      checkInjectionContext(helper);
    }
    this.injector = options?.injector ?? inject(Injector);
    this.host = this.injector.get(HOST);
    this.engine = this.host.engine;
    const site = this.injector.get(SCOPE_SITE, null);
    // One that belongs to a parent's runtime doesn't count.
    this.site = site?.host === this.host ? site : undefined;
    this.owner = this.host.ownerOf(this.injector);
    this.scopeId = options?.scope;
  }

  /** Adds a trigger, and keeps it for as long as the owner lives. */
  keep(trigger: TriggerRef): ɵRule {
    const rule = this.engine.use(trigger, this.owner.place);
    this.owner.keep(rule);
    return rule;
  }

  /**
   * Fires from the owner's scope. It still works once the owner is destroyed.
   *
   * @param then Given the fire, which may have had to wait for its scope instance to open.
   */
  fire(event: ɵEventRef, payload: unknown, sync: boolean, then?: (fire: ɵFire) => void): void {
    const { site, owner } = this;
    // Not `sync` then, even if asked: the moment will have passed, and it is change detection.
    if (site?.isUnopened) return site.whenOpen(() => this.fire(event, payload, false, then));
    const scope = site?.scope?.select(this.scopeId);
    const origin = { sync, scope, owner, place: owner.place, isUnasked: !then };
    const fire = this.engine.fire(event, payload, origin);
    then?.(fire);
  }

  /** Fires, and gives what `read` makes of the result: that of all rules, or of one. */
  ask<T>(
    event: ɵEventRef,
    payload: unknown,
    read: (result: RunResult) => T,
    only?: ɵRule,
  ): Promise<T> {
    return ɵask(this.engine, (then) => this.fire(event, payload, false, then), read, only);
  }
}

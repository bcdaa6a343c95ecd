// This has its own file, so that an app with no scopes bundles none of their code.
import { InjectionToken, type Injector } from '@angular/core';
import type {
  ɵEventRef,
  ɵFire,
  ɵFireOptions,
  ɵOwner,
  ɵPortRequest,
  ɵScope,
  ɵTriggerUse,
} from 'ngx-triggery/core';
import type { EngineRef } from '../runtime/engine-ref';

/** A fire, or one that waits for its scope instance to open. */
export type Fired = Pick<ɵFire, 'then' | 'promise'>;

/**
 * The place of a scope in the injector tree. The instance that it holds comes once its id, and that
 * of each site around it, is set; and another comes when one of those ids changes.
 */
export interface Site {
  readonly ref: EngineRef;
  readonly owner: ɵOwner;
  readonly id: string | undefined;
  readonly scope: ɵScope | undefined;
  setId(id: string): void;
  /** This site, or with `id` the nearest that has it. */
  closest(id: string | undefined): Site | undefined;
  /** Whether `closest(id)` gives a site, or may once a bound id is set. */
  mayBeIn(id: string | undefined): boolean;
  /** Calls `watcher` with the instance, now if there is one, and with each that follows. */
  watch(watcher: (scope: ɵScope) => void): () => void;
  /** Gives a use its port in the present instance, and in each that follows. */
  register(use: ɵTriggerUse, request: ɵPortRequest): void;
  /** @param scopeId The `scope` option of the helper that fires. */
  fire(event: ɵEventRef, payload: unknown, options: ɵFireOptions, scopeId?: string): Fired;
  dispose(): void;
}

export const SCOPE_SITE = /* @__PURE__ */ new InjectionToken<Site>('ngx-triggery scope');

/** The nearest scope. One that belongs to a parent's runtime doesn't count. */
export function siteFor(ref: EngineRef, injector: Injector): Site | undefined {
  const site = injector.get(SCOPE_SITE, null);
  return site?.ref === ref ? site : undefined;
}

import { InjectionToken, type Injector } from '@angular/core';
import type { AngularEngine } from '../runtime/angular-engine';
import type { ScopeSite } from './scope-site';

/** It has its own file, so that an app with no scopes bundles none of their code. */
export const SCOPE_SITE = /* @__PURE__ */ new InjectionToken<ScopeSite>('ngx-triggery scope');

/** The nearest scope. One that belongs to a parent's runtime doesn't count. */
export function siteFor(engine: AngularEngine, injector: Injector): ScopeSite | undefined {
  const site = injector.get(SCOPE_SITE, null);
  return site?.engine === engine ? site : undefined;
}

// This has its own file, so that an app with no scopes bundles none of their code.
import { InjectionToken } from '@angular/core';
import type { ScopeSite } from './scope-site';

declare const ngDevMode: unknown;

export const SCOPE_SITE = /* @__PURE__ */ new InjectionToken<ScopeSite>(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'ngx-triggery scope' : '',
);

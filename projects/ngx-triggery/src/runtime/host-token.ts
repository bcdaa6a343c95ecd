import { DestroyRef, inject, InjectionToken } from '@angular/core';
import { AngularHost } from './angular-host';
import { limitHolding } from './server-limit';
import { applySetUps, APPLY_SET_UPS } from './set-ups';

declare const ngDevMode: unknown;
declare const ngServerMode: unknown;

export const HOST = /* @__PURE__ */ new InjectionToken(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'ngx-triggery' : '',
  { factory: createHost },
);

/** Makes the runtime of the present injector, which ends with that injector. */
export function createHost(): AngularHost {
  const host = new AngularHost();
  if (typeof ngDevMode === 'undefined' || ngDevMode) applySetUps(host);
  else inject(APPLY_SET_UPS, { self: true, optional: true })?.(host);
  if (typeof ngServerMode !== 'undefined' && ngServerMode) limitHolding(host.engine);
  // This is the injector's first callback, so its services' ports are all still here.
  inject(DestroyRef).onDestroy(() => host.engine.end());
  return host;
}

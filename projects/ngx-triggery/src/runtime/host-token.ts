import { isPlatformBrowser } from '@angular/common';
import { DestroyRef, inject, InjectionToken, PLATFORM_ID } from '@angular/core';
import { ɵconfigure, type RuntimeConfig } from 'ngx-triggery/core';
import { AngularHost } from './angular-host';
import { limitHolding } from './server-limit';

declare const ngDevMode: unknown;
declare const ngServerMode: unknown;

/** What the features of `provideTriggery` do to a new runtime. Each is given the config so far, and may change it. */
export type SetUp = (config: RuntimeConfig, host: AngularHost) => RuntimeConfig;

export const SET_UPS = /* @__PURE__ */ new InjectionToken<SetUp[]>('ngx-triggery features');

/** Lets the test kit have the last say on the config, wherever its providers stand. */
export const LAST_SET_UP = /* @__PURE__ */ new InjectionToken<SetUp>('ngx-triggery test');

export const HOST = /* @__PURE__ */ new InjectionToken('ngx-triggery', { factory: createHost });

/** Makes the runtime of the present injector, which ends with that injector. */
export function createHost(): AngularHost {
  const host = new AngularHost();
  const own = { self: true, optional: true };
  let config: RuntimeConfig = {};
  for (const setUp of inject(SET_UPS, own) ?? []) config = setUp(config, host);
  config = inject(LAST_SET_UP, own)?.(config, host) ?? config;
  const warnings =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? { unheard: true, browser: isPlatformBrowser(inject(PLATFORM_ID, { optional: true }) ?? '') }
      : undefined;
  ɵconfigure(host.engine, config, warnings);
  if (typeof ngServerMode !== 'undefined' && ngServerMode) limitHolding(host.engine);
  // This is the injector's first callback, so its services' ports are all still here.
  inject(DestroyRef).onDestroy(() => host.engine.end());
  return host;
}

import { isPlatformBrowser } from '@angular/common';
import { inject, InjectionToken, PLATFORM_ID, type Provider } from '@angular/core';
import { ɵconfigure, type RuntimeConfig } from 'ngx-triggery/core';
import type { AngularHost } from './angular-host';

declare const ngDevMode: unknown;

/** What the features of `provideTriggery` do to a new runtime. Each is given the config so far, and may change it. */
export type SetUp = (config: RuntimeConfig, host: AngularHost) => RuntimeConfig;

const SET_UPS = /* @__PURE__ */ new InjectionToken<SetUp[]>('ngx-triggery features');

/** Lets the test kit have the last say on the config, wherever its providers stand. */
export const LAST_SET_UP = /* @__PURE__ */ new InjectionToken<SetUp>('ngx-triggery test');

/** Each feature provides it, so that a production app with none bundles nothing of this file. */
export const APPLY_SET_UPS = /* @__PURE__ */ new InjectionToken<typeof applySetUps>(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'ngx-triggery set-up' : '',
);

export function provideSetUp(setUp: SetUp): Provider {
  return [
    { provide: SET_UPS, useValue: setUp, multi: true },
    { provide: APPLY_SET_UPS, useValue: applySetUps },
  ];
}

export function applySetUps(host: AngularHost): void {
  const own = { self: true, optional: true };
  let config: RuntimeConfig = {};
  for (const setUp of inject(SET_UPS, own) ?? []) config = setUp(config, host);
  config = inject(LAST_SET_UP, own)?.(config, host) ?? config;
  const warnings =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? { unheard: true, browser: isPlatformBrowser(inject(PLATFORM_ID, { optional: true }) ?? '') }
      : undefined;
  ɵconfigure(host.engine, config, warnings);
}

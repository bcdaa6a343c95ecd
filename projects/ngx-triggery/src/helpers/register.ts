import type { Injector } from '@angular/core';
import {
  ɵRegistration,
  type RegistrationToken,
  type ɵPortRequest,
  type ɵRule,
} from 'ngx-triggery/core';
import type { AngularEngine } from '../runtime/angular-engine';
import type { ScopeSite } from '../scopes/scope-site';
import { SCOPE_SITE } from '../scopes/scope-token';

/** A registration that follows its scope from one instance to the next. */
export interface Port extends RegistrationToken {
  /** Absent until the scope has its id. */
  registration?: ɵRegistration;
}

/** The nearest scope. One that belongs to a parent's runtime doesn't count. */
export function siteFor(engine: AngularEngine, injector: Injector): ScopeSite | undefined {
  const site = injector.get(SCOPE_SITE, null);
  return site?.engine === engine ? site : undefined;
}

export function register(rule: ɵRule, request: ɵPortRequest, site: ScopeSite | undefined): Port {
  if (!site) {
    const registration = new ɵRegistration(rule, request);
    return { registration, unregister: registration.unregister };
  }
  const port: Port = {
    unregister() {
      stopWatching();
      port.registration?.unregister();
    },
  };
  const stopWatching = site.watch((scope) => {
    port.registration?.unregister();
    port.registration = new ɵRegistration(rule, request, scope);
  });
  return port;
}

import { ɵcreateConnector, type ScopeInstance, type ɵScopeCarrier } from 'ngx-triggery/core';
import { injectorFor, type HelperOptions } from '../helpers/connection';
import { ENGINE } from '../runtime/angular-engine';
import { siteFor } from './scope-token';

/**
 * The nearest scope instance, or `null` outside all. With the option `scope`, the nearest with that id.
 * If its id is bound and changes, what is returned follows.
 *
 * ```ts
 * injectTriggerScope()?.fire('draft:cleared');
 * ```
 */
export function injectTriggerScope(options?: HelperOptions): ScopeInstance | null {
  const injector = injectorFor('injectTriggerScope', options);
  const engine = injector.get(ENGINE).configure();
  const site = siteFor(engine, injector)?.closest(options?.scope);
  if (!site) return null;
  const instance: ɵScopeCarrier = {
    ...ɵcreateConnector(engine, {
      fire: (name, payload, sync) => site.fire(name, payload, sync),
      register: (rule, request) => site.register(rule, request),
    }),
    get id() {
      return site.id ?? '';
    },
    get ɵscope() {
      return site.scope;
    },
    dispose: () => site.end(),
  };
  return instance;
}

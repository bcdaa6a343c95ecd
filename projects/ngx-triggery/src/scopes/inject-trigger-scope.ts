import { ɵcreateConnector, type ScopeInstance, type ɵScopeCarrier } from 'ngx-triggery/core';
import { injectorFor, type HelperOptions } from '../helpers/connection';
import { ENGINE } from '../runtime/angular-engine';
import { siteFor } from './scope-token';

/**
 * The nearest scope instance, or `null` outside all. With the option `scope`, the nearest with that id.
 * A bound id counts as a match until Angular sets it. When it changes, what is returned follows.
 *
 * ```ts
 * injectTriggerScope()?.fire('draft:cleared');
 * ```
 */
export function injectTriggerScope(options?: HelperOptions): ScopeInstance | null {
  const injector = injectorFor('injectTriggerScope', options);
  const engine = injector.get(ENGINE).configure();
  const id = options?.scope;
  const site = siteFor(engine, injector);
  if (!site?.mayBeIn(id)) return null;
  const instance: Pick<ɵScopeCarrier, 'id' | 'ɵscope' | 'dispose'> = {
    get id() {
      return site.closest(id)?.id ?? '';
    },
    get ɵscope() {
      return site.closest(id)?.scope;
    },
    dispose: () => site.closest(id)?.end(),
  };
  // Not a spread, which TypeScript compiles for older targets to code that reads each getter once.
  return Object.assign(
    instance,
    ɵcreateConnector(engine, {
      fire: (name, payload, sync) => site.fire(name, payload, sync, id),
      register: (rule, request) => site.register(rule, { ...request, scope: request.scope ?? id }),
    }),
  );
}

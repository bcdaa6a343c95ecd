import { ɵRuntime, type ScopeInstance, type ɵPlace, type ɵScopeCarrier } from 'ngx-triggery/core';
import { Binding, type HelperOptions } from '../helpers/binding';

/**
 * The nearest scope instance, or `null` outside all. With the option `scope`, the nearest with that id.
 * A bound id counts as a match until Angular sets it. When it changes, what is returned follows.
 *
 * ```ts
 * injectTriggerScope()?.fire('draft:cleared');
 * ```
 */
export function injectTriggerScope(options?: HelperOptions): ScopeInstance | null {
  const binding = new Binding('injectTriggerScope', options);
  const { site } = binding;
  const id = options?.scope;
  if (!site?.mayBeIn(id)) return null;
  const place: ɵPlace = {
    fire: (event, payload, sync) => binding.fire(event, payload, sync),
    register(added, request) {
      const use = site.owner.use(added);
      site.register(use, { ...request, scope: request.scope ?? id });
      return () => use.end();
    },
  };
  const runtime = new ɵRuntime(binding.ref.engine, place);
  const instance: ɵScopeCarrier = {
    get id() {
      return site.closest(id)?.id ?? '';
    },
    get ɵscope() {
      return site.closest(id)?.scope;
    },
    dispose: () => site.closest(id)?.dispose(),
    fire: runtime.fire,
    fireSync: runtime.fireSync,
    registerCondition: runtime.registerCondition,
    registerAction: runtime.registerAction,
    subscribeAction: runtime.subscribeAction,
  };
  return instance;
}

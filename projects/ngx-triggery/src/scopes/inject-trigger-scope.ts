import { ɵask, ɵconnectorAt, type ScopeInstance, type ɵScopeCarrier } from 'ngx-triggery/core';
import { Binding, type HelperOptions } from '../helpers/binding';
import { Use } from '../helpers/use';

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
  const connector = ɵconnectorAt(binding.engine, {
    fire: (event, payload, sync) =>
      ɵask(
        binding.engine,
        (then) => binding.fire(event, payload, sync, then),
        ({ outcome }) => outcome,
      ),
    register(rule, request) {
      // The port belongs to the instance, and so may outlive whoever asked for that.
      const use = new Use(new Binding('', { injector: site.injector, scope: id }), rule.trigger);
      use.register(request);
      return use.token;
    },
  });
  const own = {
    get id() {
      return site.closest(id)?.id ?? '';
    },
    get ɵscope() {
      return site.closest(id)?.scope;
    },
    dispose: () => site.closest(id)?.dispose(),
  };
  // Not a spread beside the getters, which a compiler for old targets would read at once.
  return Object.assign(own, connector) satisfies ɵScopeCarrier;
}

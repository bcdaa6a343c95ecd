import {
  ɵRuntime,
  type ActionName,
  type ActionPayload,
  type TriggerRef,
  type TriggerSchema,
  type ɵPlace,
} from 'ngx-triggery/core';
import type { Observable } from 'rxjs';
import { Binding, type HelperOptions } from './binding';
import { refreshingView } from './refresh-view';

/**
 * The payloads of an action. Each subscriber is a listener, and it completes with its owner.
 *
 * ```ts
 * protected readonly toast = toSignal(injectActionStream(inbox, 'showToast'));
 * ```
 */
export function injectActionStream<S extends TriggerSchema, K extends ActionName<S>>(
  trigger: TriggerRef<S>,
  name: K,
  options?: HelperOptions,
): Observable<ActionPayload<S, K>> {
  const binding = new Binding('injectActionStream', options);
  const { engine } = binding.ref;
  binding.keep(trigger);
  const place: ɵPlace = {
    fire: (event, payload, sync) => binding.fire(event, payload, sync),
    register(_, { kind, callback, onEnd }) {
      const use = binding.use(trigger);
      if (!use.ended)
        binding.register(use, { kind, name, callback: refreshingView(binding, callback) });
      if (onEnd) use.onGone(onEnd);
      return () => use.end();
    },
  };
  return new ɵRuntime(engine, place).actions$(trigger, name);
}

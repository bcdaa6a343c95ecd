import { type TriggerHandle, type TriggerRef, type TriggerSchema } from 'ngx-triggery/core';
import { Binding, type HelperOptions } from './binding';
import { handleOf } from './handle-of';

/**
 * A trigger's handle in this app's runtime.
 *
 * ```ts
 * const tracking = injectTrigger(analytics);
 * if (!consent) tracking.disable();
 * ```
 */
export function injectTrigger<S extends TriggerSchema>(
  trigger: TriggerRef<S>,
  options?: HelperOptions,
): TriggerHandle<S> {
  const binding = new Binding('injectTrigger', options);
  return handleOf(binding.ref.engine, binding.keep(trigger));
}

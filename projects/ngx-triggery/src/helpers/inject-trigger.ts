import {
  ɵhandleOf,
  type TriggerHandle,
  type TriggerRef,
  type TriggerSchema,
} from 'ngx-triggery/core';
import { Binding, type HelperOptions } from './binding';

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
  return ɵhandleOf(binding.keep(trigger));
}

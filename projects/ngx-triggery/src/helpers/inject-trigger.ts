import {
  ɵhandleOf,
  type TriggerHandle,
  type TriggerRef,
  type TriggerSchema,
} from 'ngx-triggery/core';
import { Connection, type HelperOptions } from './connection';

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
  return ɵhandleOf(new Connection('injectTrigger', trigger, options, true).rule);
}

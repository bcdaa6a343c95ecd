import {
  ɵinvalid,
  type EventName,
  type EventPayload,
  type RegistrationToken,
  type TriggerRef,
  type TriggerSchema,
} from 'ngx-triggery/core';
import { isObservable, type Observable } from 'rxjs';
import { Binding, tokenOf, type HelperOptions } from './binding';
import { observe } from './observe';

declare const ngDevMode: unknown;

/**
 * Fires an event for each value of an Observable. The source's error is reported.
 *
 * ```ts
 * injectEventFrom(search, 'query:changed', this.query.valueChanges);
 * ```
 */
export function injectEventFrom<S extends TriggerSchema, K extends EventName<S>>(
  trigger: TriggerRef<S>,
  name: K,
  source: Observable<NoInfer<EventPayload<S, K>>>,
  options?: HelperOptions,
): RegistrationToken {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !isObservable(source)) {
    const fix = 'Pass an Observable. For a signal, use toObservable().';
    throw ɵinvalid(`source for event "${name}"`, source, fix);
  }
  const binding = new Binding('injectEventFrom', options);
  const use = binding.use(trigger);
  observe(binding, use, source, (payload) => void binding.fire(name, payload, false));
  return tokenOf(use);
}

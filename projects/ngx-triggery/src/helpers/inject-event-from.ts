import {
  ɵinvalid,
  type EventName,
  type EventPayload,
  type RegistrationToken,
  type TriggerRef,
  type TriggerSchema,
} from 'ngx-triggery/core';
import { isObservable, type Observable } from 'rxjs';
import { Connection, type HelperOptions } from './connection';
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
  const connection = new Connection('injectEventFrom', trigger, options);
  observe(connection, source, (payload) => void connection.fire(name, payload, false));
  return connection.token;
}

import {
  ɵactionStream,
  ɵcallsOf,
  type ActionName,
  type ActionPayload,
  type TriggerRef,
  type TriggerSchema,
  type ɵCall,
} from 'ngx-triggery/core';
import { EMPTY, filter, Observable, takeUntil, tap } from 'rxjs';
import { Binding, type HelperOptions } from './binding';
import { refresherOf } from './refresh-view';

/**
 * The payloads of an action. It only watches: somebody else performs the action. Inside a scope
 * instance it leaves out the calls of that instance's siblings, and it completes with its owner.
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
  const { engine, owner, site, scopeId } = binding;
  const isHeard = (call: ɵCall): boolean =>
    call.name === name && !call.run.instance.scope?.isApartFrom(site?.scope?.select(scopeId));
  const gone$ = new Observable<void>((subscriber) => owner.whenGone(() => subscriber.next()));
  const refresh = refresherOf(binding);
  const calls = (): Observable<ɵCall> =>
    owner.leftAt
      ? EMPTY
      : ɵcallsOf(binding.keep(trigger)).pipe(filter(isHeard), tap(refresh), takeUntil(gone$));
  binding.keep(trigger);
  return ɵactionStream(engine, calls, name);
}

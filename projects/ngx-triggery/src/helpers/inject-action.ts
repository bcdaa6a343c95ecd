import type {
  ActionName,
  ActionPayload,
  RegistrationToken,
  TriggerRef,
  TriggerSchema,
  ɵReactor,
  ɵReturning,
  ɵReturns,
} from 'ngx-triggery/core';
import { Binding, type HelperOptions } from './binding';
import { refresherOf } from './refresh-view';
import { Use } from './use';

/**
 * Performs an action. If `reactor` returns a promise or an Observable, the run waits for it.
 *
 * ```ts
 * const http = inject(HttpClient);
 * injectAction(autosave, 'save', (draft) => http.put('/drafts', draft));
 * ```
 */
export function injectAction<
  S extends TriggerSchema,
  K extends ActionName<S>,
  R extends ɵReturns = ɵReturns,
>(
  trigger: TriggerRef<ɵReturning<S, R>>,
  name: K,
  reactor: NoInfer<ɵReactor<ActionPayload<S, K>, R[K]>>,
  options?: HelperOptions,
): RegistrationToken {
  const binding = new Binding('injectAction', options);
  const use = new Use(binding, trigger);
  use.register({ kind: 'action', name, callback: reactor, onUse: refresherOf(binding) });
  return use.token;
}

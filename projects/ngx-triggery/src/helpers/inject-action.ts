import type {
  ActionName,
  ActionPayload,
  ɵReturning,
  ɵReturns,
  ReactorOptions,
  RegistrationToken,
  TriggerRef,
  TriggerSchema,
} from 'ngx-triggery/core';
import { Binding, tokenOf, type HelperOptions } from './binding';
import { refreshingView } from './refresh-view';

/** Options of `injectAction`. */
export interface ActionOptions extends HelperOptions, ReactorOptions {
  /** Registers a listener, of which there may be many, in place of the action's one owner. */
  readonly shared?: boolean;
}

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
  Shared extends boolean = false,
>(
  trigger: TriggerRef<ɵReturning<S, R>>,
  name: K,
  reactor: (payload: NoInfer<ActionPayload<S, K>>) => NoInfer<Shared extends true ? unknown : R[K]>,
  options?: ActionOptions & { readonly shared?: Shared | boolean },
): RegistrationToken {
  const binding = new Binding('injectAction', options);
  const use = binding.use(trigger);
  binding.register(use, {
    kind: options?.shared ? 'listener' : 'action',
    name,
    callback: refreshingView(binding, reactor),
    abortable: options?.abortable,
  });
  return tokenOf(use);
}

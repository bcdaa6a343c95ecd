import {
  ɵengineOf,
  ɵregister,
  type ActionName,
  type ActionPayload,
  type ɵReactor,
  type ɵReturning,
  type ɵReturns,
  type ConditionName,
  type ConditionValue,
  type RegistrationToken,
  type Runtime,
  type TriggerRef,
  type TriggerSchema,
  type ɵPortRequest,
  type ɵUnknownSchema,
} from 'ngx-triggery/core';

/** A condition's value, or a getter for it: a function with no parameters. */
export type MockValue<T> = T | null | undefined | (() => T | null | undefined);

/**
 * Gives a condition in every scope instance, whoever else owns it.
 *
 * ```ts
 * mockCondition(runtime, greeting, 'name', 'world');
 * ```
 */
export function mockCondition<
  S extends TriggerSchema = ɵUnknownSchema,
  K extends ConditionName<S> = ConditionName<S>,
>(
  runtime: Runtime,
  trigger: TriggerRef<S> | string,
  name: K,
  value: MockValue<NoInfer<ConditionValue<S, K>>>,
): RegistrationToken {
  const isGetter = typeof value === 'function' && value.length === 0;
  const callback = isGetter ? (value as () => unknown) : () => value;
  return mock(runtime, trigger, { kind: 'condition', name, callback });
}

/**
 * Performs an action in every scope instance, in place of its owner.
 *
 * ```ts
 * const toasts: string[] = [];
 * mockAction(runtime, greeting, 'showToast', (text) => toasts.push(text));
 * ```
 */
export function mockAction<
  S extends TriggerSchema = ɵUnknownSchema,
  K extends ActionName<S> = ActionName<S>,
  R extends ɵReturns = ɵReturns,
>(
  runtime: Runtime,
  trigger: TriggerRef<ɵReturning<S, R>> | string,
  name: K,
  reactor: NoInfer<ɵReactor<ActionPayload<S, K>, R[K]>>,
): RegistrationToken {
  return mock(runtime, trigger, { kind: 'action', name, callback: reactor });
}

function mock(
  runtime: Runtime,
  trigger: TriggerRef | string,
  request: ɵPortRequest,
): RegistrationToken {
  return ɵregister(ɵengineOf(runtime), trigger, { ...request, isMock: true });
}

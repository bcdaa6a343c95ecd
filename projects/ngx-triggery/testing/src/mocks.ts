import { TestBed } from '@angular/core/testing';
import { TriggerRuntime } from 'ngx-triggery';
import {
  ɵRuntime,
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
  type ɵUnknownSchema,
} from 'ngx-triggery/core';
import {
  mockAction as mockActionIn,
  mockCondition as mockConditionIn,
  type MockValue,
} from 'ngx-triggery/core/testing';

/**
 * Gives a condition in every scope instance of TestBed's runtime, whoever else owns it.
 * Like `TestBed.inject`, it comes after `configureTestingModule`.
 *
 * ```ts
 * mockCondition(greeting, 'name', 'world');
 * ```
 */
export function mockCondition<
  S extends TriggerSchema = ɵUnknownSchema,
  K extends ConditionName<S> = ConditionName<S>,
>(
  trigger: TriggerRef<S> | string,
  name: K,
  value: MockValue<NoInfer<ConditionValue<S, K>>>,
): RegistrationToken;
/** Gives a condition in every scope instance of `runtime`, whoever else owns it. */
export function mockCondition<
  S extends TriggerSchema = ɵUnknownSchema,
  K extends ConditionName<S> = ConditionName<S>,
>(
  runtime: Runtime,
  trigger: TriggerRef<S> | string,
  name: K,
  value: MockValue<NoInfer<ConditionValue<S, K>>>,
): RegistrationToken;
export function mockCondition(...args: unknown[]): RegistrationToken {
  return mockConditionIn(...withRuntime<Parameters<typeof mockConditionIn>>(args));
}

/**
 * Performs an action in every scope instance of TestBed's runtime, in place of its owner.
 * Like `TestBed.inject`, it comes after `configureTestingModule`.
 *
 * ```ts
 * const toasts: string[] = [];
 * mockAction(greeting, 'showToast', (text) => toasts.push(text));
 * ```
 */
export function mockAction<
  S extends TriggerSchema = ɵUnknownSchema,
  K extends ActionName<S> = ActionName<S>,
  R extends ɵReturns = ɵReturns,
>(
  trigger: TriggerRef<ɵReturning<S, R>> | string,
  name: K,
  reactor: NoInfer<ɵReactor<ActionPayload<S, K>, R[K]>>,
): RegistrationToken;
/** Performs an action in every scope instance of `runtime`, in place of its owner. */
export function mockAction<
  S extends TriggerSchema = ɵUnknownSchema,
  K extends ActionName<S> = ActionName<S>,
  R extends ɵReturns = ɵReturns,
>(
  runtime: Runtime,
  trigger: TriggerRef<ɵReturning<S, R>> | string,
  name: K,
  reactor: NoInfer<ɵReactor<ActionPayload<S, K>, R[K]>>,
): RegistrationToken;
export function mockAction(...args: unknown[]): RegistrationToken {
  return mockActionIn(...withRuntime<Parameters<typeof mockActionIn>>(args));
}

function withRuntime<Args>(args: unknown[]): Args {
  const hasRuntime = args.length > 3 || args[0] instanceof ɵRuntime;
  return (hasRuntime ? args : [TestBed.inject(TriggerRuntime), ...args]) as Args;
}

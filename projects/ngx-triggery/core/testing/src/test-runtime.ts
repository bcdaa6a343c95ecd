import {
  createRuntime,
  ɵask,
  ɵengineOf,
  type ActionName,
  type ActionPayload,
  type ɵReactor,
  type ɵReturning,
  type ɵReturns,
  type ConditionName,
  type ConditionValue,
  type EventDefinition,
  type EventName,
  type EventPayload,
  type PayloadArgs,
  type RegistrationToken,
  type RunResult,
  type Runtime,
  type RuntimeOptions,
  type TriggerRef,
  type TriggerResult,
  type TriggerSchema,
  type ɵUnknownSchema,
} from 'ngx-triggery/core';
import { flushMicrotasks } from './flush-microtasks';
import { mockAction, mockCondition, type MockValue } from './mocks';
import { recordErrors } from './record-errors';

/** A runtime with the mocks as methods, which keeps what is reported. */
export interface TestRuntime extends Runtime {
  /** Every reported error, oldest first. */
  readonly errors: readonly unknown[];
  /** Gives a condition in every scope instance, whoever else owns it. */
  mockCondition<
    S extends TriggerSchema = ɵUnknownSchema,
    K extends ConditionName<S> = ConditionName<S>,
  >(
    trigger: TriggerRef<S> | string,
    name: K,
    value: MockValue<NoInfer<ConditionValue<S, K>>>,
  ): RegistrationToken;
  /** Performs an action in every scope instance, in place of its owner. */
  mockAction<
    S extends TriggerSchema = ɵUnknownSchema,
    K extends ActionName<S> = ActionName<S>,
    R extends ɵReturns = ɵReturns,
  >(
    trigger: TriggerRef<ɵReturning<S, R>> | string,
    name: K,
    reactor: NoInfer<ɵReactor<ActionPayload<S, K>, R[K]>>,
  ): RegistrationToken;
  /** Adds a trigger if it is absent, fires one of its events, and gives what that trigger made of it. */
  result<S extends TriggerSchema, K extends EventName<S>>(
    trigger: TriggerRef<S>,
    event: K | EventDefinition<unknown, K>,
    ...payload: PayloadArgs<EventPayload<S, K>>
  ): Promise<RunResult<TriggerResult<S>>>;
  /** Lets 10,000 turns of microtasks run. It moves no clock. */
  flushMicrotasks(): Promise<void>;
}

/**
 * Makes a runtime for testing a rule alone. Failures go to `errors`, not to the console.
 *
 * ```ts
 * const runtime = createTestRuntime();
 * runtime.mockCondition(greeting, 'name', 'world');
 * runtime.mockAction(greeting, 'showToast', showToast);
 * await runtime.fire('app:opened');
 * ```
 */
export function createTestRuntime(options: RuntimeOptions = {}): TestRuntime {
  const errors: unknown[] = [];
  const onError = recordErrors(errors, options.onError ?? (() => undefined));
  const runtime = createRuntime({ ...options, onError, ɵtest: true });
  const kit: Omit<TestRuntime, keyof Runtime> = {
    errors,
    mockCondition: (trigger, name, value) => mockCondition(runtime, trigger, name, value),
    mockAction: (trigger, name, reactor) => mockAction(runtime, trigger, name, reactor),
    result(trigger, event, ...[payload]) {
      const engine = ɵengineOf(runtime);
      const rule = engine.use(trigger);
      const fire = engine.fire(event, payload, {});
      return ɵask(
        engine,
        (then) => then(fire),
        (result) => result as never,
        rule,
      );
    },
    flushMicrotasks,
  };
  return Object.assign(runtime, kit);
}

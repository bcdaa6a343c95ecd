import { define, type Config } from '../kernel/definition';
import { checkConfig } from '../model/check-config';
import type { TriggerSchema } from '../model/schema';
import type { Trigger, TriggerConfig, TriggerRef } from '../model/trigger';
import type { TriggerHandle } from './handle';
import type { Runtime } from './runtime';

declare const ngDevMode: unknown;

/**
 * Defines a rule: when one of these events happens and these conditions hold, call these actions.
 *
 * ```ts
 * export const greeting = createTrigger<{
 *   events: { 'app:opened': void };
 *   conditions: { name: string };
 *   actions: { showToast: string };
 * }>({
 *   id: 'greeting',
 *   events: ['app:opened'],
 *   required: ['name'],
 *   handler({ conditions, actions }) {
 *     actions.showToast?.(`Hello, ${conditions.name}`);
 *   },
 * });
 * ```
 */
export function createTrigger<S extends TriggerSchema>(config: TriggerConfig<S>): Trigger<S>;
/** Defines a rule, adds it to `runtime` and returns its handle. */
export function createTrigger<S extends TriggerSchema>(
  config: TriggerConfig<S>,
  runtime: Runtime,
): TriggerHandle<S>;
export function createTrigger<S extends TriggerSchema>(
  config: TriggerConfig<S>,
  runtime?: Runtime,
): TriggerRef<S> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkConfig(config, true);
  const trigger: Trigger<S> = define(config as Config);
  return runtime ? runtime.addTrigger(trigger) : trigger;
}

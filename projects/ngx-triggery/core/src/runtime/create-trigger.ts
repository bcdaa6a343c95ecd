import { SchemaContext } from '../in-run/schema-context';
import type { CompiledTrigger } from '../kernel/run';
import type { Getter } from '../kernel/registration';
import { checkConfig } from '../model/check-config';
import { checkEssentials } from '../model/check-essentials';
import type { TriggerSchema } from '../model/schema';
import type { Trigger, TriggerConfig, TriggerRef } from '../model/trigger';
import { compileSettings } from './compile-settings';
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
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkConfig(config);
  else checkEssentials(config);
  const { handler, conditions } = config;
  const compiled: CompiledTrigger = {
    ...compileSettings(config),
    conditions: conditions && initialValues(conditions),
    handler: (run) => handler(new SchemaContext(run)),
  };
  const trigger = Object.freeze(compiled) as Trigger as Trigger<S>;
  return runtime ? runtime.addTrigger(trigger) : trigger;
}

function initialValues(values: object): Map<string, Getter> {
  return new Map(
    Object.entries(values).map(([name, value]) => [name, { invoke: (): unknown => value }]),
  );
}

import type { Handler } from '../handler/context';
import type { TriggerHandle } from '../runtime/handle';
import type { Runtime } from '../runtime/runtime';
import { checkConfig, checkTrigger } from './check-config';
import { checkEssentials } from './check-essentials';
import type { ConditionName, ConditionValue, EventName, EventOf, TriggerSchema } from './schema';

declare const ngDevMode: unknown;

const NONE = /* @__PURE__ */ distinct([]);

/** When a run starts: in the microtask after the fire, or during it. */
export type Schedule = 'microtask' | 'sync';

/** What a new run does about one in flight. `exhaust` is `take-first`; `sync` is `take-every`. */
export type Concurrency =
  'take-latest' | 'take-every' | 'take-first' | 'exhaust' | 'queue' | 'sync';

/** What `createTrigger` takes. */
export interface TriggerConfig<S extends TriggerSchema> {
  /** Unique in a runtime: another trigger with this id replaces this one. */
  readonly id: string;
  /** The events that start a run. */
  readonly events: readonly EventName<S>[];
  /** A run is skipped unless each of these is registered and neither `null` nor `undefined`. */
  readonly required?: readonly ConditionName<S>[];
  /** Values that the trigger holds itself, used while no getter is registered. */
  readonly conditions?: { readonly [K in ConditionName<S>]?: ConditionValue<S, K> | null };
  /** Default: `'microtask'`. */
  readonly schedule?: Schedule;
  /** Default: `'take-latest'`. */
  readonly concurrency?: Concurrency;
  /** Applies `concurrency` to each key apart, so that saving row 1 doesn't cancel row 2. */
  readonly concurrencyKey?: (event: EventOf<S>) => string | number;
  /** Runs the trigger once in each instance of the scope with this id. */
  readonly scope?: string;
  /** For polling and streams: nothing waits for these runs, neither `whenIdle()` nor Angular. */
  readonly background?: boolean;
  readonly handler: Handler<S>;
}

/** The definition of a rule. It is immutable and has no state, so many runtimes can share it. */
export interface Trigger<S extends TriggerSchema = TriggerSchema> {
  readonly id: string;
  readonly events: readonly string[];
  readonly required: readonly string[];
  readonly schedule: Schedule;
  readonly concurrency: Concurrency;
  /** `''` when it has none. */
  readonly scope: string;
  readonly background: boolean;
  /** Carries the schema's type. It has no value. */
  readonly ɵschema?: S;
}

/** A definition or a handle. */
export type TriggerRef<S extends TriggerSchema = TriggerSchema> =
  Trigger<S> | { readonly definition: Trigger<S> };

/** A definition with the parts that only the engine reads. */
export interface Definition extends Trigger {
  readonly conditions?: Readonly<Record<string, unknown>>;
  readonly concurrencyKey?: (event: unknown) => unknown;
  readonly handler: (context: unknown) => unknown;
}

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
  const trigger = Object.freeze({
    id: config.id,
    events: distinct(config.events),
    required: config.required ? distinct(config.required) : NONE,
    conditions: config.conditions && Object.freeze({ ...config.conditions }),
    schedule: config.schedule ?? 'microtask',
    concurrency: config.concurrency ?? 'take-latest',
    concurrencyKey: config.concurrencyKey,
    scope: config.scope ?? '',
    background: config.background ?? false,
    handler: config.handler,
  });
  return runtime ? runtime.addTrigger<S>(trigger) : trigger;
}

function distinct(names: readonly string[]): readonly string[] {
  return Object.freeze([...new Set(names)]);
}

export function definitionOf(trigger: TriggerRef): Definition {
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkTrigger(trigger);
  return ('definition' in trigger ? trigger.definition : trigger) as Definition;
}

export function idOf(trigger: TriggerRef | string): string {
  return typeof trigger === 'string' ? trigger : definitionOf(trigger).id;
}

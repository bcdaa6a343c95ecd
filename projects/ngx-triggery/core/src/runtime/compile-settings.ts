import type { CompiledTrigger } from '../kernel/run';
import type { Trigger } from '../model/trigger';

/** The fields that every form of trigger takes. */
interface Settings extends Omit<Partial<Trigger>, 'ɵschema'> {
  readonly id: string;
  readonly events: readonly string[];
  readonly concurrencyKey?: (event: never) => unknown;
}

const NONE = /* @__PURE__ */ distinct([]);

/** Fills in the defaults, and copies what the caller could change later. */
export function compileSettings(config: Settings): Omit<CompiledTrigger, 'handler'> {
  return {
    id: config.id,
    events: distinct(config.events),
    required: config.required ? distinct(config.required) : NONE,
    schedule: config.schedule ?? 'microtask',
    concurrency: config.concurrency ?? 'take-latest',
    concurrencyKey: config.concurrencyKey,
    limit: 1,
    scope: config.scope ?? '',
    background: config.background ?? false,
  };
}

function distinct(names: readonly string[]): readonly string[] {
  return Object.freeze([...new Set(names)]);
}

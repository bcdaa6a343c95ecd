import type { CompiledTrigger } from '../kernel/run';
import type { Trigger } from '../model/trigger';

/** The fields that every form of trigger takes. */
interface Settings extends Omit<Partial<Trigger>, 'events' | 'ɵschema'> {
  readonly id: string;
  readonly concurrencyKey?: (event: never) => unknown;
}

/** What each form works out in its own way. */
type Parts = Omit<Partial<CompiledTrigger>, keyof Settings> &
  Pick<CompiledTrigger, 'events' | 'handler'>;

const NONE = /* @__PURE__ */ distinct([]);

/**
 * Fills in the defaults, and copies what the caller could change later. It is one literal with no spread,
 * so that all triggers have one shape, which keeps the kernel's reading of them fast.
 */
export function compile(config: Settings, parts: Parts): Trigger<never> {
  const trigger: CompiledTrigger = {
    id: config.id,
    events: distinct(parts.events),
    required: config.required ? distinct(config.required) : NONE,
    schedule: config.schedule ?? 'microtask',
    concurrency: config.concurrency ?? 'take-latest',
    concurrencyKey: config.concurrencyKey,
    scope: config.scope ?? '',
    background: config.background ?? false,
    limit: parts.limit || 1,
    isDefined: !!parts.isDefined,
    conditions: parts.conditions,
    actions: parts.actions,
    screen: parts.screen,
    attach: parts.attach,
    handler: parts.handler,
  };
  return Object.freeze(trigger) as Trigger as Trigger<never>;
}

function distinct(names: readonly string[]): readonly string[] {
  return Object.freeze([...new Set(names)]);
}

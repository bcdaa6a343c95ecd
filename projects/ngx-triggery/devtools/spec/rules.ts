import { createTestRuntime } from 'ngx-triggery/testing';
import { createTrigger, type RuntimeOptions, type TriggerConfig } from 'ngx-triggery/core';
import { explain } from 'ngx-triggery/devtools';

export interface Inbox {
  events: Record<string, unknown>;
  conditions: { user: string | null; muted: boolean };
  actions: { show: unknown; log: unknown };
}

export const never = () => new Promise<void>(() => undefined);

/** The trigger "inbox", which hears "message:new" and calls "show", unless told otherwise. */
export function rule(config: Partial<TriggerConfig<Inbox>> = {}) {
  return createTrigger<Inbox>({
    id: 'inbox',
    events: ['message:new'],
    handler: ({ event, actions }) => actions.show?.(event.payload),
    ...config,
  });
}

export function setUp(config?: Partial<TriggerConfig<Inbox>>, options?: RuntimeOptions) {
  const runtime = createTestRuntime(options);
  const trigger = rule(config);
  return { runtime, handle: runtime.addTrigger(trigger), said: () => explain(runtime, trigger) };
}

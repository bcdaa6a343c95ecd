import {
  ɵRuntime,
  type Trigger,
  type TriggerHandle,
  type TriggerSchema,
  type ɵAddedTrigger,
  type ɵEngine,
} from 'ngx-triggery/core';

export function handleOf<S extends TriggerSchema>(
  engine: ɵEngine,
  added: ɵAddedTrigger,
): TriggerHandle<S> {
  const runtime = new ɵRuntime(engine);
  const trigger = added.trigger as Trigger as Trigger<S>;
  // A disposed runtime lists no trigger, and gives a handle that does nothing.
  return runtime.getTrigger(trigger) ?? runtime.addTrigger(trigger);
}

import type { TriggerRef, ɵEventRef } from 'ngx-triggery/core';

/** The event that a helper fires, and the trigger that it was named through: none, or one. */
export interface NamedEvent {
  readonly triggers: readonly TriggerRef[];
  readonly event: ɵEventRef;
}

/** Splits a helper's arguments, which start with an event's definition, or with a trigger and one of its events. */
export function splitEventArgs<Rest extends unknown[]>(args: unknown[]): [NamedEvent, ...Rest] {
  const [first, ...others] = args;
  if (isDefinition(first)) return [{ triggers: [], event: first }, ...(others as Rest)];
  const [event, ...rest] = others;
  return [{ triggers: [first as TriggerRef], event: event as ɵEventRef }, ...(rest as Rest)];
}

/** Neither a trigger nor a handle has a name. */
export function isDefinition(value: unknown): value is Exclude<ɵEventRef, string> {
  return typeof (value as { name?: unknown } | null | undefined)?.name === 'string';
}

export function eventNameOf({ event }: NamedEvent): string {
  return isDefinition(event) ? event.name : event;
}

import { invalid } from '../util/errors';
import { isTyped, type Typed } from './typed';

declare const ngDevMode: unknown;

/** An event, as `events$` gives it. */
export interface FiredEvent {
  readonly name: string;
  readonly payload: unknown;
}

/** An event's name, with the type of its payload. */
export interface EventDefinition<Payload = void, Name extends string = string> {
  readonly name: Name;
  /** Carries the payload's type. It has no value. */
  readonly ɵpayload: [Payload];
}

/** An NgRx action creator. It stands for the event that has its type as name, and its action as payload. */
export interface Creator {
  readonly type: string;
  (...args: never[]): unknown;
}

/** All that the kernel takes for an event. */
export type EventRef = string | EventDefinition<unknown> | Creator;

/** What is heard of an event, or of any one of a union: it narrows on `name`. */
export type Heard<E> = E extends Creator
  ? { readonly name: E['type']; readonly payload: ReturnType<E> }
  : E extends EventDefinition<infer Payload, infer Name>
    ? { readonly name: Name; readonly payload: Payload }
    : never;

/**
 * Defines an event, which any code can fire and any trigger can hear.
 *
 * ```ts
 * export const searched = defineEvent('books:searched', typed<string>());
 * export const cleared = defineEvent('books:cleared');
 * ```
 */
export function defineEvent<const Name extends string, Payload = void>(
  name: Name,
  payload?: Typed<Payload>,
): EventDefinition<NoInfer<Payload>, NoInfer<Name>> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    if (typeof name !== 'string' || !name.trim()) {
      throw invalid('event name', name, "Pass a non-empty string, such as 'books:searched'.");
    }
    if (payload !== undefined && !isTyped(payload)) {
      throw invalid(`payload of event "${name}"`, payload, 'Pass typed<T>(), or nothing.');
    }
  }
  return Object.freeze({ name }) as EventDefinition<Payload, Name>;
}

export function nameOf(event: EventRef): string {
  // A function has a `name` of its own. What is no event at all goes on as a name that nobody hears.
  if (typeof event === 'function') return event.type;
  return (typeof event === 'object' && event?.name) || (event as string);
}

/** Whether it is a definition or a creator. */
export function isEvent(value: unknown): boolean {
  if (typeof value === 'function') return typeof (value as Partial<Creator>).type === 'string';
  return (
    typeof value === 'object' && typeof (value as { name?: unknown } | null)?.name === 'string'
  );
}

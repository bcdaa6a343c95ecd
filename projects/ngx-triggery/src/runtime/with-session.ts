import { ɵendSessionOn, ɵinvalid, type EventDefinition } from 'ngx-triggery/core';
import { isDefinition } from '../helpers/event-args';
import type { TriggeryFeature } from './features';
import { provideSetUp } from './set-ups';

/**
 * Names the events that end a user's session. Each cancels the work of all earlier fires, in every rule
 * and task, and resets every status. A rule with `outlivesSession: true` is left alone.
 *
 * ```ts
 * provideTriggery(withSession({ endsOn: [signedOut] }));
 * ```
 */
export function withSession(options: {
  readonly endsOn: readonly (EventDefinition<unknown> | string)[];
}): TriggeryFeature {
  const endsOn = options?.endsOn;
  const isEvent = (event: unknown): unknown =>
    typeof event === 'string' ? event : isDefinition(event);
  if (!Array.isArray(endsOn) || !endsOn.length || !endsOn.every(isEvent)) {
    const fix =
      'List what defineEvent() returned. If one is undefined, look for a circular import.';
    throw ɵinvalid('"endsOn" for withSession()', endsOn, fix);
  }
  const provider = provideSetUp((config, { engine }) => {
    ɵendSessionOn(engine, endsOn);
    return config;
  });
  return { ɵproviders: [provider] };
}

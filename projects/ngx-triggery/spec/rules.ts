import { createTrigger, type HandlerContext, type TriggerConfig } from 'ngx-triggery';

export interface Notes {
  events: { typed: string; closed: string };
  conditions: { author: string };
  actions: { save: string; show: string };
}

/** A trigger named `notes` that saves what is typed, unless told otherwise. */
export function notesRule(config: Partial<TriggerConfig<Notes>> = {}) {
  return createTrigger<Notes>({
    id: 'notes',
    events: ['typed'],
    handler: ({ event, actions }) => void actions.save?.(event.payload),
    ...config,
  });
}

/** Saves what is typed as `author: text`. */
export function sign({ event, conditions, actions }: HandlerContext<Notes>) {
  actions.save?.(`${conditions.author}: ${event.payload}`);
}

export const notes = notesRule();
export const signed = notesRule({ id: 'signed', required: ['author'], handler: sign });

/** A reactor that keeps its payloads in `calls`. */
export function recorder<T = string>() {
  const calls: T[] = [];
  return Object.assign((payload: T) => void calls.push(payload), { calls });
}

/** A promise that the test settles. */
export function gate() {
  let open!: () => void;
  const promise = new Promise<void>((resolve) => (open = resolve));
  return { promise, open };
}

export function pause(ms = 0) {
  return new Promise<void>((resolve) => setTimeout(resolve, ms));
}

export const boom = new Error('boom');

export function explode(): never {
  throw boom;
}

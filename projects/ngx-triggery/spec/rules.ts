import {
  defineEvent,
  defineTrigger,
  typed,
  type Concurrency,
  type Schedule,
  type TriggerContext,
} from 'ngx-triggery';

export const noteTyped = defineEvent('typed', typed<string>());
export const noteClosed = defineEvent('closed', typed<string>());

const conditions = { author: typed<string>() };
const actions = { save: typed<(text: string) => void>(), show: typed<(text: string) => void>() };

export type NoteEvent = typeof noteTyped | typeof noteClosed;
type NotesContext = TriggerContext<NoteEvent, typeof conditions, typeof actions>;

/** The same events and ports, for the schema form. */
export interface Notes {
  events: { typed: string; closed: string };
  conditions: { author: string };
  actions: { save: string; show: string };
}

export interface NotesConfig {
  id?: string;
  events?: NoteEvent[];
  required?: 'author'[];
  scope?: string;
  schedule?: Schedule;
  background?: boolean;
  concurrency?: Concurrency;
  concurrencyKey?: (event: { payload: string }) => string | number;
  handler?: (context: NotesContext) => unknown;
}

/** A trigger named `notes` that saves what is typed, unless told otherwise. Others give its ports. */
export function notesRule(config: NotesConfig = {}) {
  const { concurrency = config.background ? 'take-latest' : 'queue', handler = save } = config;
  return defineTrigger({
    id: 'notes',
    events: [noteTyped] as NoteEvent[],
    conditions,
    actions,
    ...config,
    concurrency,
    handler,
  });
}

function save({ event, actions }: NotesContext): unknown {
  return void actions.save(event.payload);
}

/** Saves what is typed as `author: text`. */
export function sign({ event, conditions, actions }: NotesContext) {
  actions.save(`${conditions.author}: ${event.payload}`);
}

export const notes = notesRule();
export const signed = notesRule({ id: 'signed', required: ['author'], handler: sign });
/** Hears what is typed and calls nothing, so it completes with no port given. */
export const idle = notesRule({ id: 'idle', handler: () => undefined });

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

/** Matches the failure of a call that nobody performs. */
export const unperformed = expect.objectContaining({
  message: expect.stringContaining('Nobody performs'),
});

export const boom = new Error('boom');

export function explode(): never {
  throw boom;
}

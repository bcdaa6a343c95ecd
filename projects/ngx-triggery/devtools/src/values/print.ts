import type { ɵKept } from 'ngx-triggery/core';
import type { KeptError } from './kept';
import { simplify, WHOLE, type Limits } from './simplify';

const GLANCE: Limits = { values: 12, entries: 6, depth: 3, text: 60 };
const SENTENCE: Limits = { values: 30, entries: 12, depth: 4, text: 120 };
const MAX_FRAMES = 10;

/** Printed as it is, so that `undefined` can be told from `"undefined"`. */
class Note {
  constructor(readonly text: string) {}
}

const note = (text: string): Note => new Note(text);

/** A value as one short line. */
export function printLine(value: ɵKept, limits: Limits = GLANCE): string {
  return print(simplify(value, limits, note));
}

/** A value as part of a sentence. */
export function printInline(value: ɵKept): string {
  return printLine(value, SENTENCE);
}

/** A value as indented text. Plain data within the limits comes out as JSON. */
export function printBlock(value: ɵKept): string {
  return print(simplify(value, WHOLE, note), '\n');
}

/** What was thrown, with room for an error's whole message. */
export function printError(error: ɵKept): string {
  const limits = { ...GLANCE, text: WHOLE.text };
  if (typeof error !== 'object' || !error || !('fields' in error)) return printLine(error, limits);
  // An HttpErrorResponse is no Error, and of a failure in an outbox only the name and status are kept.
  const fields = Object.fromEntries(error.fields);
  const { name, message } = isError(error) ? error : fields;
  const status = typeof fields['status'] === 'number' ? String(fields['status']) : '';
  if (typeof name !== 'string' || (typeof message !== 'string' && !status)) {
    return printLine(error, limits);
  }
  const start = typeof message === 'string' ? `${name}: ${message}` : name;
  const text = start.includes(status) ? start : `${start} (status ${status})`;
  return printLine({ kind: 'opaque', text }, limits);
}

/** What was thrown, with its fields, its stack and its causes. */
export function printFailure(error: ɵKept): string {
  if (!isError(error)) return printBlock(error);
  const lines = [printError(error), ...framesOf(error).map((frame) => `    ${frame}`)];
  if (error.size) lines.push(printInline({ ...error, kind: 'object' }));
  if (error.cause !== undefined) lines.push(`Caused by ${printFailure(error.cause)}`);
  return lines.join('\n');
}

export function isError(value: ɵKept): value is KeptError {
  return typeof value === 'object' && value?.kind === 'error';
}

/** The top of an error's stack, less the name and message that some engines put before it. */
export function framesOf(error: KeptError): string[] {
  return error.stack
    .split('\n')
    .filter((line) => /^\s+at |@.*:\d+$/.test(line))
    .slice(0, MAX_FRAMES)
    .map((line) => line.trim());
}

/** A value as JSON, if JSON can hold all of it. */
export function printJson(value: ɵKept): string | undefined {
  let isWhole = true;
  const all = { values: Infinity, entries: Infinity, depth: Infinity, text: Infinity };
  const json = simplify(value, all, () => {
    isWhole = false;
  });
  return isWhole && !holdsCollection(value) ? print(json) : undefined;
}

/** A Map or a Set would come back from JSON as an array. */
function holdsCollection(value: ɵKept): boolean {
  if (typeof value !== 'object' || !value) return false;
  if (value.kind === 'object') return value.fields.some(([, field]) => holdsCollection(field));
  return value.kind === 'array' ? value.items.some(holdsCollection) : 'items' in value;
}

/** @param margin What starts a new line at this depth. Without it, all is on one line. */
function print(value: unknown, margin = ''): string {
  if (value instanceof Note) return value.text;
  if (!value || typeof value !== 'object') return JSON.stringify(value);
  const inner = margin && `${margin}  `;
  const isList = Array.isArray(value);
  const parts = Object.entries(value).map(
    ([key, part]) => (isList ? '' : `${JSON.stringify(key)}: `) + print(part, inner),
  );
  const body = parts.length ? inner + parts.join(`,${inner || ' '}`) + margin : '';
  return isList ? `[${body}]` : `{${body}}`;
}

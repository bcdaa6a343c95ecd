import { simplify, WHOLE, type Limits } from './simplify';

const GLANCE: Limits = { values: 12, entries: 6, depth: 3, text: 60 };

/** Printed as it is, so that `undefined` can be told from `"undefined"`. */
class Note {
  constructor(readonly text: string) {}
}

/** Any value as one short line. */
export function printLine(value: unknown, limits: Limits = GLANCE): string {
  return print(simplify(value, limits, (text) => new Note(text)));
}

/** Any value as indented text. Plain data within the limits comes out as JSON. */
export function printBlock(value: unknown): string {
  return print(
    simplify(value, WHOLE, (text) => new Note(text)),
    '\n',
  );
}

/** What was thrown, with room for an error's whole message. */
export function printError(error: unknown): string {
  return printLine(error, { ...GLANCE, text: WHOLE.text });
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

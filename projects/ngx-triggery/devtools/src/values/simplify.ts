import type { ɵKept } from 'ngx-triggery/core';
import type { KeptObject } from './kept';

/** How much of a value to show. */
export interface Limits {
  /** Values in all. */
  readonly values: number;
  /** Entries of one object, array, map or set. */
  readonly entries: number;
  readonly depth: number;
  /** Characters of one string. */
  readonly text: number;
}

export const WHOLE: Limits = { values: 500, entries: 50, depth: 8, text: 500 };

/**
 * As much of a kept value as the limits allow, in a form that JSON can hold.
 *
 * @param note Makes what stands in for a part that is left out, or that JSON lacks.
 */
export function simplify(
  root: ɵKept,
  limits: Limits = WHOLE,
  note: (text: string) => unknown = (text) => text,
): unknown {
  let left = limits.values;

  const clip = (text: string): string =>
    text.length > limits.text
      ? `${text.slice(0, limits.text)}… (${text.length - limits.text} more)`
      : text;

  function copy(value: ɵKept, depth: number): unknown {
    left--;
    if (typeof value === 'string') return clip(value);
    if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return value;
    if (typeof value === 'bigint') return note(clip(`${value}n`));
    if (typeof value !== 'object') return note(String(value));
    if ('text' in value) return note(clip(value.text));
    if (value.kind === 'date') return note(new Date(value.time).toJSON() ?? 'Invalid Date');
    if (value.kind === 'error') return note(clip(`${value.name}: ${value.message}`));
    if (depth >= limits.depth) return note(value.kind === 'array' ? '[Array]' : '[Object]');
    if (value.kind === 'object') return copyFields(value, depth + 1);
    return copyItems(value.items, value.size, (item) => copy(item, depth + 1));
  }

  function copyFields({ fields, size }: KeptObject, depth: number): unknown {
    const entries = copyItems(fields, size, ([key, value]) => [clip(key), copy(value, depth)]);
    return Object.fromEntries(
      entries.map((entry) => (Array.isArray(entry) ? (entry as [string, unknown]) : ['…', entry])),
    );
  }

  function copyItems<T>(items: readonly T[], size: number, each: (item: T) => unknown): unknown[] {
    const copies: unknown[] = [];
    for (const item of items) {
      if (left <= 0 || copies.length >= limits.entries) break;
      copies.push(each(item));
    }
    return copies.length < size ? [...copies, note(`(${size - copies.length} more)`)] : copies;
  }

  return copy(root, 0);
}

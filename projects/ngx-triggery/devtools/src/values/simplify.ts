/** How much of a value to keep. */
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
 * A bounded copy of any value, which JSON can hold. It never throws and calls no getter.
 *
 * @param note Makes what stands in for a part that is left out, or that JSON lacks.
 */
export function simplify(
  root: unknown,
  limits: Limits = WHOLE,
  note: (text: string) => unknown = (text) => text,
): unknown {
  const ancestors: object[] = [];
  let left = limits.values;

  const clip = (text: string): string =>
    text.length > limits.text
      ? `${text.slice(0, limits.text)}… (${text.length - limits.text} more)`
      : text;

  function copy(value: unknown): unknown {
    left--;
    if (typeof value === 'string') return clip(value);
    if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return value;
    if (ancestors.includes(value as object)) return note('[Circular]');
    ancestors.push(value as object);
    try {
      const name = nameOf(value);
      return name === undefined ? copyParts(value as object) : note(clip(name));
    } catch {
      // A proxy, or a window of another origin, may refuse any look.
      return note('[Unreadable]');
    } finally {
      ancestors.pop();
    }
  }

  function copyParts(value: object): unknown {
    if (ancestors.length > limits.depth) return note(`[${classOf(value)}]`);
    if (Array.isArray(value)) return copyItems(value, value.length, copy);
    if (value instanceof Map || value instanceof Set) return copyItems(value, value.size, copy);
    const keys = Object.keys(value);
    const entries = copyItems(keys, keys.length, (key) => [clip(key), copyProperty(value, key)]);
    return Object.fromEntries(
      entries.map((entry) => (Array.isArray(entry) ? (entry as [string, unknown]) : ['…', entry])),
    );
  }

  function copyProperty(owner: object, key: string): unknown {
    const property = Object.getOwnPropertyDescriptor(owner, key);
    return property?.get ? note('[Getter]') : copy(property?.value);
  }

  function copyItems<T>(items: Iterable<T>, count: number, each: (item: T) => unknown): unknown[] {
    const copies: unknown[] = [];
    for (const item of items) {
      if (left <= 0 || copies.length >= limits.entries) {
        return [...copies, note(`(${count - copies.length} more)`)];
      }
      copies.push(each(item));
    }
    return copies;
  }

  return copy(root);
}

/** A name for a value whose own properties say nothing, or too much. */
function nameOf(value: unknown): string | undefined {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return '[Function]';
  if (typeof value !== 'object' || !value) return String(value);
  if (value instanceof Error) return `${value.name}: ${value.message}`;
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (value instanceof RegExp || value instanceof URL) return String(value);
  if (value instanceof Map || value instanceof Set || Array.isArray(value)) return undefined;
  // The platform's objects: an element, an event, a promise, a typed array.
  const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
  return tag === 'Object' ? undefined : `[${tag}]`;
}

function classOf(value: object): string {
  return Array.isArray(value) ? 'Array' : 'Object';
}

/** A value as it was at one moment. It holds none of the app's objects but errors. */
export type Kept =
  | Primitive
  /** Each item of a map is an array of a key and a value. */
  | { readonly kind: 'array' | 'set' | 'map'; readonly items: Kept[]; readonly size: number }
  | ({ readonly kind: 'object' } & Fields)
  | ({ readonly kind: 'error'; readonly name: string; readonly message: string } & Thrown)
  | { readonly kind: 'date'; readonly time: number }
  /** `opaque` has no copy: a function, a symbol, a getter, a cycle or an object of the platform. */
  | { readonly kind: 'regexp' | 'url' | 'opaque'; readonly text: string };

type Primitive = string | number | boolean | bigint | null | undefined;

interface Fields {
  readonly fields: (readonly [string, Kept])[];
  /** How many fields it had. */
  readonly size: number;
  /** Absent for a plain object. */
  readonly className: string | undefined;
}

interface Thrown extends Fields {
  readonly cause: Kept;
  /** The error itself, for its stack, which is slow to format and so is read only when shown. */
  readonly original: Error;
}

const MAX_VALUES = 1000;
const MAX_ENTRIES = 200;
const MAX_DEPTH = 12;
const ERROR_PARTS = ['name', 'message', 'stack', 'cause'];

/** A bounded copy of any value. It never throws, and calls no getter of a field. */
export function keep(root: unknown): Kept {
  const ancestors: object[] = [];
  let left = MAX_VALUES;

  function copy(value: unknown): Kept {
    left--;
    if (typeof value === 'function') return opaque('[Function]');
    if (typeof value === 'symbol') return opaque(String(value));
    if (typeof value !== 'object' || !value) return value as Primitive;
    if (ancestors.includes(value)) return opaque('[Circular]');
    if (ancestors.length >= MAX_DEPTH) return opaque('[Object]');
    ancestors.push(value);
    try {
      return copyObject(value);
    } catch {
      // A proxy, or a window of another origin, may refuse any look.
      return opaque('[Unreadable]');
    } finally {
      ancestors.pop();
    }
  }

  function copyObject(value: object): Kept {
    // By its tag, since `instanceof` fails for what another realm made.
    const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (value instanceof Error || tag === 'Error') return copyError(value as Error);
    if (tag === 'Object') return { kind: 'object', ...copyFields(value, Object.keys(value)) };
    if (tag === 'Date') return { kind: 'date', time: (value as Date).getTime() };
    if (tag === 'RegExp') return { kind: 'regexp', text: RegExp.prototype.toString.call(value) };
    if (tag === 'URL') return { kind: 'url', text: (value as URL).href };
    if (Array.isArray(value))
      return { kind: 'array', size: value.length, items: take(value, copy) };
    if (tag !== 'Set' && tag !== 'Map') return opaque(`[${tag}]`);
    const all = value as Set<unknown>;
    return { kind: tag === 'Set' ? 'set' : 'map', size: all.size, items: take(all, copy) };
  }

  function copyError(original: Error): Kept {
    const name = String(original.name);
    const message = String(original.message);
    const cause = copyField(original, 'cause');
    const keys = Object.keys(original).filter((key) => !ERROR_PARTS.includes(key));
    return { kind: 'error', name, message, cause, original, ...copyFields(original, keys) };
  }

  function copyFields(owner: object, keys: string[]): Fields {
    const fields = take(keys, (key) => [key, copyField(owner, key)] as const);
    return { fields, size: keys.length, className: classNameOf(owner) };
  }

  function copyField(owner: object, key: string): Kept {
    const property = Object.getOwnPropertyDescriptor(owner, key);
    return property?.get ? opaque('[Getter]') : copy(property?.value);
  }

  function take<T, Copy>(items: Iterable<T>, each: (item: T) => Copy): Copy[] {
    const copies: Copy[] = [];
    for (const item of items) {
      if (left <= 0 || copies.length >= MAX_ENTRIES) break;
      copies.push(each(item));
    }
    return copies;
  }

  return copy(root);
}

function opaque(text: string): Kept {
  return { kind: 'opaque', text };
}

function classNameOf(value: object): string | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (!prototype || !Object.getPrototypeOf(prototype)) return undefined;
  return String(prototype.constructor?.name || 'a class');
}

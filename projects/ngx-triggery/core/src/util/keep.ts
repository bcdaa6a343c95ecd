/** A value as it was at one moment. It holds none of the app's objects. */
export type Kept =
  | Primitive
  /** Each item of a map is an array of a key and a value. */
  | { readonly kind: 'array' | 'set' | 'map'; readonly items: Kept[]; readonly size: number }
  | ({ readonly kind: 'object' } & Fields)
  | ({ readonly kind: 'error'; readonly cause: Kept } & ErrorTexts & Fields)
  | { readonly kind: 'date'; readonly time: number }
  /** `opaque` has no copy: a function, a symbol, a getter, a cycle or an object of the platform. */
  | { readonly kind: 'regexp' | 'url' | 'opaque'; readonly text: string };

type Primitive = string | number | boolean | bigint | null | undefined;
type ErrorTexts = Readonly<Record<'name' | 'message' | 'stack', string>>;

interface Fields {
  readonly fields: (readonly [string, Kept])[];
  /** How many fields it had. */
  readonly size: number;
  readonly className: string;
}

const MAX_VALUES = 1000;
const MAX_ENTRIES = 200;
const MAX_DEPTH = 12;

/** A bounded copy of any value. It never throws, and calls no getter of a field. */
export function keep(root: unknown): Kept {
  let left = MAX_VALUES;

  function copy(value: unknown, above: object[]): Kept {
    left--;
    if (typeof value === 'function') return { kind: 'opaque', text: '[Function]' };
    if (typeof value === 'symbol') return { kind: 'opaque', text: String(value) };
    if (typeof value !== 'object' || !value) return value as Primitive;
    if (above.includes(value)) return { kind: 'opaque', text: '[Circular]' };
    if (above.length >= MAX_DEPTH) return { kind: 'opaque', text: '[Object]' };
    try {
      return copyObject(value, [...above, value]);
    } catch {
      // A proxy, or a window of another origin, may refuse any look.
      return { kind: 'opaque', text: '[Unreadable]' };
    }
  }

  function copyObject(value: object, path: object[]): Kept {
    const items = (): Kept[] => take(value as Iterable<unknown>, (item) => copy(item, path));
    const field = (key: string): Kept => {
      const property = Object.getOwnPropertyDescriptor(value, key);
      return property?.get ? { kind: 'opaque', text: '[Getter]' } : copy(property?.value, path);
    };
    const fieldsOf = (keys: string[]): Fields => {
      const fields = take(keys, (key) => [key, field(key)] as const);
      const prototype = Object.getPrototypeOf(value) as object | null;
      return {
        fields,
        size: keys.length,
        className: `${prototype?.constructor?.name ?? 'Object'}`,
      };
    };
    // By its tag, since `instanceof` fails for what another realm made.
    const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (value instanceof Error || tag === 'Error') {
      const { name, message, stack } = value as Error;
      const texts = { name: String(name), message: String(message), stack: String(stack) };
      const keys = Object.keys(value).filter((key) => !/^(name|message|stack|cause)$/.test(key));
      return { kind: 'error', ...texts, cause: field('cause'), ...fieldsOf(keys) };
    }
    if (tag === 'Object') return { kind: 'object', ...fieldsOf(Object.keys(value)) };
    if (tag === 'Date') return { kind: 'date', time: (value as Date).getTime() };
    if (tag === 'RegExp') return { kind: 'regexp', text: RegExp.prototype.toString.call(value) };
    if (tag === 'URL') return { kind: 'url', text: (value as URL).href };
    if (Array.isArray(value)) return { kind: 'array', size: value.length, items: items() };
    if (tag !== 'Set' && tag !== 'Map') return { kind: 'opaque', text: `[${tag}]` };
    return { kind: tag === 'Set' ? 'set' : 'map', size: (value as Set<0>).size, items: items() };
  }

  function take<T, Copy>(items: Iterable<T>, each: (item: T) => Copy): Copy[] {
    const copies: Copy[] = [];
    for (const item of items) {
      if (left <= 0 || copies.length >= MAX_ENTRIES) break;
      copies.push(each(item));
    }
    return copies;
  }

  return copy(root, []);
}

/** A value as it was at one moment. It holds none of the app's objects but errors. */
export type Kept =
  | string
  | number
  | boolean
  | bigint
  | null
  | undefined
  | { readonly kind: 'array' | 'set'; readonly items: Kept[]; readonly size: number }
  /** Each item is an array of a key and a value. */
  | { readonly kind: 'map'; readonly items: Kept[]; readonly size: number }
  | KeptObject
  | KeptError
  | { readonly kind: 'date'; readonly time: number }
  | { readonly kind: 'regexp' | 'url'; readonly text: string }
  /** What has no copy: a function, a symbol, a getter, a cycle or an object of the platform. */
  | { readonly kind: 'opaque'; readonly text: string };

interface Fields {
  readonly fields: (readonly [string, Kept])[];
  /** How many fields it had. */
  readonly size: number;
  /** Absent for a plain object. */
  readonly className: string | undefined;
}

export interface KeptObject extends Fields {
  readonly kind: 'object';
}

export interface KeptError extends Fields {
  readonly kind: 'error';
  readonly name: string;
  readonly message: string;
  readonly cause: Kept;
  /** A function, because an engine formats a stack when it is first read, which is slow. */
  readonly stack: () => unknown;
}

const MAX_VALUES = 1000;
const MAX_ENTRIES = 200;
const MAX_DEPTH = 12;
const ERROR_PARTS = ['name', 'message', 'stack', 'cause'];

/** A bounded copy of any value. It never throws, and calls no getter of a field. */
export function keep(value: unknown): Kept {
  return new Copier().copy(value);
}

class Copier {
  readonly #ancestors: object[] = [];
  #left = MAX_VALUES;

  copy(value: unknown): Kept {
    this.#left--;
    if (typeof value === 'function') return opaque('[Function]');
    if (typeof value === 'symbol') return opaque(String(value));
    if (typeof value !== 'object' || !value) return value as Kept;
    if (this.#ancestors.includes(value)) return opaque('[Circular]');
    if (this.#ancestors.length >= MAX_DEPTH) return opaque('[Object]');
    this.#ancestors.push(value);
    try {
      return this.#copyObject(value);
    } catch {
      // A proxy, or a window of another origin, may refuse any look.
      return opaque('[Unreadable]');
    } finally {
      this.#ancestors.pop();
    }
  }

  #copyObject(value: object): Kept {
    // By its tag, since `instanceof` fails for what another realm made.
    const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (value instanceof Error || tag === 'Error') return this.#copyError(value as Error);
    switch (tag) {
      case 'Object':
        return { kind: 'object', ...this.#copyFields(value, Object.keys(value)) };
      case 'Array':
        return this.#copyItems('array', value as unknown[], (value as unknown[]).length);
      case 'Set':
        return this.#copyItems('set', value as Set<unknown>, (value as Set<unknown>).size);
      case 'Map':
        return this.#copyItems('map', value as Set<unknown>, (value as Set<unknown>).size);
      case 'Date':
        return { kind: 'date', time: (value as Date).getTime() };
      case 'RegExp':
        return { kind: 'regexp', text: RegExp.prototype.toString.call(value) };
      case 'URL':
        return { kind: 'url', text: (value as URL).href };
      default:
        return opaque(`[${tag}]`);
    }
  }

  #copyError(error: Error): KeptError {
    const keys = Object.keys(error).filter((key) => !ERROR_PARTS.includes(key));
    return {
      kind: 'error',
      name: String(error.name),
      message: String(error.message),
      stack: stackOf(error),
      cause: this.#copyField(error, 'cause'),
      ...this.#copyFields(error, keys),
    };
  }

  #copyItems(kind: 'array' | 'set' | 'map', all: Iterable<unknown>, size: number): Kept {
    return { kind, size, items: this.#take(all, (item) => this.copy(item)) };
  }

  #copyFields(owner: object, keys: string[]): Fields {
    const fields = this.#take(keys, (key) => [key, this.#copyField(owner, key)] as const);
    return { fields, size: keys.length, className: classNameOf(owner) };
  }

  #copyField(owner: object, key: string): Kept {
    const property = Object.getOwnPropertyDescriptor(owner, key);
    return property?.get ? opaque('[Getter]') : this.copy(property?.value);
  }

  #take<T, Copy>(items: Iterable<T>, copy: (item: T) => Copy): Copy[] {
    const copies: Copy[] = [];
    for (const item of items) {
      if (this.#left <= 0 || copies.length >= MAX_ENTRIES) break;
      copies.push(copy(item));
    }
    return copies;
  }
}

function opaque(text: string): Kept {
  return { kind: 'opaque', text };
}

function stackOf(error: Error): () => unknown {
  return () => error.stack;
}

function classNameOf(value: object): string | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (!prototype || !Object.getPrototypeOf(prototype)) return undefined;
  return String(prototype.constructor?.name || 'a class');
}

/**
 * Copies a value as IndexedDB would: an instance loses its class, and a function is refused.
 * Jest's jsdom has no `structuredClone`, and Node's knows nothing of jsdom's `File`.
 */
export function copyAsStored<T>(value: T, copies = new Map<unknown, unknown>()): T {
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (/Function|Symbol|Promise|Weak|FormData|URL|Element|Event/.test(kind)) {
    throw Object.assign(new Error(`A ${kind} can't be cloned.`), { name: 'DataCloneError' });
  }
  if (copies.has(value)) return copies.get(value) as T;
  const copy = (part: unknown): unknown => copyAsStored(part, copies);
  const begin = <C>(empty: C): C => {
    copies.set(value, empty);
    return empty;
  };
  if (value instanceof Date) return new Date(value) as T;
  if (value instanceof Map) {
    const map = begin(new Map<unknown, unknown>());
    for (const [key, part] of value) map.set(copy(key), copy(part));
    return map as T;
  }
  if (value instanceof Set) {
    const set = begin(new Set<unknown>());
    for (const part of value) set.add(copy(part));
    return set as T;
  }
  // The rest are primitives, or such as a `File`, which comes back as it was.
  if (kind !== 'Object' && kind !== 'Array') return value;
  const object = begin<object>(kind === 'Array' ? [] : {});
  const parts = Object.entries(value as object).map(([name, part]) => [name, copy(part)] as const);
  return Object.assign(object, Object.fromEntries(parts)) as T;
}

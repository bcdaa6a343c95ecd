/** The value under `key`, which `create` makes if there is none. */
export function getOrCreate<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  create: () => NoInfer<V>,
): V {
  const value = map.get(key) ?? create();
  map.set(key, value);
  return value;
}

/** Files an item under a key. Returns the function that takes it out, and the key with its last item. */
export function addUnder<K, T>(map: Map<K, Set<T>>, key: K, item: T): () => void {
  const items = getOrCreate(map, key, () => new Set());
  items.add(item);
  return () => {
    if (items.delete(item) && !items.size) map.delete(key);
  };
}

/** Drops the oldest entry if there are more than `size`. */
export function trim(entries: Map<unknown, unknown> | Set<unknown>, size: number): void {
  if (entries.size > size) entries.delete(entries.keys().next().value);
}

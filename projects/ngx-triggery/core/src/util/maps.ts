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

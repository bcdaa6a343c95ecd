export function addTo<K, V>(groups: Map<K, V[]>, key: K, value: V): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}

/** The value of a key, which is made on first need. */
export function remembered<K, V>(known: Map<K, V>, key: K, make: () => V): V {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as V;
}

/** These items, and all that they lead to. */
export function reachable<T>(first: Iterable<T>, nextOf: (item: T) => Iterable<T>): Set<T> {
  const reached = new Set(first);
  for (const item of reached) for (const next of nextOf(item)) reached.add(next);
  return reached;
}

/** The items, less one for each of the others that has the same key. */
export function difference<T>(
  items: readonly T[],
  others: readonly T[],
  keyOf: (item: T) => string,
): T[] {
  const unmatched = groupBy(others, keyOf);
  return items.filter((item) => unmatched.get(keyOf(item))?.pop() === undefined);
}

export function sumBy<Item>(items: readonly Item[], valueOf: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + valueOf(item), 0);
}

export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!groups.get(key)?.push(item)) groups.set(key, [item]);
}

/** Puts a value in a cache that keeps only the `most` that were put there last, and returns it. */
export function remember<Key, Value>(cache: Map<Key, Value>, key: Key, value: Value, most: number): Value {
  // A Map keeps the order of insertion.
  cache.delete(key);
  cache.set(key, value);
  const [oldest] = cache.keys();
  if (cache.size > most) cache.delete(oldest);
  return value;
}

/** The value under a key, which `create` makes on first use. */
export function ensure<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key)!;
}

export function append<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  ensure(map, key, () => []).push(item);
}

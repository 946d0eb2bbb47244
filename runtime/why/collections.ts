/** The value under a key, which `create` makes on first use. */
export function ensure<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

export function append<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  // Most keys have one item, and a first push would reserve room for many.
  if (!map.get(key)?.push(item)) map.set(key, [item]);
}

/** `Map.groupBy`, which Node 20 and older browsers lack. With `convert`, the groups hold its results. */
export function groupBy<Item, Key, Value = Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
  convert: (item: Item) => Value = (item) => item as Item & Value,
): Map<Key, Value[]> {
  const groups = new Map<Key, Value[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(convert(item));
    else groups.set(key, [convert(item)]);
  }
  return groups;
}

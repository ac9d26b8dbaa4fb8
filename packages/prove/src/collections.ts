/** The value under `key`, which is made first if there is none. */
export function getOrAdd<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}

export const unique = <Item>(items: Iterable<Item>): Item[] => [...new Set(items)];

export function uniqueBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[] {
  const first = new Map<unknown, Item>();
  for (const item of items) getOrAdd(first, keyOf(item), () => item);
  return [...first.values()];
}

export function overlaps<Item>(items: Iterable<Item>, set: ReadonlySet<Item>): boolean {
  for (const item of items) if (set.has(item)) return true;
  return false;
}

/** At most `limit` ways to pick one item of each list. Those that depart from the first items in fewest places come first. */
export function combinations<Item>(lists: readonly (readonly Item[])[], limit: number): Item[][] {
  if (lists.some((list) => list.length === 0)) return [];
  const found: Item[][] = [];
  const picked = lists.map((list) => list[0] as Item);
  function vary(from: number, departures: number): void {
    if (departures === 0) found.push([...picked]);
    else
      for (let index = from; index < lists.length && found.length < limit; index++) {
        const [first, ...others] = lists[index] ?? [];
        for (const other of others) {
          picked[index] = other;
          vary(index + 1, departures - 1);
        }
        picked[index] = first as Item;
      }
  }
  for (let departures = 0; departures <= lists.length && found.length < limit; departures++) vary(0, departures);
  return found.slice(0, limit);
}

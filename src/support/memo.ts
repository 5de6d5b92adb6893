/** Computes once for each object, and keeps the result for as long as the object lives. */
export function oncePer<Key extends object, Item>(make: (key: Key) => Item): (key: Key) => Item {
  const known = new WeakMap<Key, Item>();
  return (key) => lookUpOrMake(known, key, () => make(key));
}

export function lookUpOrMake<Key, Item>(
  known: { get(key: Key): Item | undefined; set(key: Key, item: Item): unknown },
  key: Key,
  make: () => Item,
): Item {
  let item = known.get(key);
  if (item === undefined) known.set(key, (item = make()));
  return item;
}

/** Like `lookUpOrMake`, but it keeps only the `most` items that were used last. */
export function lookUpRecent<Key, Item>(known: Map<Key, Item>, most: number, key: Key, make: () => Item): Item {
  const item = known.get(key) ?? make();
  // A map lists its keys in the order in which they were set.
  known.delete(key);
  known.set(key, item);
  if (known.size > most) known.delete(known.keys().next().value!);
  return item;
}

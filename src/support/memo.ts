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

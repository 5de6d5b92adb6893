// Stands in for Object.groupBy, which Langium's parser library calls and Node 20 lacks.
function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => PropertyKey): Record<PropertyKey, Item[]> {
  const groups = Object.create(null);
  for (const item of items) (groups[keyOf(item)] ??= []).push(item);
  return groups;
}

export { groupBy as 'Object.groupBy' };

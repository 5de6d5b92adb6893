const LONG_LIST = 100;

/**
 * Deep equality of plain data. Unlike Node's, it compares a pair of shared objects once, where thousands of actions
 * share their tables.
 */
export function isSameData(first: unknown, second: unknown): boolean {
  const equal = new Map<object, object>();
  const compare = (a: unknown, b: unknown): boolean => {
    if (Object.is(a, b)) return true;
    if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
    if (equal.get(a) === b) return true;
    const isSame =
      Array.isArray(a) && Array.isArray(b)
        ? a.length === b.length && a.every((item, at) => compare(item, b[at]))
        : Object.keys(a).length === Object.keys(b).length &&
          Object.entries(a).every(([key, item]) => key in b && compare(item, b[key as keyof typeof b]));
    // Tables and lists of them are what is shared. Remembering every node would cost more than it saves.
    if (isSame && ('root' in a || (Array.isArray(a) && a.length > LONG_LIST))) equal.set(a, b);
    return isSame;
  };
  return compare(first, second);
}

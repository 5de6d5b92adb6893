/** A pair that took fewer comparisons is quicker to compare again than to remember. */
const LEAST_COMPARISONS_REMEMBERED = 8;

/**
 * Deep equality of plain data: objects, arrays and typed arrays. A part that both sides share is not looked into.
 * Unlike Node's, it compares a pair of parts once, where thousands of actions hold the same table.
 */
export function isSameData(first: unknown, second: unknown): boolean {
  let equal: Map<object, object> | undefined;
  let comparisons = 0;
  const compare = (a: unknown, b: unknown): boolean => {
    const before = comparisons++;
    if (a === b) return true;
    if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return Object.is(a, b);
    if (equal?.get(a) === b) return true;
    if (isList(a) || isList(b)) {
      if (!isList(a) || !isList(b) || a.length !== b.length) return false;
      for (let at = 0; at < a.length; at++) if (!compare(a[at], b[at])) return false;
    } else {
      const [left, right] = [a as Record<string, unknown>, b as Record<string, unknown>];
      for (const name in left) if (!compare(left[name], right[name])) return false;
      for (const name in right) if (right[name] !== undefined && !Object.hasOwn(left, name)) return false;
    }
    if (comparisons - before >= LEAST_COMPARISONS_REMEMBERED) (equal ??= new Map()).set(a, b);
    return true;
  };
  return compare(first, second);
}

function isList(value: object): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

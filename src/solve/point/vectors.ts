export interface Range {
  readonly least: number;
  readonly most: number;
}

/** Whether one vector is at least the other in every state. */
export function covers(one: Float64Array, other: Float64Array): boolean {
  for (let state = 0; state < one.length; state++) if (one[state] < other[state]) return false;
  return true;
}

/** Of the values, or with `before` of their changes. */
export function rangeOf(values: Float64Array, before?: Float64Array): Range {
  let least = Infinity;
  let most = -Infinity;
  for (let state = 0; state < values.length; state++) {
    const change = before === undefined ? values[state] : values[state] - before[state];
    if (change < least) least = change;
    if (change > most) most = change;
  }
  return { least, most };
}

export function largestMagnitude(values: Float64Array): number {
  const { least, most } = rangeOf(values);
  return Math.max(most, -least);
}

export function shifted(values: Float64Array, by: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let state = 0; state < values.length; state++) result[state] = values[state] + by;
  return result;
}

/** The componentwise maximum. */
export function envelope(vectors: readonly Float64Array[]): Float64Array {
  const best = vectors[0].slice();
  for (const values of vectors) {
    for (let state = 0; state < best.length; state++) if (values[state] > best[state]) best[state] = values[state];
  }
  return best;
}

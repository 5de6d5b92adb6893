export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

export function sumAt(values: Float64Array, places: readonly number[]): number {
  let sum = 0;
  for (const place of places) sum += values[place];
  return sum;
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let at = 0; at < a.length; at++) result[at] = a[at] - b[at];
  return result;
}

/** The largest component of a − b, which is the most that a can beat b by at any belief. */
export function largestExcess(a: Float64Array, b: Float64Array): number {
  let largest = -Infinity;
  for (let at = 0; at < a.length; at++) if (a[at] - b[at] > largest) largest = a[at] - b[at];
  return largest;
}

export function addScaled(sum: Float64Array, values: Float64Array, factor: number): void {
  for (let at = 0; at < sum.length; at++) sum[at] += factor * values[at];
}

/** Unlike `Math.max(...values)`, it takes any number of values. */
export function maximum(values: Iterable<number>, least = -Infinity): number {
  let largest = least;
  for (const value of values) if (value > largest) largest = value;
  return largest;
}

export function minimum(values: Iterable<number>): number {
  let least = Infinity;
  for (const value of values) if (value < least) least = value;
  return least;
}

export function largestMagnitude(rows: readonly ArrayLike<number>[]): number {
  let largest = 0;
  for (const row of rows) {
    for (let column = 0; column < row.length; column++) largest = Math.max(largest, Math.abs(row[column]));
  }
  return largest;
}

/** The index of the first smallest value. */
export function indexOfLeast(values: readonly number[]): number {
  return values.reduce((best, value, index) => (value < values[best] ? index : best), 0);
}

export function componentwiseMinimum(vectors: readonly Float64Array[]): Float64Array {
  const least = vectors[0].slice();
  for (const vector of vectors) for (let at = 0; at < least.length; at++) least[at] = Math.min(least[at], vector[at]);
  return least;
}

export function componentwiseMaximum(vectors: readonly Float64Array[]): Float64Array {
  const most = vectors[0].slice();
  for (const vector of vectors) for (let at = 0; at < most.length; at++) most[at] = Math.max(most[at], vector[at]);
  return most;
}

export function sum(numbers: Iterable<number>): number {
  let total = 0;
  for (const number of numbers) total += number;
  return total;
}

/**
 * Weights on hidden states, in any order: the entries from `from` up to `to`. They need not sum to 1, since both
 * bounds scale with them.
 */
export interface WeightedStates {
  readonly states: Int32Array;
  readonly weights: Float64Array;
  readonly from: number;
  readonly to: number;
}

/** Σ weight(s) · values[offset + stride · s]. */
export function dot(
  { states, weights, from, to }: WeightedStates,
  values: Float64Array,
  offset = 0,
  stride = 1,
): number {
  let sum = 0;
  for (let at = from; at < to; at++) sum += weights[at] * values[offset + stride * states[at]];
  return sum;
}

export function massOf({ weights, from, to }: WeightedStates): number {
  let sum = 0;
  for (let at = from; at < to; at++) sum += weights[at];
  return sum;
}

export function sizeOf({ from, to }: WeightedStates): number {
  return to - from;
}

/** Writes the weights into a dense array of zeros, until `erase` takes them out again. */
export function scatter({ states, weights, from, to }: WeightedStates, dense: Float64Array): void {
  for (let at = from; at < to; at++) dense[states[at]] = weights[at];
}

export function erase({ states, from, to }: WeightedStates, dense: Float64Array): void {
  for (let at = from; at < to; at++) dense[states[at]] = 0;
}

export function sparseOf(dense: Float32Array | Float64Array): WeightedStates {
  const states = new Int32Array(dense.length);
  const weights = new Float64Array(dense.length);
  let to = 0;
  for (let state = 0; state < dense.length; state++) {
    if (dense[state] === 0) continue;
    states[to] = state;
    weights[to++] = dense[state];
  }
  return { states, weights, from: 0, to };
}

export function addTo(dense: Float32Array, { states, weights, from, to }: WeightedStates, scale: number): void {
  for (let at = from; at < to; at++) dense[states[at]] += scale * weights[at];
}

/** One that owns its arrays. */
export function copyOf({ states, weights, from, to }: WeightedStates, scale: number): WeightedStates {
  const scaled = weights.slice(from, to);
  for (let at = 0; at < scaled.length; at++) scaled[at] *= scale;
  return { states: states.slice(from, to), weights: scaled, from: 0, to: scaled.length };
}

/** A vector stays if it is somewhere better than all others by more than this share of the largest reward. */
const PRUNING_SHARE = 1e-9;

/** A pair switches if both margins exceed this share of the largest value. */
const SWITCH_SHARE = 1e-9;

/** What rounding may add to a sum, as a share of its largest term. No margin below it means anything. */
export const ROUNDING_SHARE = 1e-13;

/** How far a witness may miss an equation or a floor, as a share of that row's largest coefficient. */
export const WITNESS_SLACK = 1e-9;

/** How far apart the two bounds on an optimum may be, as a share of the largest coefficient. */
export const OPTIMALITY_GAP = 1e-10;

export function pruningTolerance(largestReward: number): number {
  return PRUNING_SHARE * largestReward;
}

export function switchTolerance(vectors: readonly Float64Array[]): number {
  return SWITCH_SHARE * largestMagnitude(vectors);
}

export function largestMagnitude(rows: readonly ArrayLike<number>[]): number {
  let largest = 0;
  for (const row of rows) {
    for (let column = 0; column < row.length; column++) largest = Math.max(largest, Math.abs(row[column]));
  }
  return largest;
}

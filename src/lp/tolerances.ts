// Every tolerance is a share of some magnitude in the data, so scaling the rewards scales them too. The kernel imports
// the constants, so AssemblyScript must be able to parse this file.

/** A vector stays if it is somewhere better than all others by more than this share of the largest reward. */
const PRUNING_SHARE = 1e-9;

/** A pair switches if both margins exceed this share of the largest value. */
const SWITCH_SHARE = 1e-9;

/** A margin below this share of the largest value may be rounding alone, so no smaller tolerance is used. */
export const ROUNDING_SHARE = 1e-13;

/** A verdict is settled once the bounds on its margin are within this share of the tolerance of each other. */
export const VERDICT_GAP = 0.0625;

/** An optimum is settled once its bounds are within this share of the largest coefficient of each other. */
export const OPTIMALITY_GAP = 1e-12;

/** How far a witness may miss an equation or a floor, as a share of that row's largest coefficient. */
export const WITNESS_SLACK = 1e-11;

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

// The blocks on which a set's vectors differ alike, up to rounding. A block with a penalty has far more rounding than the
// others, so it may stand in for none of them, while the nearest of them may stand in for it.

import { BACKUP_ROUNDING_SHARE, ROUNDING_SHARE } from '../../lp/tolerances.ts';
import { columnDistance, equalColumns } from '../../model/equal-columns.ts';
import type { Model } from '../../model/model.ts';
import { ordinaryValue } from '../../model/precision.ts';
import { packedRows } from '../../model/rows.ts';
import { largestMagnitude } from '../../model/vector-math.ts';

/** With more pairs of blocks to compare, those with a penalty stay apart, which can only enlarge switch sets. */
const MAX_COMPARISONS = 1e7;

/** By block, the block that stands for it. `differences` are the vectors less `origin`. */
export function representativeBlocks(
  model: Model,
  differences: readonly Float64Array[],
  origin: Float64Array,
): Int32Array {
  const rows = packedRows(differences);
  const usual = ROUNDING_SHARE * Math.min(largestMagnitude([origin, rows.cells]), ordinaryValue(model));
  const { firsts, groups } = equalColumns(rows, usual);
  const noise = new Float64Array(firsts.length).fill(Infinity);
  groups.forEach(
    (group, block) => (noise[group] = Math.min(noise[group], BACKUP_ROUNDING_SHARE * Math.abs(origin[block]))),
  );

  const noisy = [...noise.keys()].filter((group) => noise[group] > usual).sort((a, b) => noise[a] - noise[b]);
  const kept = [...firsts].filter((_, group) => noise[group] <= usual);
  const representatives = firsts.slice();
  for (const group of noisy.length * firsts.length <= MAX_COMPARISONS ? noisy : []) {
    let nearest = noise[group];
    for (const block of kept) {
      const distance = columnDistance(rows, firsts[group], block, nearest);
      if (distance < nearest) [nearest, representatives[group]] = [distance, block];
    }
    if (representatives[group] === firsts[group]) kept.push(firsts[group]);
  }
  return groups.map((group) => representatives[group]);
}

// Finds the states or blocks that no vector tells apart. Sorting by a weighted mean brings equal columns together, so
// only neighbours are compared. It slows down where many unequal columns have the same mean, as rounding can give them.

import type { Rows } from './rows.ts';

export interface ColumnGroups {
  /** By group, its first column. They ascend. */
  readonly firsts: Int32Array;
  /** By column, its group. */
  readonly groups: Int32Array;
}

/** The columns of a group are all, in every row, within the tolerance of one of them. */
export function equalColumns(rows: Rows, tolerance = 0): ColumnGroups {
  const { width } = rows;
  const means = weightedMeans(rows);
  const order = new Int32Array(width).map((_, column) => column).sort((a, b) => means[a] - means[b]);
  const leaderOf = new Int32Array(width);
  const leaders: number[] = [];
  for (const column of order) {
    leaderOf[column] = column;
    for (let at = leaders.length - 1; at >= 0 && means[column] - means[leaders[at]] <= tolerance; at--) {
      if (columnDistance(rows, column, leaders[at], tolerance) > tolerance) continue;
      leaderOf[column] = leaders[at];
      break;
    }
    if (leaderOf[column] === column) leaders.push(column);
  }
  const firsts: number[] = [];
  const groupOfLeader = new Int32Array(width).fill(-1);
  const groups = leaderOf.map((leader, column) => {
    if (groupOfLeader[leader] < 0) groupOfLeader[leader] = firsts.push(column) - 1;
    return groupOfLeader[leader];
  });
  return { firsts: Int32Array.from(firsts), groups };
}

/** The largest difference of two columns in any row. It stops at the first that is above `enough`. */
export function columnDistance({ width, cells }: Rows, a: number, b: number, enough: number): number {
  let distance = 0;
  for (let start = 0; start < cells.length && distance <= enough; start += width) {
    distance = Math.max(distance, Math.abs(cells[start + a] - cells[start + b]));
  }
  return distance;
}

function weightedMeans({ count, width, cells }: Rows): Float64Array {
  const means = new Float64Array(width);
  for (let row = 0; row < count; row++) {
    // Unrelated weights, which sum to 1 at most.
    const weight = (2 + Math.sin(row)) / (3 * count);
    for (let column = 0; column < width; column++) means[column] += weight * cells[row * width + column];
  }
  return means;
}

import { type Rows, rowOf, zeroRows } from '../../../model/rows.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import type { Outcome } from '../dynamics.ts';

/** Over this many blocks or fewer, an outcome's matrix is written out once and serves every vector of every stage. */
const MAX_LISTED_WIDTH = 64;

/** The entries of a matrix that are not zero. */
interface Entries {
  readonly targets: Int32Array;
  readonly sources: Int32Array;
  readonly weights: Float64Array;
}

const listed = new WeakMap<Outcome, Entries>();

/** `outcome.backProject` of each vector. */
export function backProjectAll(outcome: Outcome, next: Rows, blockCount: number): Rows {
  const projected = zeroRows(next.count, blockCount);
  if (next.width <= Math.min(next.count, MAX_LISTED_WIDTH)) {
    const entries = lookUpOrMake(listed, outcome, () => entriesOf(outcome, next.width));
    multiplyAll(entries, next, projected);
  } else {
    for (let row = 0; row < next.count; row++) {
      projected.cells.set(outcome.backProject(rowOf(next, row)), row * blockCount);
    }
  }
  return projected;
}

function entriesOf(outcome: Outcome, width: number): Entries {
  const [targets, sources, weights]: number[][] = [[], [], []];
  for (let source = 0; source < width; source++) {
    outcome.backProject(new Float64Array(width).fill(1, source, source + 1)).forEach((weight, target) => {
      if (weight === 0) return;
      targets.push(target);
      sources.push(source);
      weights.push(weight);
    });
  }
  return { targets: Int32Array.from(targets), sources: Int32Array.from(sources), weights: Float64Array.from(weights) };
}

function multiplyAll({ targets, sources, weights }: Entries, from: Rows, to: Rows): void {
  const { cells } = to;
  for (let row = 0; row < from.count; row++) {
    const source = row * from.width;
    const target = row * to.width;
    for (let entry = 0; entry < weights.length; entry++) {
      cells[target + targets[entry]] += weights[entry] * from.cells[source + sources[entry]];
    }
  }
}

import { tableOver } from '../../model/flat-numbering.ts';
import type { Table } from '../../model/table.ts';
import type { AlphaVector, ValueFunction, VectorSet } from '../../model/value-function.ts';
import { addScaled } from '../../model/vector-math.ts';
import type { Deadline } from '../../support/deadline.ts';
import type { Cell } from './cell.ts';
import type { Certified } from './certify.ts';
import { vectorOf } from './plan-set.ts';
import type { Space } from './space.ts';
import { covers, largestMagnitude } from './vectors.ts';

/** Values that differ by less than this share of a vector's largest differ by rounding alone. */
const ROUNDING = 1e-13;
/** For one state, to sort it and to put it in a table. */
const STATE_WORK = 200;

/**
 * Each set also gets the blind policies that no other vector covers, which serve beliefs far from all that was
 * searched. The maker throws OutOfTimeError at the deadline.
 */
export function valueFunctionMaker(space: Space, deadline: Deadline): (certified: Certified) => ValueFunction {
  const { listing, cells, meter } = space;
  const { model, visible, hidden } = listing;
  const outcomes = model.actions.map(() => null);
  const setOf = tableOver(visible, (index) => index);

  const setFor = (cell: Cell, searched: readonly AlphaVector[], partitions: Map<string, Table<number>>): VectorSet => {
    meter.check(deadline);
    const blind = cell.blind.map((plan) => vectorOf(plan));
    const all = [...searched, ...blind.filter(({ values }) => !searched.some((other) => covers(other.values, values)))];
    const { blockOf, firsts } = blocksOf(all.map(({ values }) => values));
    meter.work += hidden.count * (STATE_WORK + 20 * all.length) + 2000;
    const key = blockOf.join();
    const leafAt = (state: number): number => {
      meter.work += STATE_WORK;
      meter.check(deadline);
      return blockOf[state];
    };
    if (!partitions.has(key)) partitions.set(key, tableOver(hidden, leafAt));
    const vectors = all.map((vector) => ({ ...vector, values: firsts.map((state) => vector.values[state]) }));
    return { partition: partitions.get(key)!, blockCount: firsts.length, vectors, outcomes };
  };

  // Most cells of a long horizon are never searched, so their sets are made once.
  const blindSets = new Map<Cell, VectorSet>();
  return (certified) => {
    const partitions = new Map<string, Table<number>>();
    const setAt = (cell: Cell): VectorSet => {
      if (certified.has(cell)) return setFor(cell, certified.get(cell)!, partitions);
      if (!blindSets.has(cell)) blindSets.set(cell, setFor(cell, [], partitions));
      return blindSets.get(cell)!;
    };
    const stages = cells.map((row, stage) => ({
      stagesToGo: model.horizon === null ? null : stage + 1,
      setOf,
      sets: row.map(setAt),
    }));
    return { stages, origin: 'point', convergence: null };
  };
}

/** States that no vector tells apart share a block. Sorting by a weighted sum of the vectors brings them together. */
function blocksOf(vectors: readonly Float64Array[]): { blockOf: Int32Array; firsts: Float64Array } {
  const sums = new Float64Array(vectors[0].length);
  vectors.forEach((values, at) => addScaled(sums, values, Math.sqrt(at + Math.PI)));
  const tolerances = vectors.map((values) => ROUNDING * largestMagnitude(values));
  const agree = (one: number, other: number): boolean =>
    vectors.every((values, at) => Math.abs(values[one] - values[other]) <= tolerances[at]);
  const leaderOf = new Int32Array(sums.length);
  let leader = -1;
  for (const state of [...sums.keys()].sort((a, b) => sums[a] - sums[b])) {
    if (leader < 0 || !agree(leader, state)) leader = state;
    leaderOf[state] = leader;
  }
  const firsts: number[] = [];
  const blockOfLeader = new Int32Array(sums.length).fill(-1);
  const blockOf = leaderOf.map((own, state) => {
    if (blockOfLeader[own] < 0) blockOfLeader[own] = firsts.push(state) - 1;
    return blockOfLeader[own];
  });
  return { blockOf, firsts: Float64Array.from(firsts) };
}

// Turns vectors over listed states into the stages of a value function. In a state that is not listed, every vector
// has the least that any run can earn. So the agent earns its vectors from any belief, and where a projection puts
// weight on such states, the listed ones alone decide.

import { type ColumnGroups, equalColumns } from '../../../model/equal-columns.ts';
import { ordinaryValue } from '../../../model/precision.ts';
import { packedRows } from '../../../model/rows.ts';
import { constantTable, mapLeaves, type Table } from '../../../model/table.ts';
import type { DenseSet, Stage, ValueFunction } from '../../../model/value-function.ts';
import { dot, maximum } from '../../../model/vector-math.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import { CodeList } from '../listing/code-list.ts';
import { tableOfCodes, UNLISTED, withUnlistedSets } from '../listing/code-table.ts';
import type { Listing } from '../listing/listing.ts';
import { areEqual, hashOf } from '../hash.ts';
import { TUNING } from '../tuning.ts';

/** Its values are these, plus the shift. */
export interface ListedVector {
  readonly action: number;
  readonly values: Float64Array;
  readonly shift: number;
}

export interface ListedStage {
  readonly stagesToGo: number | null;
  /** By visible value. */
  readonly vectors: readonly (readonly ListedVector[])[];
  /** The value of the states that are not listed. */
  readonly floor: number;
}

export interface EarnedPolicy {
  readonly valueFunction: ValueFunction<DenseSet>;
  /** Its value at the initial belief, which an agent that follows it earns at least. */
  readonly lower: number;
}

interface Partition {
  readonly hiddenCodes: Int32Array;
  readonly blockOf: Int32Array;
  /** A state of each block. */
  readonly firsts: Int32Array;
  readonly table: Table<number>;
  readonly hasUnlisted: boolean;
}

/** Values that differ by less than this share of an ordinary value differ by rounding alone. */
const ROUNDING = 2e-14;
const STATE_WORK = 300;
const VECTOR_WORK = 1000;

export class StageMaker {
  private readonly listing: Listing;
  private readonly setOf: Table<number>;
  private readonly outcomes: readonly null[];
  /** Those of the policy that is being made, and of the one before. */
  private partitions = new Map<number, Partition>();
  private earlier = new Map<number, Partition>();

  constructor(listing: Listing) {
    const { visible, groups, model } = listing;
    const list = new CodeList(visible.length);
    for (const { visibleCode } of groups) list.indexOf(visibleCode, 0);
    const order = list.sorted();
    const codes = new Int32Array(order.length * visible.length);
    order.forEach((group, at) => codes.set(groups[group].visibleCode, at * visible.length));
    this.listing = listing;
    this.setOf = tableOfCodes(listing, visible, codes, order);
    this.outcomes = model.actions.map(() => null);
  }

  /** It throws at the deadline. */
  policyOf(listed: readonly ListedStage[]): EarnedPolicy {
    const { model, starts, groups } = this.listing;
    const { leastStages, sharedPartitionStates } = TUNING.longHorizons;
    [this.earlier, this.partitions] = [this.partitions, new Map()];
    const shared = groups.map(({ size }, visible) =>
      listed.length >= leastStages && size > sharedPartitionStates
        ? this.partitionFor(
            visible,
            listed.flatMap(({ vectors }) => vectors[visible]),
          )
        : null,
    );
    let partitions: Partition[] = [];
    const stages = listed.map(({ stagesToGo, vectors, floor }): Stage<DenseSet> => {
      partitions = vectors.map((own, visible) => shared[visible] ?? this.partitionFor(visible, own));
      const sets = vectors.map((own, visible) => this.denseSet(partitions[visible], own, floor));
      const unlisted = new Map<number, number>();
      const setOf = withUnlistedSets(model, this.setOf, stagesToGo, (action) =>
        lookUpOrMake(unlisted, action, () => sets.push(singleValueSet(action, floor, this.outcomes)) - 1),
      );
      return { stagesToGo, setOf, sets };
    });
    let lower = 0;
    for (const { visible, states, weights } of starts) {
      const { vectors, blockCount } = stages.at(-1)!.sets[visible];
      const masses = new Float64Array(blockCount);
      states.forEach((state, at) => (masses[partitions[visible].blockOf[state]] += weights[at]));
      lower += maximum(vectors.map(({ values }) => dot(values, masses)));
    }
    return earnedPolicy(stages, lower);
  }

  private denseSet(
    { table, firsts, hasUnlisted }: Partition,
    listed: readonly ListedVector[],
    floor: number,
  ): DenseSet {
    const blockCount = firsts.length + Number(hasUnlisted);
    const vectors = listed.map(({ action, values: byState, shift }) => {
      const values = new Float64Array(blockCount).fill(floor, firsts.length);
      for (let block = 0; block < firsts.length; block++) values[block] = byState[firsts[block]] + shift;
      return { action, values, successors: null };
    });
    this.listing.machine.spend((6 * blockCount + VECTOR_WORK) * listed.length);
    this.listing.machine.checkDeadline();
    return { partition: table, blockCount, vectors, outcomes: this.outcomes };
  }

  /** Sets with the same blocks share their table, which later steps rely on to share their work. */
  private partitionFor(visible: number, vectors: readonly ListedVector[]): Partition {
    const { machine, groups, model, hidden } = this.listing;
    const { size, hiddenCodes } = groups[visible];
    const { groups: blockOf, firsts } = blocksOf(
      vectors.map(({ values }) => values),
      ordinaryValue(model),
    );
    machine.spend(size * (STATE_WORK + 15 * vectors.length) + VECTOR_WORK);
    const key = hashOf(blockOf) ^ hashOf(hiddenCodes);
    let partition = this.partitions.get(key) ?? this.earlier.get(key);
    if (partition?.hiddenCodes !== hiddenCodes || !areEqual(partition.blockOf, blockOf)) {
      const listed = tableOfCodes(this.listing, hidden, hiddenCodes, blockOf);
      const table = mapLeaves(listed, (block) => (block === UNLISTED ? firsts.length : block));
      partition = { hiddenCodes, blockOf, firsts, table, hasUnlisted: listed.leaves.includes(UNLISTED) };
    }
    this.partitions.set(key, partition);
    return partition;
  }
}

export function earnedPolicy(stages: readonly Stage<DenseSet>[], lower: number): EarnedPolicy {
  return { valueFunction: { stages, origin: 'point', convergence: null }, lower };
}

const ONE_BLOCK = constantTable(0);

export function singleValueSet(action: number, value: number, outcomes: readonly null[]): DenseSet {
  const vectors = [{ action, values: Float64Array.of(value), successors: null }];
  return { partition: ONE_BLOCK, blockCount: 1, vectors, outcomes };
}

/** States that no vector tells apart share a block. Beyond the ordinary size, values are compared by their logarithms. */
function blocksOf(vectors: readonly Float64Array[], ordinary: number): ColumnGroups {
  const rows = packedRows(vectors);
  const { cells } = rows;
  for (let at = 0; at < cells.length; at++) {
    const size = Math.abs(cells[at]);
    if (size > ordinary) cells[at] = Math.sign(cells[at]) * ordinary * (1 + Math.log(size / ordinary));
  }
  return equalColumns(rows, ROUNDING * ordinary);
}

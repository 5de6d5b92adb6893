// Turns vectors over listed states into the stages of a value function. In a state that is not listed, every vector
// has the least that any run can earn. So the agent earns its vectors from any belief, and where a projection puts
// weight on such states, the listed ones alone decide.

import { type ColumnGroups, equalColumns } from '../../../model/equal-columns.ts';
import { ordinaryValue } from '../../../model/precision.ts';
import { packedRows } from '../../../model/rows.ts';
import { constantTable, mapLeaves, type Table } from '../../../model/table.ts';
import type { DenseSet, Stage } from '../../../model/value-function.ts';
import { dot, maximum } from '../../../model/vector-math.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import { CodeList } from '../listing/code-list.ts';
import { tableOfCodes, UNLISTED, withUnlistedSets } from '../listing/code-table.ts';
import type { Listing } from '../listing/listing.ts';
import { leastTotal } from '../listing/rewards.ts';
import { type Address, areEqual, hashOf } from '../memory/heap.ts';

/** Its values are those at the address, plus the shift. */
export interface ListedVector {
  readonly action: number;
  readonly values: Address;
  readonly shift: number;
}

export interface ListedStage {
  readonly stage: Stage<DenseSet>;
  /** At the initial belief. */
  readonly value: number;
}

interface Partition {
  readonly hiddenCodes: Int32Array;
  readonly blockOf: Int32Array;
  readonly table: Table<number>;
  readonly hasUnlisted: boolean;
}

/** Values that differ by less than this share of an ordinary value differ by rounding alone. */
const ROUNDING = 2e-14;
const STATE_WORK = 100;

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

  beginPolicy(): void {
    [this.earlier, this.partitions] = [this.partitions, new Map()];
  }

  /** The least that any run of so many stages earns. */
  floorFor(stagesToGo: number | null): number {
    return leastTotal(this.listing.model, stagesToGo);
  }

  /** `vectors` goes by visible value. It throws at the deadline. */
  stageOf(stagesToGo: number | null, vectors: readonly (readonly ListedVector[])[], floor: number): ListedStage {
    const { model, starts } = this.listing;
    const made = vectors.map((own, visible) => this.denseSet(visible, own, floor));
    const sets = made.map(({ set }) => set);
    const unlisted = new Map<number, number>();
    const setOf = withUnlistedSets(model, this.setOf, stagesToGo, (action) =>
      lookUpOrMake(unlisted, action, () => sets.push(singleValueSet(action, floor, this.outcomes)) - 1),
    );
    let value = 0;
    for (const { visible, states, weights } of starts) {
      const { set, blockOf } = made[visible];
      const masses = new Float64Array(set.blockCount);
      states.forEach((state, at) => (masses[blockOf[state]] += weights[at]));
      value += maximum(set.vectors.map(({ values }) => dot(values, masses)));
    }
    return { stage: { stagesToGo, setOf, sets }, value };
  }

  private denseSet(
    visible: number,
    listed: readonly ListedVector[],
    floor: number,
  ): { set: DenseSet; blockOf: Int32Array } {
    const { machine, groups, model } = this.listing;
    const { size, hiddenCodes } = groups[visible];
    const views = listed.map(({ values }) => machine.heap.floats(values, size));
    const { groups: blockOf, firsts } = blocksOf(views, ordinaryValue(model));
    const { table, hasUnlisted } = this.partitionOf(hiddenCodes, blockOf, firsts.length);
    const blockCount = firsts.length + Number(hasUnlisted);
    const vectors = listed.map(({ action, shift }, at) => {
      const values = new Float64Array(blockCount).fill(floor, firsts.length);
      const view = views[at];
      for (let block = 0; block < firsts.length; block++) values[block] = view[firsts[block]] + shift;
      return { action, values, successors: null };
    });
    machine.spend(size * STATE_WORK + (8 * size + 500) * listed.length + 2000);
    machine.checkDeadline();
    return { set: { partition: table, blockCount, vectors, outcomes: this.outcomes }, blockOf };
  }

  /** Sets with the same blocks share their table, which later steps rely on to share their work. */
  private partitionOf(hiddenCodes: Int32Array, blockOf: Int32Array, blockCount: number): Partition {
    const key = hashOf(blockOf) ^ hashOf(hiddenCodes);
    let partition = this.partitions.get(key) ?? this.earlier.get(key);
    if (partition?.hiddenCodes !== hiddenCodes || !areEqual(partition.blockOf, blockOf)) {
      const listed = tableOfCodes(this.listing, this.listing.hidden, hiddenCodes, blockOf);
      const table = mapLeaves(listed, (block) => (block === UNLISTED ? blockCount : block));
      partition = { hiddenCodes, blockOf, table, hasUnlisted: listed.leaves.includes(UNLISTED) };
    }
    this.partitions.set(key, partition);
    return partition;
  }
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

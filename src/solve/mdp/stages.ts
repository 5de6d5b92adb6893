// The stages of a policy that sees its state: each set holds one vector, with one value.

import type { Table } from '../../model/table.ts';
import type { DenseSet, Stage } from '../../model/value-function.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { areEqual } from '../point/hash.ts';
import { tableOfCodes, withUnlistedSets } from '../point/listing/code-table.ts';
import type { Listing } from '../point/listing/listing.ts';
import { leastTotal } from '../point/listing/rewards.ts';
import { singleValueSet } from '../point/policy/vector-sets.ts';

/** Beyond this many sets in all, states that take the same action share a set, which has the least of their values. */
const MAX_SETS = 2 ** 14;
const SET_BYTES = 500;
const NODE_BYTES = 150;

export class StageWriter {
  readonly stages: Stage<DenseSet>[] = [];
  private readonly listing: Listing;
  private readonly outcomes: readonly null[];
  private setCount = 0;
  private last: { readonly leaves: Int32Array; readonly table: Table<number> } | null = null;

  constructor(listing: Listing) {
    this.listing = listing;
    this.outcomes = listing.model.actions.map(() => null);
  }

  /** More stages would not fit in memory. */
  get isFull(): boolean {
    return this.listing.machine.bytes > this.listing.machine.maxBytes;
  }

  /** The arrays go by state. In the stage that the agent starts from, the initial states keep their own values. */
  add(stagesToGo: number | null, actions: Int32Array, values: Float64Array, isStart: boolean): void {
    const { listing } = this;
    const { model, machine, stateCount, starts, hidden, groups } = listing;
    const hasOwnSet = new Uint8Array(stateCount).fill(Number(this.setCount + stateCount <= MAX_SETS));
    const initial = isStart ? starts.flatMap(({ states }) => (states.length <= MAX_SETS ? [...states] : [])) : [];
    for (const state of initial) hasOwnSet[state] = 1;

    const entries: { action: number; value: number }[] = [];
    const known = model.actions.map(() => new Map<number | null, number>());
    const leaves = actions.map((action, state) => {
      const value = values[state];
      const set = lookUpOrMake(
        known[action],
        hasOwnSet[state] ? value : null,
        () => entries.push({ action, value }) - 1,
      );
      entries[set].value = Math.min(entries[set].value, value);
      return set;
    });
    if (this.last === null || !areEqual(this.last.leaves, leaves)) {
      this.last = { leaves, table: tableOfCodes(listing, hidden, groups[0].hiddenCodes, leaves) };
      machine.objectBytes += NODE_BYTES * this.last.table.nodes.length;
    }
    const floor = leastTotal(model, isStart ? model.horizon : stagesToGo);
    const setOf = withUnlistedSets(
      model,
      this.last.table,
      stagesToGo,
      (action) => entries.push({ action, value: floor }) - 1,
    );
    const sets = entries.map(({ action, value }) => singleValueSet(action, value, this.outcomes));
    this.stages.push({ stagesToGo, setOf, sets });
    this.setCount += sets.length;
    machine.objectBytes += SET_BYTES * sets.length;
  }
}

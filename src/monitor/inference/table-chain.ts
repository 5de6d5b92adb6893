// A decision diagram as a chain with one step for each slot. Every path takes every step, also where it skips the test.

import { DiagramStore } from '../../model/diagram-store.ts';
import { type Model, slotSize } from '../../model/model.ts';
import type { Slot } from '../../model/slot.ts';
import { numbered } from '../../model/table-paths.ts';
import type { Table, TableRef } from '../../model/table.ts';
import { lookUpOrMake } from '../../support/memo.ts';

interface ChainStep {
  readonly slot: Slot;
  /** By the place before and the slot's value, the place after. The first step has one place before it. */
  readonly moves: readonly (readonly number[])[];
  readonly placesAfter: number;
}

export interface Chain {
  readonly steps: readonly ChainStep[];
  /** By the place after the last step, an index into the table's leaves. */
  readonly leaves: readonly number[];
}

export function chainOf(model: Model, table: Table<unknown>): Chain {
  const order = testingOrder(table);
  const store = new DiagramStore({ sizeOf: (slot) => slotSize(model, slot), order });
  const ordered = store.toTable(store.fromTable(numbered(table), (leaf) => store.constant(leaf)));
  let places: TableRef[] = [ordered.root];
  const steps = order.map((slot): ChainStep => {
    const after = new Map<TableRef, number>();
    const moves = places.map((ref) =>
      Array.from({ length: slotSize(model, slot) }, (_, value) => {
        const next = ref >= 0 && ordered.nodes[ref].slot === slot ? ordered.nodes[ref].children[value] : ref;
        return lookUpOrMake(after, next, () => after.size);
      }),
    );
    places = [...after.keys()];
    return { slot, moves, placesAfter: after.size };
  });
  return { steps, leaves: places.map((ref) => ordered.leaves[~ref]) };
}

/** An order in which every path tests its slots, if there is one, since the diagram is known to be small in it. */
function testingOrder({ nodes }: Table<unknown>): Slot[] {
  const below = new Map<Slot, Set<Slot>>();
  for (const { slot, children } of nodes.toReversed()) {
    const slots = lookUpOrMake(below, slot, () => new Set<Slot>());
    for (const child of children) if (child >= 0) slots.add(nodes[child].slot);
  }
  const finished: Slot[] = [];
  const seen = new Set<Slot>();
  const pending = [...below.keys()].reverse();
  for (let slot = pending.pop(); slot !== undefined; slot = pending.pop()) {
    if (slot < 0) finished.push(~slot);
    else if (!seen.has(slot)) {
      seen.add(slot);
      pending.push(~slot, ...below.get(slot)!);
    }
  }
  return finished.reverse();
}

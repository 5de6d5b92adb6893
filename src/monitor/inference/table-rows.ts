// How a network reads a table. A narrow one is listed by the joint values of its slots. A wide one, such as a test of
// forty variables, becomes a chain: each link takes a place in the diagram and one slot's value to the next place.

import { emptyAssignment, type Model, slotSize } from '../../model/model.ts';
import { slotsRead } from '../../model/network.ts';
import type { Slot } from '../../model/slot.ts';
import { numbered } from '../../model/table-paths.ts';
import { type Assignment, lookUp, type Table } from '../../model/table.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import { factorData, type FactorData } from './factor.ts';
import { chainOf } from './table-chain.ts';

/** A table is listed if that takes no more rows than this, or than a few for each edge of its diagram. */
const LISTED_ROWS = 256;
const ROWS_PER_EDGE = 4;
/** A source that has met more joint values of its known slots than this forgets them all. */
const MAX_REMEMBERED = 4096;

export type Source<Item> = (evidence: Assignment) => Item;

interface Link {
  /** Null where the slot's value is known. */
  readonly slot: Slot | null;
  /** The slot, where its value is known. */
  readonly knownSlot: Slot | null;
  readonly placesAfter: number;
  /** Over the place before, the slot unless it is known, and the place after. */
  readonly source: Source<FactorData>;
}

/** A row is a joint value of `slots`, or a place after the last link if there are links. */
export interface TableRows {
  readonly slots: readonly Slot[];
  readonly links: readonly Link[];
  readonly count: number;
  /** The known slots on which `leaves` depends. */
  readonly knownSlots: readonly Slot[];
  /** By row, an index into the table's leaves. */
  readonly leaves: Source<readonly number[]>;
}

/** By the slots that are known. */
const readings = oncePer<Table<unknown>, Map<string, TableRows>>(() => new Map());

export function rowsOf(model: Model, table: Table<unknown>, isKnown: (slot: Slot) => boolean): TableRows {
  const slots = slotsRead(table);
  const knownSlots = slots.filter(isKnown);
  return lookUpOrMake(readings(table), knownSlots.join(), () => {
    const indices = numbered(table);
    const open = slots.filter((slot) => !isKnown(slot));
    const count = open.reduce((product, slot) => product * slotSize(model, slot), 1);
    const edges = table.nodes.reduce((sum, { children }) => sum + children.length, 0);
    if (count > Math.max(LISTED_ROWS, ROWS_PER_EDGE * edges)) return chainRows(model, table, isKnown);
    const leaves = remembered(knownSlots, (evidence) => listLeaves(model, indices, open, knownSlots, evidence));
    return { slots: open, links: [], count, knownSlots, leaves };
  });
}

/** Calls `make` once for each joint value of the slots. */
export function remembered<Item>(slots: readonly Slot[], make: Source<Item>): Source<Item> {
  const known = new Map<unknown, Item>();
  return (evidence) => {
    if (known.size > MAX_REMEMBERED) known.clear();
    const key = slots.length > 1 ? slots.map((slot) => evidence[slot]).join() : slots.length && evidence[slots[0]];
    return known.get(key) ?? lookUpOrMake(known, key, () => make(evidence));
  };
}

function listLeaves(
  model: Model,
  table: Table<number>,
  open: readonly Slot[],
  knownSlots: readonly Slot[],
  evidence: Assignment,
): number[] {
  const assignment = emptyAssignment(model);
  for (const slot of knownSlots) assignment[slot] = evidence[slot];
  const leaves: number[] = [];
  const visit = (depth: number): void => {
    if (depth === open.length) return void leaves.push(lookUp(table, assignment));
    const [slot, size] = [open[depth], slotSize(model, open[depth])];
    for (assignment[slot] = 0; assignment[slot] < size; assignment[slot]++) visit(depth + 1);
  };
  visit(0);
  return leaves;
}

function chainRows(model: Model, table: Table<unknown>, isKnown: (slot: Slot) => boolean): TableRows {
  const { steps, leaves } = chainOf(model, table);
  const links = steps.map(({ slot, moves, placesAfter }): Link => {
    const source = isKnown(slot)
      ? remembered([slot], (evidence) =>
          linkData(
            moves.map((row) => row[evidence[slot]]),
            placesAfter,
          ),
        )
      : remembered([], () => linkData(moves.flat(), placesAfter));
    const [open, knownSlot] = isKnown(slot) ? [null, slot] : [slot, null];
    return { slot: open, knownSlot, placesAfter, source };
  });
  return { slots: [], links, count: leaves.length, knownSlots: [], leaves: () => leaves };
}

function linkData(targets: readonly number[], placeCount: number): FactorData {
  const cells = targets.map((target, row) => row * placeCount + target);
  return factorData(targets.length * placeCount, { cells, values: cells.map(() => 1) });
}

// From listed states back to decision diagrams.

import { DiagramStore } from '../../../model/diagram-store.ts';
import type { Coding } from '../../../model/flat-numbering.ts';
import { isAllowed, type Model, slotSize } from '../../../model/model.ts';
import { currentSlot } from '../../../model/slot.ts';
import { mapLeaves, type Table, type TableNode, type TableRef } from '../../../model/table.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import type { Listing } from './listing.ts';

/** The leaf of the joint values that are not listed. */
export const UNLISTED = -1;
const NODE_WORK = 300;

/** A reduced table over the coding's lasting variables. The codes are ascending, and `leaves` goes by code. */
export function tableOfCodes(listing: Listing, coding: Coding, codes: Int32Array, leaves: Int32Array): Table<number> {
  const { lasting, machine } = listing;
  const digits = coding.flatMap(({ variables, strides, sizes }, word) =>
    variables
      .filter((variable) => lasting.has(variable))
      .map((variable) => ({ word, slot: currentSlot(variable), stride: strides[variable], size: sizes[variable] })),
  );
  const nodes: TableNode[] = [];
  const leafRefs = new Map<number, TableRef>();
  const nodeRefs = digits.map(() => new Map<string, TableRef>());
  const leafRef = (leaf: number): TableRef => lookUpOrMake(leafRefs, leaf, () => ~leafRefs.size);
  const build = (depth: number, from: number, end: number): TableRef => {
    if (from === end) return leafRef(UNLISTED);
    if (depth === digits.length) return leafRef(leaves[from]);
    const { word, slot, stride, size } = digits[depth];
    const children: TableRef[] = [];
    for (let value = 0, to = from; value < size; value++, from = to) {
      while (to < end && ((codes[to * coding.length + word] / stride) | 0) % size === value) to++;
      children.push(build(depth + 1, from, to));
    }
    machine.spend(NODE_WORK);
    machine.checkDeadline();
    if (children.every((child) => child === children[0])) return children[0];
    return lookUpOrMake(nodeRefs[depth], children.join(), () => nodes.push({ slot, children: children.slice() }) - 1);
  };
  return { root: build(0, 0, leaves.length), nodes, leaves: [...leafRefs.keys()] };
}

/** Where visible values are not listed, it gives the set that `setFor` has for the first action that is available. */
export function withUnlistedSets(
  model: Model,
  setOf: Table<number>,
  stagesToGo: number | null,
  setFor: (action: number) => number,
): Table<number> {
  if (!setOf.leaves.includes(UNLISTED)) return setOf;
  const allowed = [...model.actions.keys()].filter((action) => isAllowed(model.actions[action], stagesToGo));
  const free = allowed.find((action) => model.actions[action].when === undefined);
  if (free !== undefined) return mapLeaves(setOf, (set) => (set === UNLISTED ? setFor(free) : set));
  const order = [...model.states.keys()].map(currentSlot);
  const store = new DiagramStore({ sizeOf: (slot) => slotSize(model, slot), order });
  const first = allowed.reduceRight(
    (later, action) =>
      store.fromTable(model.actions[action].when!, (holds) => (holds ? store.constant(~action) : later)),
    store.constant(~allowed[0]),
  );
  const table = store.toTable(store.fromTable(setOf, (set) => (set === UNLISTED ? first : store.constant(set))));
  return mapLeaves(table, (leaf) => (leaf < 0 ? setFor(~leaf) : leaf));
}

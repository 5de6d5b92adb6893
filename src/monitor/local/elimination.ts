// Variable elimination on decision diagrams whose leaves are wires (Chavira and Darwiche 2007): it leaves behind a
// circuit that computes the answer for any numbers. It stops working where the diagrams outgrow the work allowed.

import { type Diagram, DiagramStore } from '../../model/diagram-store.ts';
import { averageOut, type Averaging } from '../../model/expectation.ts';
import { type Conditional, type Model, slotSize } from '../../model/model.ts';
import { slotsRead } from '../../model/network.ts';
import type { Slot } from '../../model/slot.ts';
import type { Table } from '../../model/table.ts';
import type { ScalarCircuit, Wire } from './scalar-circuit.ts';

/** A Bayesian network over slots, in whose conditionals each probability is a wire. */
export interface WiredNetwork {
  readonly model: Model;
  readonly circuit: ScalarCircuit;
  conditionalAt(slot: Slot): Conditional;
}

interface Factor {
  readonly diagram: Diagram;
  readonly scope: ReadonlySet<Slot>;
}

/**
 * For each joint value of the queried slots, the last fastest: its probability times the expectation, given it, of the
 * tables' product. Past `maxWork` it throws TooLargeError.
 */
export function weightedMarginal(
  network: WiredNetwork,
  query: readonly Slot[],
  tables: readonly Table<Wire>[],
  maxWork?: number,
): Wire[] {
  const { model, circuit } = network;
  // Each place in the query has a copy of its slot, ~place, which outlives it. So a slot may be queried twice.
  const sizeOf = (slot: Slot): number => slotSize(model, slot < 0 ? query[~slot] : slot);
  const store = new DiagramStore({ sizeOf, order: query.map((_, place) => ~place), maxWork });
  const averaging: Averaging = { store, mix: (weights, leaves) => circuit.dot(weights, leaves) };
  const factorOf = (diagram: Diagram): Factor => ({ diagram, scope: store.support(diagram) });
  const product = (factors: readonly Factor[]): Diagram =>
    factors.length === 0
      ? store.constant(circuit.one)
      : factors.map(({ diagram }) => diagram).reduce((a, b) => store.combine(a, b, (x, y) => circuit.times(x, y)));
  const copying = (slot: Slot, place: number): Diagram =>
    store.combine(store.variable(~place), store.variable(slot), (a, b) => (a === b ? circuit.one : circuit.zero));

  let factors = [
    ...query.map(copying),
    ...tables.map((table) => store.fromTable(table, (wire) => store.constant(wire))),
  ].map(factorOf);
  const children = childCounts(network, [...query, ...tables.flatMap(slotsRead)]);
  const parentsOf = (slot: Slot): readonly Slot[] => slotsRead(network.conditionalAt(slot));
  while (children.size > 0) {
    // Children go before their parents, so each step is an expectation, and what it cannot change costs nothing.
    const slot = narrowest(
      [...children.keys()].filter((each) => children.get(each) === 0),
      factors,
      parentsOf,
    );
    children.delete(slot);
    for (const parent of parentsOf(slot)) children.set(parent, children.get(parent)! - 1);
    const reading = factors.filter(({ scope }) => scope.has(slot));
    if (reading.length === 0) continue;
    factors = factors.filter(({ scope }) => !scope.has(slot));
    factors.push(factorOf(averageOut(averaging, product(reading), slot, network.conditionalAt(slot))));
  }
  const cases = query.reduce(
    (diagrams, slot, place) =>
      diagrams.flatMap((diagram) =>
        Array.from({ length: sizeOf(slot) }, (_, value) => store.restrict(diagram, ~place, value)),
      ),
    [product(factors)],
  );
  return cases.map((diagram) => store.constantValue(diagram)!);
}

/** The slots and their ancestors, each with the number of its children among them. */
function childCounts(network: WiredNetwork, slots: readonly Slot[]): Map<Slot, number> {
  const children = new Map(slots.map((slot) => [slot, 0]));
  for (const slot of children.keys()) {
    for (const parent of slotsRead(network.conditionalAt(slot))) children.set(parent, (children.get(parent) ?? 0) + 1);
  }
  return children;
}

/** The slot whose elimination leaves the factor with the fewest slots. A tie goes to the lowest in its diagram. */
function narrowest(
  ready: readonly Slot[],
  factors: readonly Factor[],
  parentsOf: (slot: Slot) => readonly Slot[],
): Slot {
  let best = { slot: ready[0], width: Infinity };
  for (const slot of ready) {
    const reading = factors.filter(({ scope }) => scope.has(slot));
    if (reading.length === 0) return slot;
    const left = new Set(parentsOf(slot));
    for (const { scope } of reading) for (const other of scope) left.add(other);
    const width = left.size + [...reading[0].scope].indexOf(slot) / reading[0].scope.size;
    if (width < best.width) best = { slot, width };
  }
  return best.slot;
}

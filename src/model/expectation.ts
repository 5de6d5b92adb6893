// Expectations of decision diagrams, taken through a network one variable at a time (Hoey et al. 1999).

import { lookUpOrMake } from '../support/memo.ts';
import type { Diagram, DiagramStore } from './diagram-store.ts';
import { type Action, type Conditional, type Model, uniformOver } from './model.ts';
import { initialOrder, transitionOrder, variablesRead } from './network.ts';
import { currentSlot, nextSlot, observationSlot, type Slot, slotKind, slotVariable } from './slot.ts';
import { constantTable, mapSlots, type TableRef } from './table.ts';

/** A store, and what its leaves mean: `mix` gives the leaf that is a weighted mean of others. */
export interface Averaging {
  readonly store: DiagramStore;
  mix(weights: readonly number[], leaves: readonly number[]): number;
}

/** From a function of any slots to its expectation after the action, as a function of the current slots. */
export function expectAfterAction(averaging: Averaging, model: Model, action: Action, diagram: Diagram): Diagram {
  const { store } = averaging;
  let expected = diagram;
  for (const variable of variablesRead(store.toTable(expected), 'observation')) {
    const sensor = action.sensors[variable] ?? constantTable(uniformOver(model.observations[variable].values.length));
    expected = averageOut(averaging, expected, observationSlot(variable), sensor);
  }
  for (const variable of transitionOrder(action, variablesRead(store.toTable(expected), 'next')).reverse()) {
    const transition = action.transitions[variable];
    if (transition !== null) expected = averageOut(averaging, expected, nextSlot(variable), transition);
  }
  // Only variables that persist still have next slots.
  const rename = (slot: Slot): Slot => (slotKind(slot) === 'next' ? currentSlot(slotVariable(slot)) : slot);
  return store.fromTable(mapSlots(store.toTable(expected), rename), (leaf) => store.constant(leaf));
}

/** The leaf that is the expectation of a function of the current slots under the initial belief. */
export function expectInitially(averaging: Averaging, model: Model, diagram: Diagram): number {
  const order = initialOrder(model, variablesRead(averaging.store.toTable(diagram), 'current')).reverse();
  const expected = order.reduce(
    (partial, variable) => averageOut(averaging, partial, currentSlot(variable), model.initial[variable]),
    diagram,
  );
  return averaging.store.constantValue(expected)!;
}

/** Each row of the conditional meets only the part of the diagram that agrees with the path to that row. */
export function averageOut({ store, mix }: Averaging, diagram: Diagram, slot: Slot, conditional: Conditional): Diagram {
  const known = new Map<string, Diagram>();
  const compute = (ref: TableRef, part: Diagram): Diagram => {
    if (ref >= 0) {
      const { slot: parent, children } = conditional.nodes[ref];
      const cases = children.map((child, value) => visit(child, store.restrict(part, parent, value)));
      return store.branch(parent, cases);
    }
    const { values, probabilities } = conditional.leaves[~ref];
    const cases = values.map((value) => store.restrict(part, slot, value));
    if (cases.every((other) => other === cases[0])) return cases[0];
    return store.combineAll(cases, (leaves) =>
      leaves.every((leaf) => leaf === leaves[0]) ? leaves[0] : mix(probabilities, leaves),
    );
  };
  const visit = (ref: TableRef, part: Diagram): Diagram => {
    if (store.constantValue(part) !== undefined) return part;
    return lookUpOrMake(known, `${ref}:${part}`, () => compute(ref, part));
  };
  return visit(conditional.root, diagram);
}

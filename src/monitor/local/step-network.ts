// One time step on top of a belief whose numbers are wires.

import { type Action, certainly, type Conditional, slotSize, uniformOver, valueCount } from '../../model/model.ts';
import { currentSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { constantTable, mapLeaves, type Table, tabulate } from '../../model/table.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import type { WiredNetwork } from './elimination.ts';
import type { Wire } from './scalar-circuit.ts';
import { type WiredBelief, wiredDistribution } from './wired-belief.ts';

/** By slot of an observation or of a visible variable's next value: a wire for each value, 1 for the one seen. */
export type Seen = (slot: Slot) => readonly Wire[];

/** The belief with an action's network on top. With `seen`, visible variables have the next values that were seen. */
export function stepNetwork(belief: WiredBelief, action: Action, seen?: Seen): WiredNetwork {
  const { model, circuit } = belief;
  const wired = wiringOf(belief);
  const conditionalAt = (slot: Slot): Conditional => {
    const [kind, variable] = [slotKind(slot), slotVariable(slot)];
    if (kind === 'current') return belief.conditionalAt(slot);
    if (kind === 'observation')
      return wired.table(action.sensors[variable] ?? constantTable(uniformOver(slotSize(model, slot))));
    if (seen !== undefined && model.states[variable].visible)
      return constantTable(wiredDistribution(circuit, seen(slot)));
    return wired.table(action.transitions[variable] ?? wired.persisting(variable));
  };
  const conditionals = new Map<Slot, Conditional>();
  return { model, circuit, conditionalAt: (slot) => lookUpOrMake(conditionals, slot, () => conditionalAt(slot)) };
}

const wiringOf = oncePer(({ model, circuit }: WiredBelief) => {
  const persisting: Conditional[] = [];
  return {
    table: oncePer((table: Conditional) =>
      mapLeaves(table, ({ values, probabilities }) => ({
        values,
        probabilities: probabilities.map((p) => circuit.constant(p)),
      })),
    ),
    persisting: (variable: number): Conditional =>
      (persisting[variable] ??= tabulate([currentSlot(variable)], [valueCount(model, [variable])], ([value]) =>
        certainly(value),
      )),
  };
});

/** The probability that the table gives to the value that was seen. */
export function likelihoodOf(belief: WiredBelief, table: Conditional, seen: readonly Wire[]): Table<Wire> {
  return mapLeaves(wiringOf(belief).table(table), ({ values, probabilities }) =>
    belief.circuit.dot(
      probabilities,
      values.map((value) => seen[value]),
    ),
  );
}

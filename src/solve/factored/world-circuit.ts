// Forward sampling as a circuit, so that it too runs in all lanes at once and shares work between actions. That is why
// it is not src/monitor/simulator.ts, which takes one run at a time through the model's tables.

import { type Action, type Conditional, type Model, slotSize, uniformOver } from '../../model/model.ts';
import { slotsRead } from '../../model/network.ts';
import { currentSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { constantTable, type Table } from '../../model/table.ts';
import type { ScalarCircuit, Wire } from '../../monitor/local/scalar-circuit.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';

/** Up to this size, a walk through a table for each value costs no more, since the walks share gates. */
const FEW_NODES = 32;

interface World {
  /** A wire for each value, of which the one that is drawn is 1. */
  readonly valueAt: (slot: Slot) => readonly Wire[];
  readonly reward: Wire;
}

/** From the state, as a wire for each value. It adds an input for each random number that it needs. */
export function worldsOf(
  model: Model,
  circuit: ScalarCircuit,
  state: readonly (readonly Wire[])[],
): (action: Action) => World {
  const chances = new Map<Slot, Wire>();
  const uniform = model.observations.map(({ values }) => constantTable(uniformOver(values.length)));
  const results = oncePer<Table<unknown>, Map<string, readonly Wire[]>>(() => new Map());

  return (action) => {
    const drawn = new Map<Slot, readonly Wire[]>();
    const valueAt = (slot: Slot): readonly Wire[] =>
      lookUpOrMake(drawn, slot, () => {
        const [kind, variable] = [slotKind(slot), slotVariable(slot)];
        if (kind === 'current') return state[variable];
        const table = kind === 'next' ? action.transitions[variable] : (action.sensors[variable] ?? uniform[variable]);
        return table === null ? valueAt(currentSlot(variable)) : once(table, slot, () => draw(table, slot));
      });
    const once = (table: Table<unknown>, slot: Slot, make: () => readonly Wire[]): readonly Wire[] => {
      const ahead = slotsRead(table).filter((read) => slotKind(read) !== 'current');
      return lookUpOrMake(results(table), `${slot} ${ahead.map(valueAt).join()}`, make);
    };
    const lookUpWire = <Leaf>({ root, nodes, leaves }: Table<Leaf>, numberOf: (leaf: Leaf) => number): Wire => {
      const wires: Wire[] = [];
      const wireAt = (ref: number): Wire => (ref < 0 ? circuit.constant(numberOf(leaves[~ref])) : wires[ref]);
      for (const { slot, children } of nodes) {
        const cases = children.map(wireAt);
        wires.push(cases.every((wire) => wire === cases[0]) ? cases[0] : circuit.dot(valueAt(slot), cases));
      }
      return wireAt(root);
    };
    /** A number of each leaf, for one value after another. A large table is walked once for all of them. */
    const readerOf = <Leaf>(table: Table<Leaf>, valueCount: number): ((numberOf: (leaf: Leaf) => number) => Wire) => {
      const { root, nodes, leaves } = table;
      if (valueCount <= 2 || nodes.length <= FEW_NODES) return (numberOf) => lookUpWire(table, numberOf);
      const reached = new Map([[root, circuit.one]]);
      for (let node = root; node >= 0; node--) {
        const [wires, above] = [valueAt(nodes[node].slot), reached.get(node)!];
        nodes[node].children.forEach((child, value) =>
          reached.set(child, circuit.multiplyAdd(above, wires[value], reached.get(child) ?? circuit.zero)),
        );
      }
      const atLeaves = leaves.map((_, leaf) => reached.get(~leaf)!);
      return (numberOf) =>
        circuit.dot(
          atLeaves,
          leaves.map((leaf) => circuit.constant(numberOf(leaf))),
        );
    };
    const draw = (table: Conditional, slot: Slot): Wire[] => {
      const values = Array.from({ length: slotSize(model, slot) }, (_, value) => value);
      const read = readerOf(table, values.length);
      if (table.leaves.every((leaf) => leaf.values.length === 1)) {
        return values.map((value) => read((leaf) => Number(leaf.values[0] === value)));
      }
      const chance = lookUpOrMake(chances, slot, () => circuit.inputs(1)[0]);
      const isAtMost = values.map((value) => {
        if (value === values.length - 1) return circuit.one;
        const share = read((leaf) =>
          leaf.probabilities.reduce((sum, p, at) => (leaf.values[at] <= value ? sum + p : sum), 0),
        );
        return circuit.below(chance, share, circuit.one);
      });
      return isAtMost.map((wire, value) =>
        value === 0 ? wire : circuit.below(isAtMost[value - 1], wire, circuit.one),
      );
    };
    const rewards = action.rewards.map((term) => once(term, -1, () => [lookUpWire(term, (reward) => reward)])[0]);
    return { valueAt, reward: sharedSum(circuit, rewards) };
  };
}

/** Older wires first, so that the terms that actions share are added up once. */
export function sharedSum(circuit: ScalarCircuit, wires: readonly Wire[]): Wire {
  const isConstant = (wire: Wire): number => Number(circuit.constantValue(wire) !== undefined);
  return circuit.sum(wires.toSorted((a, b) => isConstant(a) - isConstant(b) || a - b));
}

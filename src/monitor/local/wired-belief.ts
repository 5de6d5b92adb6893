// A projected belief whose numbers are wires.

import type { Marginal } from '../../model/approximation.ts';
import { type Conditional, type Distribution, type Model, valueCount, visibleVariables } from '../../model/model.ts';
import { currentSlot, slotVariable } from '../../model/slot.ts';
import { mapLeaves, type Table, tabulate } from '../../model/table.ts';
import { type StoredTable, storedTables } from '../approximations/projection.ts';
import { weightedMarginal, type WiredNetwork } from './elimination.ts';
import type { ScalarCircuit, Wire } from './scalar-circuit.ts';

export interface WiredBelief extends WiredNetwork {
  readonly numbers: readonly Wire[];
}

/** A belief's numbers: the scheme's tables one after the other, and then a 0 or 1 for each visible value. */
export function beliefLayout(model: Model, scheme: readonly Marginal[]): StoredTable[] {
  return [
    ...storedTables(model, scheme),
    ...visibleVariables(model).map((variable) => ({ given: [], heads: [variable] })),
  ];
}

export function numberCount(model: Model, layout: readonly StoredTable[]): number {
  return layout.reduce((sum, { given, heads }) => sum + valueCount(model, [...given, ...heads]), 0);
}

export function cutIntoRows<Item>(items: readonly Item[], length: number): Item[][] {
  return Array.from({ length: items.length / length }, (_, row) => items.slice(row * length, (row + 1) * length));
}

/** One wire for each value. */
export function wiredDistribution(circuit: ScalarCircuit, wires: readonly Wire[]): Distribution {
  const values = [...wires.keys()].filter((value) => wires[value] !== circuit.zero);
  return { values, probabilities: values.map((value) => wires[value]) };
}

export function wiredBelief(
  model: Model,
  circuit: ScalarCircuit,
  layout: readonly StoredTable[],
  numbers: readonly Wire[],
): WiredBelief {
  const makers: (() => Conditional)[] = [];
  let end = 0;
  for (const { given, heads } of layout) {
    const cells = numbers.slice(end, (end += valueCount(model, [...given, ...heads])));
    heads.forEach((variable, place) => {
      makers[variable] = () => {
        const parents = [...given, ...heads.slice(0, place)];
        const summed = cutIntoRows(cells, valueCount(model, heads.slice(place + 1))).map((row) => circuit.sum(row));
        const rows = cutIntoRows(summed, valueCount(model, [variable]));
        const sizes = parents.map((parent) => valueCount(model, [parent]));
        return tabulate(parents.map(currentSlot), sizes, (_, row) =>
          wiredDistribution(circuit, place === 0 ? rows[row] : circuit.normalized(rows[row])),
        );
      };
    });
  }
  const conditionals: Conditional[] = [];
  const conditionalAt = (slot: number): Conditional => (conditionals[slot] ??= makers[slotVariable(slot)]());
  return { model, circuit, numbers, conditionalAt };
}

/** The expectation of a table of numbers. */
export function expectationOf(network: WiredNetwork, table: Table<number>): Wire {
  return weightedMarginal(network, [], [mapLeaves(table, (value) => network.circuit.constant(value))])[0];
}

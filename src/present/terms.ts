// The terms of a vector that is a sum of them, as a formula names them.

import type { Model } from '../model/model.ts';
import { variablesRead } from '../model/network.ts';
import { slotVariable } from '../model/slot.ts';
import { pathFinder } from '../model/table-paths.ts';
import type { Table } from '../model/table.ts';
import { NO_COLUMN, type TermSet } from '../model/value-function.ts';
import { addScaled } from '../model/vector-math.ts';
import { oncePer } from '../support/memo.ts';
import { conditionText, isBoolean } from './conditions.ts';

export interface Term {
  readonly coefficient: number;
  readonly factors: readonly string[];
  /** Where not all fit, those with the most are shown. Without it, the coefficient's size decides. */
  readonly prominence?: number;
}

/**
 * Most of a weight is often the same in every vector, so a term is prominent by its distance from their mean. The
 * constant tells little by itself, and comes second.
 */
export function summandsOf(model: Model, set: TermSet, values: Float64Array, sign: number): Term[] {
  const means = meansOf(set);
  const terms = factorsIn(model)(set.terms)
    .filter(({ column }) => values[column] !== 0)
    .map(({ column, factors }) => ({
      coefficient: sign * values[column],
      factors,
      prominence: factors.length === 0 ? 0 : Math.abs(values[column] - means[column]),
    }));
  const [, second] = terms.map(({ prominence }) => prominence).sort((a, b) => b - a);
  return terms.map((term) => (term.factors.length === 0 ? { ...term, prominence: second } : term));
}

const meansOf = oncePer(({ vectors, blockCount }: TermSet) => {
  const means = new Float64Array(blockCount);
  for (const { values } of vectors) addScaled(means, values, 1 / vectors.length);
  return means;
});

const factorsIn = oncePer((model: Model) =>
  oncePer((terms: readonly Table<number>[]) =>
    terms.flatMap((term) => casesOf(model, term)).sort((a, b) => a.factors.length - b.factors.length),
  ),
);

/** A case that one conjunction describes is named by its literals. */
function casesOf(model: Model, term: Table<number>): { column: number; factors: string[] }[] {
  const [pathTo, counts] = [pathFinder(term), pathCounts(term)];
  return term.leaves.flatMap((column, leaf) => {
    if (column === NO_COLUMN) return [];
    if (counts[leaf] > 1) {
      const names = variablesRead(term, 'current').map((variable) => model.states[variable].name);
      return { column, factors: [`[case ${leaf + 1} of ${names.join(', ')}]`] };
    }
    const factors = pathTo(leaf).map(({ slot, value }) => {
      const variable = model.states[slotVariable(slot)];
      return isBoolean(variable) && value === 1 ? variable.name : `[${conditionText(variable, value)}]`;
    });
    return { column, factors };
  });
}

/** By leaf. */
function pathCounts({ root, nodes, leaves }: Table<number>): number[] {
  const [toNode, toLeaf] = [nodes.map(() => 0), leaves.map(() => 0)];
  const send = (ref: number, count: number): number => (ref < 0 ? (toLeaf[~ref] += count) : (toNode[ref] += count));
  send(root, 1);
  for (let node = nodes.length - 1; node >= 0; node--)
    for (const child of nodes[node].children) send(child, toNode[node]);
  return toLeaf;
}

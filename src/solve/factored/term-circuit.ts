// The probabilities of terms, by one pass down the junction tree. It is cheap enough to compile for every action. A term
// whose variables share no marginal gets the product of their probabilities.

import type { Marginal } from '../../model/approximation.ts';
import { type Model, valueCount } from '../../model/model.ts';
import type { StoredTable } from '../../monitor/approximations/projection.ts';
import type { ScalarCircuit, Wire } from '../../monitor/local/scalar-circuit.ts';
import type { Conjunction } from './terms.ts';

interface Joint {
  readonly variables: Marginal;
  readonly cells: readonly Wire[];
}

export function termWires(
  model: Model,
  circuit: ScalarCircuit,
  layout: readonly StoredTable[],
  numbers: readonly Wire[],
  terms: readonly Conjunction[],
): Wire[] {
  /** By variable, the joint of the table that introduces it. */
  const homes: Joint[] = [];
  const jointOver = (wanted: Marginal): Joint | undefined =>
    wanted
      .map((variable) => homes[variable])
      .find(({ variables }) => wanted.every((variable) => variables.includes(variable)));
  const valueIn = ({ variables }: Joint, cell: number, variable: number): number =>
    Math.floor(cell / valueCount(model, variables.slice(variables.indexOf(variable) + 1))) %
    valueCount(model, [variable]);
  const probabilityOf = (term: Conjunction): Wire => {
    const joint = jointOver(term.map(({ variable }) => variable));
    if (joint === undefined)
      return term.reduce((wire, literal) => circuit.times(wire, probabilityOf([literal])), circuit.one);
    if (joint.variables.length === 1) return joint.cells[term[0].value];
    return circuit.sum(
      joint.cells.filter((_, cell) => term.every(({ variable, value }) => valueIn(joint, cell, variable) === value)),
    );
  };

  let end = 0;
  for (const { given, heads } of layout) {
    const variables = [...given, ...heads];
    const table = { variables, cells: numbers.slice(end, (end += valueCount(model, variables))) };
    const weightOf = (cell: number): Wire =>
      probabilityOf(given.map((variable) => ({ variable, value: valueIn(table, cell, variable) })));
    const joint =
      given.length === 0
        ? table
        : { variables, cells: table.cells.map((wire, cell) => circuit.times(wire, weightOf(cell))) };
    for (const variable of heads) homes[variable] = joint;
  }
  return terms.map(probabilityOf);
}

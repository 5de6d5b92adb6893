// Projection (Boyen and Koller 1998): the belief becomes the product of each marginal given its separator.

import type { Marginal } from '../../model/approximation.ts';
import { hiddenVariables, type Model, valueCount } from '../../model/model.ts';
import { currentSlot } from '../../model/slot.ts';
import { junctionTree } from '../../schemes/junction-tree.ts';
import { FpomdpError } from '../../support/errors.ts';
import { normalize } from '../inference/factor.ts';
import type { Approximator } from './approximator.ts';

/** The distribution of `heads` for each joint value of `given`, the last variable fastest. */
export interface StoredTable {
  readonly given: Marginal;
  readonly heads: Marginal;
}

/** The tables whose product is the projected belief, parents first. `marginals` holds hidden variables only. */
export function storedTables(model: Model, marginals: readonly Marginal[]): StoredTable[] {
  const tree = junctionTree(marginals);
  if (tree === null) {
    const scheme = marginals.map(
      (marginal) => `{${marginal.map((variable) => model.states[variable].name).join(', ')}}`,
    );
    throw new FpomdpError(
      `No agent can monitor with ${scheme.join(' ')}: these groups overlap in a cycle, so they form no junction tree.`,
    );
  }
  const covered = new Set(marginals.flat());
  const lone = hiddenVariables(model).filter((variable) => !covered.has(variable));
  return [
    ...tree.map(({ marginal, separator }) => ({
      given: separator,
      heads: marginal.filter((variable) => !separator.includes(variable)),
    })),
    ...lone.map((variable) => ({ given: [], heads: [variable] })),
  ];
}

export function projectionApproximator(model: Model, marginals: readonly Marginal[]): Approximator {
  const cliques = storedTables(model, marginals);
  const rowLengths = cliques.map(({ heads }) => valueCount(model, heads));

  return {
    stored: cliques.reduce((sum, { given, heads }) => sum + valueCount(model, [...given, ...heads]), 0),
    ask: ({ nodes }) =>
      cliques.map(({ given, heads }) => [...given, ...heads].map((variable) => nodes[currentSlot(variable)])),
    summarize(answers) {
      for (let clique = 0; clique < cliques.length; clique++) {
        const [answer, length] = [answers[clique], rowLengths[clique]];
        if (length < answer.length)
          for (let row = 0; row < answer.length; row += length) normalize(answer, row, row + length);
      }
      return answers;
    },
    addBelief(structure) {
      for (const { given, heads } of cliques) {
        const added = heads.map((variable) => structure.addSlot(currentSlot(variable)));
        structure.addInput([...given.map((variable) => structure.nodes[currentSlot(variable)]), ...added], added);
      }
    },
  };
}

import assert from 'node:assert/strict';
import { parseScheme } from '../../src/language/read.ts';
import { mapVectors } from '../../src/model/value-function.ts';
import { practicalCover } from '../../src/schemes/junction-tree.ts';
import { solveExact } from '../../src/solve/value-iteration.ts';
import { engine, problemIn } from '../support/analysed.ts';

export const example = (name, overrides = {}) => problemIn(`examples/${name}.fpomdp`, overrides);

export function solved(model, options = {}) {
  const { valueFunction, limit } = solveExact(model, options, engine);
  assert.equal(limit, null);
  return valueFunction;
}

/** Nothing is analysed, so the agent may execute any vector. */
export function policyWith(model, valueFunction, approximationFor) {
  const plans = mapVectors(valueFunction, () => ({ approximation: approximationFor(), switchSet: null }));
  return { model, valueFunction, plans };
}

export function policyOf(problem, scheme, valueFunction = solved(problem.model)) {
  const { approximation } = parseScheme(scheme, problem);
  return policyWith(problem.model, valueFunction, () => approximation);
}

/** The same vectors as a point-based solver would give them. */
export function withoutSuccessors({ stages }) {
  const bare = (set) => ({ ...set, vectors: set.vectors.map((vector) => ({ ...vector, successors: null })) });
  return {
    stages: stages.map((stage) => ({ ...stage, sets: stage.sets.map(bare) })),
    origin: 'point',
    convergence: null,
  };
}

/** A practical projection, a density tree or a linear map that rules out no state. */
export function randomApproximation(model, random, kinds = ['projection', 'projection', 'tree', 'linear']) {
  const variables = [...model.states.keys()];
  const kind = kinds[Math.floor(random() * kinds.length)];
  if (kind === 'projection') {
    const marginals = variables.map(() => variables.filter(() => random() < 0.35));
    return { kind, marginals: practicalCover(marginals.filter((marginal) => marginal.length < variables.length)) };
  }
  if (kind === 'tree') {
    const grow = (free) => {
      if (free.length === 0 || random() < 0.2) return null;
      const variable = free[Math.floor(random() * free.length)];
      return {
        variable,
        children: model.states[variable].values.map(() => grow(free.filter((other) => other !== variable))),
      };
    };
    return { kind, root: grow(variables) };
  }
  const length = model.states.reduce((count, { visible, values }) => count * (visible ? 1 : values.length), 1);
  const row = () => {
    const weights = Array.from({ length }, () => 0.001 + random() ** 6);
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total);
  };
  return { kind, matrix: Array.from({ length }, row) };
}

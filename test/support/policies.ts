import { parseScheme } from '../../src/language/read.ts';
import { mapVectors } from '../../src/model/value-function.ts';
import { problemIn } from './analysed.ts';
import { randomLinearMap, randomProjection, randomTree } from './random-scheme.ts';
import { subjectOf } from './subject.ts';

export const exampleProblem = (name, overrides = {}) => problemIn(`examples/${name}.fpomdp`, overrides);

export const solved = (model, options = {}) => subjectOf(model, options).valueFunction;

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

export function randomApproximation(
  model,
  random,
  makers = [randomProjection, randomProjection, randomTree, randomLinearMap],
) {
  return makers[Math.floor(random() * makers.length)](model, random);
}

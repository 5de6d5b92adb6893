// A value function that the user gives in place of solving.

import { policyWithScheme } from '../../agent/one-scheme.ts';
import { measureValue } from '../../evaluate/measure-value.ts';
import { valueAtStart } from '../../model/evaluate.ts';
import type { Model } from '../../model/model.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import { compileUpdate } from '../../monitor/local/local-belief.ts';
import { shortcutNotes } from '../../monitor/local/shortcuts.ts';
import type { Engine } from '../../solve/engine.ts';
import { checkSolution } from '../../solve/exact/check-solution.ts';
import { OtherLayoutError } from '../../solve/exact/dynamics-of.ts';
import { requireFiniteValue, type Solution } from '../../solve/solver.ts';
import { shareOf } from '../../support/deadline.ts';
import type { AnalysisOptions } from '../options.ts';
import type { Question } from '../question.ts';
import type { Turn } from '../step.ts';

/** The file is given to save the time of solving, so its check must not take as long. */
const MAX_CHECK_SECONDS = 5;

const ONLY_ESTIMATES = 'So a loss from the worst start can be estimated, but not bounded.';

/** Null if it claims to be exact and cannot be checked, so that the model must be solved. */
export function givenSolution(
  { problem: { model }, options }: Question,
  given: ValueFunction,
  turn: Turn<Solution>,
): Solution | null {
  requireFiniteValue(model);
  if (given.origin === 'imported') turn.note(`The given policy is not known to be the best. ${ONLY_ESTIMATES}`);
  if (given.origin === 'factored') {
    const solution = measuredSolution(model, given, options, turn.engine);
    shortcutNotes(model, compileUpdate(model, given.scheme ?? []).shortcuts).forEach(turn.note);
    return solution;
  }
  if (given.origin !== 'exact') return solutionOf(model, given);
  turn.report('checking the policy file');
  const engine = { ...turn.engine, deadline: shareOf(turn.engine.deadline, 1, MAX_CHECK_SECONDS) };
  try {
    const { flaw, isPartial } = checkSolution(model, given, options, engine);
    if (isPartial)
      turn.note('The policy file was too large to check in full, and is taken at its word that it is exact.');
    if (flaw === null) return solutionOf(model, given);
    turn.note(`The policy file is not the exact solution that it claims to be: ${flaw}. ${ONLY_ESTIMATES}`);
    return solutionOf(model, withoutPlans(given));
  } catch (error) {
    if (!(error instanceof OtherLayoutError)) throw error;
    turn.note('The policy file groups the states in another way than this model does, so the model was solved again.');
    return null;
  }
}

function solutionOf(model: Model, valueFunction: ValueFunction): Solution {
  const value = valueAtStart(model, valueFunction);
  return { valueFunction, method: valueFunction.origin, value, upper: null, complete: true };
}

function measuredSolution(
  model: Model,
  valueFunction: ValueFunction,
  { seed, runs }: AnalysisOptions,
  engine: Engine,
): Solution {
  const policy = policyWithScheme({ model, valueFunction }, valueFunction.scheme ?? []);
  const { value, valueInterval } = measureValue(policy, { seed, runs }, engine);
  return { valueFunction, method: 'factored', value, valueInterval, upper: null, complete: true };
}

function withoutPlans({ stages }: ValueFunction): ValueFunction {
  const bare = stages.map((stage) => ({
    ...stage,
    sets: stage.sets.map((set) => ({
      ...set,
      vectors: set.vectors.map((vector) => ({ ...vector, successors: null })),
      outcomes: set.outcomes.map(() => null),
    })),
  }));
  return { stages: bare, origin: 'imported', convergence: null };
}

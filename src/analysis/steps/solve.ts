import { valueAtStart } from '../../model/evaluate.ts';
import type { Model } from '../../model/model.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import { type Checkpoints, solveModel } from '../../solve/choose-solver.ts';
import { requireFiniteValue } from '../../solve/exact/value-iteration.ts';
import { betterSolution, type Solution } from '../../solve/solver.ts';
import { TooLargeError } from '../../support/errors.ts';
import { SOLVING } from '../kept-work.ts';
import { type Question, solvingOptionsOf } from '../question.ts';
import type { Part, Turn } from '../step.ts';
import { measureValue } from '../../evaluate/measure-value.ts';
import { policyWithScheme } from '../../agent/one-scheme.ts';

export function solvingPart(question: Question): Part<Solution> {
  const { valueFunction } = question.options;
  return {
    phase: 'solving',
    key: [SOLVING, solvingOptionsOf(question), valueFunction],
    run: (turn) =>
      valueFunction === undefined
        ? solve(question, turn)
        : adopt(question.problem.model, valueFunction, question.options.seed, turn),
    show: (solution) => ({ solution }),
  };
}

function solve(question: Question, turn: Turn<Solution>): Solution | undefined {
  let best = turn.earlier ?? null;
  const request = {
    ...solvingOptionsOf(question),
    memoryMegabytes: question.options.memoryMegabytes,
    checkpoint: turn.checkpoint as Checkpoints | undefined,
    overtime: turn.overtime,
    onPhase: turn.report,
    onSolution(solution: Solution) {
      const before = best;
      best = betterSolution(best, solution)!;
      if (best !== before) turn.publish(best);
    },
  };
  const { solution, limit, notes, checkpoint } = solveModel(question.problem.model, request, turn.engine);
  notes.forEach(turn.note);
  turn.saveCheckpoint(checkpoint);
  if (limit !== null) turn.fallShort(limit instanceof TooLargeError ? 'tooLarge' : 'outOfBudget');
  return betterSolution(best, solution) ?? undefined;
}

function adopt(model: Model, valueFunction: ValueFunction, seed: number | undefined, turn: Turn<Solution>): Solution {
  requireFiniteValue(model);
  const { origin } = valueFunction;
  if (origin !== 'exact') turn.note('The value function is not known to be optimal, so totals are estimates.');
  const adopted = { valueFunction, method: origin, upper: null, complete: true };
  if (origin !== 'factored') return { ...adopted, value: valueAtStart(model, valueFunction) };
  const policy = policyWithScheme({ model, valueFunction }, valueFunction.scheme ?? []);
  const { mean, low, high } = measureValue(policy, { seed }, turn.engine);
  return { ...adopted, value: mean, valueInterval: [low, high] };
}

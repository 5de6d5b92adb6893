import { valueAtStart } from '../../model/evaluate.ts';
import type { Model } from '../../model/model.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import { type Checkpoints, solveModel } from '../../solve/choose-solver.ts';
import { requireFiniteValue } from '../../solve/exact/value-iteration.ts';
import { betterSolution, type Solution } from '../../solve/solver.ts';
import { TooLargeError } from '../../support/errors.ts';
import { type KeptWork, SOLVING } from '../kept-work.ts';
import type { Question } from '../question.ts';
import type { Part, Turn } from '../step.ts';

export function solvingPart(question: Question, kept: KeptWork): Part<Solution> {
  const { method, residual, seed, valueFunction } = question.options;
  return {
    phase: 'solving',
    key: [SOLVING, method, residual, seed, valueFunction],
    run: (turn) =>
      valueFunction === undefined
        ? solve(question, turn, kept.results.length > 0)
        : adopt(question.problem.model, valueFunction, turn),
    show: (solution) => ({ solution }),
  };
}

/** A new value function takes the schemes and bounds of the old one out of view, so where it `isJudged` that happens once, at the end. */
function solve({ problem, options }: Question, turn: Turn<Solution>, isJudged: boolean): Solution | undefined {
  let best = turn.earlier ?? null;
  const { method, residual, seed, memoryMegabytes } = options;
  const request = {
    method,
    residual,
    seed,
    memoryMegabytes,
    checkpoint: turn.checkpoint as Checkpoints | undefined,
    overtime: turn.overtime,
    onPhase: turn.report,
    onSolution(solution: Solution) {
      best = betterSolution(best, solution)!;
      if (!isJudged || turn.earlier?.value === null) turn.publish(best);
    },
  };
  const { solution, limit, notes, checkpoint } = solveModel(problem.model, request, turn.engine);
  notes.forEach(turn.note);
  turn.saveCheckpoint(checkpoint);
  if (limit !== null) turn.fallShort(limit instanceof TooLargeError ? 'tooLarge' : 'outOfBudget');
  return betterSolution(best, solution) ?? undefined;
}

function adopt(model: Model, valueFunction: ValueFunction, turn: Turn<Solution>): Solution {
  requireFiniteValue(model);
  const { origin } = valueFunction;
  if (origin !== 'exact') turn.note('The value function is not known to be optimal, so totals are estimates.');
  return { valueFunction, method: origin, value: valueAtStart(model, valueFunction), upper: null, complete: true };
}

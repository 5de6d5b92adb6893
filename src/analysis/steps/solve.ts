import { type Checkpoints, solveModel } from '../../solve/choose-solver.ts';
import { betterSolution, type Solution } from '../../solve/solver.ts';
import { TooLargeError } from '../../support/errors.ts';
import { SOLVING } from '../kept-work.ts';
import { type Question, solvingOptionsOf } from '../question.ts';
import type { Part, Turn } from '../step.ts';
import { givenSolution } from './given-solution.ts';

export function solvingPart(question: Question): Part<Solution> {
  const { valueFunction } = question.options;
  return {
    phase: 'solving',
    key: [SOLVING, solvingOptionsOf(question), valueFunction],
    run: (turn) => (valueFunction && givenSolution(question, valueFunction, turn)) ?? solve(question, turn),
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

import { BACKUP_ROUNDING_SHARE } from '../../lp/tolerances.ts';
import { valueAtStart } from '../../model/evaluate.ts';
import { extentOf } from '../../model/extent.ts';
import type { Model } from '../../model/model.ts';
import { negligibleLoss } from '../../model/precision.ts';
import { effectiveHorizon, hasPenalties, rewardRange } from '../../model/reward-range.ts';
import { type ValueFunction, vectorCount } from '../../model/value-function.ts';
import { maximum } from '../../model/vector-math.ts';
import { TooLargeError } from '../../support/errors.ts';
import { counted } from '../../support/words.ts';
import type { Solution, Solver } from '../solver.ts';
import { rememberDynamics } from './dynamics-of.ts';
import type { ExactCheckpoint } from './run.ts';
import { NEARLY_CONVERGED, stageWatcher } from './stage-watcher.ts';
import { solveExact } from './value-iteration.ts';

const ADVICE = 'Try a shorter horizon, rewards and sensors that read fewer variables, or a higher memory limit.';

export const exactSolver = solverBy('exact');
export const monahanSolver = solverBy('monahan');

function solverBy(method: 'exact' | 'monahan'): Solver<ExactCheckpoint> {
  return {
    method,
    solve(model, { residual, memoryMegabytes, checkpoint: earlier, hasSuccessor, onPhase }, engine) {
      const trial = hasSuccessor ? { deadline: engine.deadline, stageDeadline: { ...engine.deadline } } : null;
      const onStage = stageWatcher(model, trial, onPhase);
      const options = { method, residual, memoryMegabytes, checkpoint: earlier, onStage };
      const { valueFunction, dynamics, limit, checkpoint } = solveExact(model, options, {
        ...engine,
        deadline: trial?.stageDeadline ?? engine.deadline,
      });
      rememberDynamics(valueFunction, dynamics);
      const { length } = valueFunction.stages;
      const value = length === (model.horizon ?? 1) ? valueAtStart(model, valueFunction) : null;
      const solution = length === 0 ? null : { valueFunction, method, value, upper: null, complete: limit === null };
      if (limit === null) return { solution, limit, notes: roundingNotes(model, solution!) };
      const notes = limit instanceof TooLargeError ? [`${limit.message} ${ADVICE}`] : [];
      return { solution, limit, notes: [...notes, unfinishedNote(model, valueFunction)], checkpoint };
    },
  };
}

export function isNearlyConverged(solution: Solution | null): boolean {
  const term = solution?.valueFunction.convergence?.residualTerm;
  return term !== undefined && term <= NEARLY_CONVERGED * Math.abs(solution!.value!);
}

/** Says so where it is the size of a reward that keeps the bounds from 0. */
function roundingNotes(model: Model, { valueFunction, value }: Solution): string[] {
  const term = valueFunction.convergence?.residualTerm ?? 0;
  const rounding =
    BACKUP_ROUNDING_SHARE * maximum(valueFunction.stages.at(-1)!.sets.map((set) => extentOf(set).ofBest));
  if (!hasPenalties(model) || Math.min(term, rounding * effectiveHorizon(model)) <= negligibleLoss(model, value!))
    return [];
  return [
    `Beside a reward of size ${rewardRange(model).largest.toExponential(0).replace('+', '')}, rounding can hide a loss ` +
      'from the states that earn it, and every bound includes that. To rule an action out, give it a "when" condition instead.',
  ];
}

function unfinishedNote({ horizon }: Model, { stages, convergence }: ValueFunction): string {
  if (convergence !== null) {
    return `Exact solving stopped after ${counted(convergence.iterations, 'iteration')}, before the value had settled. The bounds on the loss include what that can cost.`;
  }
  if (stages.length === 0) {
    const cause =
      ' On an infinite horizon every variable that can ever matter must be told apart, so try a finite one.';
    return `No stage was solved.${horizon === null ? cause : ''}`;
  }
  return (
    `Only the last ${stages.length} of ${horizon} stages were solved, the largest with ` +
    `${counted(maximum(stages.map(vectorCount)), 'vector')}, so there is no value at the start and no bound on a whole run.`
  );
}

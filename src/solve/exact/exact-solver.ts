import { pruningTolerance } from '../../lp/tolerances.ts';
import { valueAtStart } from '../../model/evaluate.ts';
import type { Model } from '../../model/model.ts';
import { fineness, rewardRange } from '../../model/reward-range.ts';
import { type Stage, type ValueFunction, vectorCount } from '../../model/value-function.ts';
import { maximum } from '../../model/vector-math.ts';
import { type Deadline, secondsLeft } from '../../support/deadline.ts';
import { OutOfTimeError, TooLargeError } from '../../support/errors.ts';
import { counted } from '../../support/words.ts';
import type { Solution, Solver } from '../solver.ts';
import { rememberDynamics } from './dynamics-of.ts';
import { type ExactCheckpoint, solveExact } from './value-iteration.ts';

/** An unfinished value iteration is kept if its residual term is within this share of the value. */
const NEARLY_CONVERGED = 1e-3;
/** A tolerance above this share of an ordinary reward is mentioned. */
const NOTICEABLE_SHARE = 1e-3;
const ADVICE = 'Try a shorter horizon, rewards and sensors that read fewer variables, or a higher memory limit.';
const MS_BETWEEN_PHASES = 100;

export const exactSolver = solverBy('exact');
export const monahanSolver = solverBy('monahan');

function solverBy(method: 'exact' | 'monahan'): Solver<ExactCheckpoint> {
  return {
    method,
    applies: () => true,
    solve(model, { residual, memoryMegabytes, checkpoint: earlier, hasSuccessor, onPhase }, engine) {
      const onStage = stageWatcher(model, hasSuccessor ? engine.deadline : null, onPhase);
      const options = { method, residual, memoryMegabytes, checkpoint: earlier, onStage };
      const { valueFunction, dynamics, limit, checkpoint } = solveExact(model, options, engine);
      rememberDynamics(valueFunction, dynamics);
      const { length } = valueFunction.stages;
      const value = length === (model.horizon ?? 1) ? valueAtStart(model, valueFunction) : null;
      const solution = length === 0 ? null : { valueFunction, method, value, upper: null, complete: limit === null };
      const notes = coarsenessNotes(model);
      if (limit === null) return { solution, limit, notes };
      if (limit instanceof TooLargeError) notes.push(`${limit.message} ${ADVICE}`);
      return { solution, limit, notes: [...notes, unfinishedNote(model, valueFunction)], checkpoint };
    },
  };
}

export function isNearlyConverged(solution: Solution | null): boolean {
  const term = solution?.valueFunction.convergence?.residualTerm;
  return term !== undefined && term <= NEARLY_CONVERGED * Math.abs(solution!.value!);
}

function coarsenessNotes(model: Model): string[] {
  const { ordinary, largest } = rewardRange(model);
  const tolerance = fineness(model) * pruningTolerance(largest);
  if (tolerance <= NOTICEABLE_SHARE * ordinary) return [];
  return [
    `Beside a reward of size ${largest.toExponential(0)}, values that differ by less than about ` +
      `${tolerance.toExponential(0)} count as equal, in the bounds too. A smaller one would be more precise.`,
  ];
}

function unfinishedNote({ horizon }: Model, { stages, convergence }: ValueFunction): string {
  if (convergence !== null) {
    return `Value iteration stopped after ${convergence.iterations} iterations, short of its residual. Totals include what that can lose.`;
  }
  if (stages.length === 0) {
    const cause =
      ' On an infinite horizon every variable that can ever matter must be told apart, so try a finite one.';
    return `No stage was solved.${horizon === null ? cause : ''}`;
  }
  return (
    `Only the last ${stages.length} of ${horizon} stages were solved, the largest with ` +
    `${counted(maximum(stages.map(vectorCount)), 'vector')}, so there is no value at the initial belief and no total.`
  );
}

/** Reports each backup. With a deadline, it gives up as soon as the growth so far shows that it will be missed. */
function stageWatcher(
  model: Model,
  deadline: Deadline | null,
  onPhase: (phase: string) => void,
): (stage: Stage, backups: number) => void {
  let started = Date.now();
  let reported = started;
  let previous = { seconds: Infinity, vectors: 0 };
  return (stage, backups) => {
    const now = Date.now();
    const latest = { seconds: (now - started) / 1000, vectors: vectorCount(stage) };
    const left =
      model.horizon === null
        ? Math.log(NEARLY_CONVERGED) / Math.log(model.discount) - backups
        : model.horizon - backups;
    if (deadline !== null && left > 0 && latest.vectors > previous.vectors && latest.seconds > 0.05) {
      const growth = Math.min(latest.seconds / previous.seconds, latest.vectors / previous.vectors);
      // Sets often shrink again on a long horizon, so only a part of the stages left is counted at this size.
      const predicted = latest.seconds * Math.max(1, growth) * Math.max(1, left / 4);
      if (predicted > 2 * secondsLeft(deadline)) throw new OutOfTimeError();
    }
    if (now - reported >= MS_BETWEEN_PHASES && backups !== model.horizon) {
      reported = now;
      const step = model.horizon === null ? `iteration ${backups + 1}` : `stage ${backups + 1} of ${model.horizon}`;
      onPhase(`solving ${step}, from ${latest.vectors} vectors`);
    }
    previous = latest;
    started = now;
  };
}

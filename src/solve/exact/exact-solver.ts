import { BACKUP_ROUNDING_SHARE } from '../../lp/tolerances.ts';
import { valueAtStart } from '../../model/evaluate.ts';
import { extentOf } from '../../model/extent.ts';
import type { Model } from '../../model/model.ts';
import { negligibleLoss } from '../../model/precision.ts';
import { effectiveHorizon, hasPenalties, rewardRange } from '../../model/reward-range.ts';
import { type Stage, type ValueFunction, vectorCount } from '../../model/value-function.ts';
import { maximum } from '../../model/vector-math.ts';
import { type Deadline, secondsLeft } from '../../support/deadline.ts';
import { OutOfTimeError, TooLargeError } from '../../support/errors.ts';
import { counted } from '../../support/words.ts';
import type { Solution, Solver } from '../solver.ts';
import { rememberDynamics } from './dynamics-of.ts';
import type { ExactCheckpoint } from './run.ts';
import { solveExact } from './value-iteration.ts';

/** An unfinished value iteration is kept if its residual term is within this share of the value. */
const NEARLY_CONVERGED = 1e-3;
const ADVICE = 'Try a shorter horizon, rewards and sensors that read fewer variables, or a higher memory limit.';
/** A busy machine can hold up even a small stage for nearly this long. */
const LEAST_STAGE_SECONDS = 0.6;
const MS_BETWEEN_PHASES = 100;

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

/** A run that gives way to another solver. The watcher moves the deadline of the stage at hand. */
interface Trial {
  readonly deadline: Deadline;
  readonly stageDeadline: { endsAt: number } & Omit<Deadline, 'endsAt'>;
}

/** Reports each backup. A trial is given up as soon as the stages so far, or the one at hand, show that it will not end. */
function stageWatcher(
  model: Model,
  trial: Trial | null,
  onPhase: (phase: string) => void,
): (stage: Stage, backups: number) => void {
  let started = Date.now();
  let reported = started;
  let previous = { seconds: Infinity, vectors: 0 };
  const stagesLeft = (backups: number): number =>
    (model.horizon ?? Math.log(NEARLY_CONVERGED) / Math.log(model.discount)) - backups;
  // Sets often shrink again on a long horizon, so only a part of the stages left is counted at the size of the next.
  const secondsForStage = ({ deadline }: Trial, backups: number): number =>
    (2 * secondsLeft(deadline)) / Math.max(1, stagesLeft(backups) / 4);
  const limitStage = (own: Trial, backups: number): void => {
    const seconds = Math.max(LEAST_STAGE_SECONDS, secondsForStage(own, backups));
    own.stageDeadline.endsAt = Math.min(own.deadline.endsAt, Date.now() + 1000 * seconds);
  };
  if (trial !== null) limitStage(trial, 0);
  return (stage, backups) => {
    const now = Date.now();
    const latest = { seconds: (now - started) / 1000, vectors: vectorCount(stage) };
    if (trial !== null && stagesLeft(backups) > 0 && latest.vectors > previous.vectors && latest.seconds > 0.05) {
      const growth = Math.min(latest.seconds / previous.seconds, latest.vectors / previous.vectors);
      if (latest.seconds * Math.max(1, growth) > secondsForStage(trial, backups)) throw new OutOfTimeError();
    }
    if (trial !== null) limitStage(trial, backups);
    if (now - reported >= MS_BETWEEN_PHASES && backups !== model.horizon) {
      reported = now;
      const step = model.horizon === null ? `iteration ${backups + 1}` : `stage ${backups + 1} of ${model.horizon}`;
      onPhase(`solving ${step}, from ${latest.vectors} vectors`);
    }
    previous = latest;
    started = now;
  };
}

import { pruningTolerance } from '../lp/tolerances.ts';
import { fineness, rewardRange } from '../model/reward-range.ts';
import { valueAtStart } from '../model/evaluate.ts';
import { jointSize, type Model } from '../model/model.ts';
import { type Stage, type ValueFunction, vectorCount } from '../model/value-function.ts';
import { maximum } from '../model/vector-math.ts';
import type { StageDynamics } from '../solve/exact/dynamics.ts';
import { withinReach } from '../solve/point/reach.ts';
import { solvePointBased } from '../solve/point/solve-point-based.ts';
import { type ExactSolution, requireFiniteValue, solveExact } from '../solve/exact/value-iteration.ts';
import { type Deadline, secondsLeft } from '../support/deadline.ts';
import { OutOfTimeError, TooLargeError } from '../support/errors.ts';
import { counted } from '../support/words.ts';
import type { AnalysisOptions } from './options.ts';
import type { Progress } from './progress.ts';
import type { Solution } from './result.ts';

/** Point-based solving lists the states that can matter, so beyond this many it cannot take over. */
const MAX_STATES_TO_TAKE_OVER = 2 ** 20;
/** Without a time limit: how long exact solving is tried before point-based takes over, and how long that runs. */
const EXACT_SECONDS = 60;
const POINT_SECONDS = 30;
/** An unfinished value iteration is kept if its residual term is within this share of the value. */
const NEARLY_CONVERGED = 1e-3;
/** A tolerance above this share of an ordinary reward is mentioned. */
const NOTICEABLE_SHARE = 1e-3;
const ADVICE = 'Try a shorter horizon, rewards and sensors that read fewer variables, or a higher memory limit.';
const MS_BETWEEN_PHASES = 100;

export interface Solved {
  readonly solution: Solution;
  /** Null unless the value function is exact. */
  readonly dynamics: readonly StageDynamics[] | null;
}

/** Null if a limit left no stage at all. `share` is the part of the time that solving may take. */
export function solveStep(model: Model, options: AnalysisOptions, share: number, progress: Progress): Solved | null {
  requireFiniteValue(model);
  if (options.valueFunction !== undefined) return given(model, options.valueFunction, progress);
  if (options.method === 'point') return pointBased(model, options, share, progress);

  noteCoarseness(model, progress);
  const canTakeOver =
    options.method === undefined && jointSize(withinReach(model).model.states) <= MAX_STATES_TO_TAKE_OVER;
  const allowance = canTakeOver
    ? { share: 0.6 * share, seconds: EXACT_SECONDS }
    : { share: Math.max(share, 0.8), seconds: Infinity };
  const engine = progress.begin('solving', allowance);
  const onStage = stageWatcher(model, canTakeOver ? engine.deadline : null, progress);
  const method = options.method ?? 'exact';
  const exact = solveExact(
    model,
    { method, residual: options.residual, memoryMegabytes: options.memoryMegabytes, onStage },
    engine,
  );
  const solved = fromExact(model, method, exact);
  if (exact.limit === null) return solved;

  const cause = exact.limit instanceof TooLargeError ? exact.limit.message : 'Exact solving would not finish in time.';
  if (canTakeOver && !isNearlyConverged(solved) && !progress.isStopped) {
    const taken = pointBased(
      model,
      options,
      share === 1 ? 1 : 0.75 * share,
      progress,
      `${cause} Point-based solving took over.`,
    );
    if (taken !== null) return taken;
  }
  progress.fallShort(exact.limit instanceof TooLargeError ? 'tooLarge' : 'outOfBudget');
  if (exact.limit instanceof TooLargeError) progress.note(`${cause} ${ADVICE}`);
  progress.note(unfinishedNote(model, exact.valueFunction));
  return solved;
}

function noteCoarseness(model: Model, progress: Progress): void {
  const { ordinary, largest } = rewardRange(model);
  const tolerance = fineness(model) * pruningTolerance(largest);
  if (tolerance <= NOTICEABLE_SHARE * ordinary) return;
  progress.note(
    `Beside a reward of size ${largest.toExponential(0)}, values that differ by less than about ` +
      `${tolerance.toExponential(0)} count as equal, in the bounds too. A smaller one would be more precise.`,
  );
}

function given(model: Model, valueFunction: ValueFunction, progress: Progress): Solved {
  const { origin } = valueFunction;
  if (origin !== 'exact') progress.note('The value function is not known to be optimal, so totals are estimates.');
  const solution = {
    valueFunction,
    method: origin,
    value: valueAtStart(model, valueFunction),
    upper: null,
    complete: true,
  };
  return { solution, dynamics: null };
}

function pointBased(
  model: Model,
  options: AnalysisOptions,
  share: number,
  progress: Progress,
  reason?: string,
): Solved | null {
  const found = progress.attempt('point-based solving', { share, seconds: POINT_SECONDS }, ({ deadline }) =>
    solvePointBased(
      model,
      {
        memoryMegabytes: options.memoryMegabytes,
        onProgress: ({ lower, upper }) =>
          progress.update({
            phase: `point-based solving, between ${lower.toPrecision(5)} and ${upper.toPrecision(5)}`,
          }),
      },
      deadline,
    ),
  );
  if (found === null) {
    if (reason === undefined && !progress.isStopped) progress.fallShort('tooLarge');
    return null;
  }
  if (reason !== undefined) progress.note(reason);
  if (found.outOfMemory) progress.note('Point-based solving filled its memory. A higher memory limit may improve it.');
  if (!found.converged) progress.fallShort(found.outOfMemory ? 'tooLarge' : 'outOfBudget');
  const { valueFunction, lower, upper, converged } = found;
  return { solution: { valueFunction, method: 'point', value: lower, upper, complete: converged }, dynamics: null };
}

function fromExact(
  model: Model,
  method: Solution['method'],
  { valueFunction, dynamics, limit }: ExactSolution,
): Solved | null {
  if (valueFunction.stages.length === 0) return null;
  const value = valueFunction.stages.length === (model.horizon ?? 1) ? valueAtStart(model, valueFunction) : null;
  return { solution: { valueFunction, method, value, upper: null, complete: limit === null }, dynamics };
}

function isNearlyConverged(solved: Solved | null): boolean {
  const term = solved?.solution.valueFunction.convergence?.residualTerm;
  return term !== undefined && term <= NEARLY_CONVERGED * Math.abs(solved!.solution.value!);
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
  progress: Progress,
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
      progress.update({ phase: `solving ${step}, from ${latest.vectors} vectors` });
    }
    previous = latest;
    started = now;
  };
}

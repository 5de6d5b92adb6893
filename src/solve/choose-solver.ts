// The one place that chooses a method. Exact solving is tried first, and point-based solving takes over where it is
// too large or will not finish.

import type { Model } from '../model/model.ts';
import { type Deadline, secondsLeft, shareOf } from '../support/deadline.ts';
import { isLimitError, OutOfTimeError, TooLargeError } from '../support/errors.ts';
import type { Engine } from './engine.ts';
import { exactSolver, isNearlyConverged, monahanSolver } from './exact/exact-solver.ts';
import { requireFiniteValue } from './exact/value-iteration.ts';
import { pointSolver } from './point/point-solver.ts';
import type { Method, Solver, SolveRequest, SolverResult } from './solver.ts';

const SOLVERS: readonly Solver[] = [exactSolver, monahanSolver, pointSolver];

/** Of the time for solving, what exact solving may take while point-based solving waits. */
const EXACT_TRIAL_SHARE = 0.6;
/** Without a time limit: how long that trial lasts, and how long an anytime solver runs. */
const EXACT_TRIAL_SECONDS = 60;
const ANYTIME_SECONDS = 30;
/** A trial that failed is taken up again only with this many times the time. */
const RETRIAL_FACTOR = 2;

/** Where each solver stopped. */
export interface Checkpoints extends Partial<Record<Method, unknown>> {
  /** The exact trial that was given up: the time that it had, and why it failed. */
  readonly trial?: { readonly seconds: number; readonly cause: string };
}

export interface ModelRequest extends Omit<SolveRequest<Checkpoints>, 'hasSuccessor'> {
  /** Left out, the choice is made here. */
  readonly method?: Method;
  /** A later deadline than the engine's, for a solver that has no value at all unless it finishes. */
  readonly overtime: Deadline;
}

export function solveModel(model: Model, request: ModelRequest, engine: Engine): SolverResult<Checkpoints> {
  requireFiniteValue(model);
  let checkpoints = request.checkpoint;
  const run = (solver: Solver, deadline: Deadline, hasSuccessor = false): SolverResult<Checkpoints> => {
    const own = { ...request, checkpoint: checkpoints?.[solver.method], hasSuccessor };
    const result = untilLimit(() => solver.solve(model, own, { ...engine, deadline }));
    if (result.checkpoint !== undefined) checkpoints = { ...checkpoints, [solver.method]: result.checkpoint };
    return { ...result, checkpoint: checkpoints };
  };
  const within = (share: number, secondsWithoutLimit: number): Deadline =>
    shareOf(engine.deadline, share, engine.deadline.endsAt === Infinity ? secondsWithoutLimit : Infinity);

  const named = SOLVERS.find(({ method }) => method === request.method);
  if (named === exactSolver || named === monahanSolver) return run(named, request.overtime);
  if (named !== undefined) return run(named, within(1, ANYTIME_SECONDS));
  if (!pointSolver.applies(model, request)) return run(exactSolver, request.overtime);

  const deadline = within(EXACT_TRIAL_SHARE, EXACT_TRIAL_SECONDS);
  const seconds = secondsLeft(deadline);
  let trial = checkpoints?.trial;
  let exact: SolverResult<Checkpoints> | null = null;
  if (trial === undefined || seconds > RETRIAL_FACTOR * trial.seconds) {
    exact = run(exactSolver, deadline, true);
    if (exact.limit === null || isNearlyConverged(exact.solution) || secondsLeft(engine.deadline) === 0) return exact;
    const cause =
      exact.limit instanceof TooLargeError ? exact.limit.message : 'Exact solving would not finish in time.';
    trial = { seconds, cause };
  }
  const point = run(pointSolver, within(1, ANYTIME_SECONDS));
  if (point.solution === null && exact !== null) return { ...exact, notes: [...point.notes, ...exact.notes] };
  return {
    solution: point.solution,
    limit: point.limit,
    notes: [`${trial.cause} Point-based solving took over.`, ...point.notes],
    checkpoint: { ...checkpoints, trial },
  };
}

function untilLimit(solve: () => SolverResult<unknown>): SolverResult<unknown> {
  try {
    return solve();
  } catch (error) {
    if (!isLimitError(error)) throw error;
    return { solution: null, limit: error, notes: error instanceof OutOfTimeError ? [] : [error.message] };
  }
}

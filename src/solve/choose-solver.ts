// The one place that chooses a method, from the model's structure and short trials. Exact solving gives the most, since
// only its vectors lead to guarantees, so it goes first. If it does not finish at once, an anytime solver gets a first
// policy, and exact solving goes on only where it has a chance. The anytime solver lists the states if it can, and is
// the factored one otherwise.

import { jointSize, type Model } from '../model/model.ts';
import { type Deadline, isExpired, secondsLeft, shareOf } from '../support/deadline.ts';
import { isLimitError, OutOfTimeError, TooLargeError } from '../support/errors.ts';
import type { Engine } from './engine.ts';
import { exactSolver, isNearlyConverged, monahanSolver } from './exact/exact-solver.ts';
import { factoredSolver } from './factored/factored-solver.ts';
import { mdpSolver } from './mdp/mdp-solver.ts';
import { isMdp } from './mdp/value-iteration.ts';
import { pointSolver } from './point/point-solver.ts';
import { reducedModel } from './reduced-model.ts';
import {
  betterSolution,
  type Method,
  requireFiniteValue,
  type Solver,
  type SolveRequest,
  type SolverResult,
} from './solver.ts';

const SOLVERS: readonly Solver[] = [exactSolver, monahanSolver, pointSolver, factoredSolver];

/** A share of the time that is left, the most seconds that it may come to, and the seconds where there is no limit. */
interface Allowance {
  readonly share: number;
  readonly most?: number;
  readonly withoutLimit: number;
  /** A solver that has no policy when this is up may use the overtime to get one. */
  readonly mayOverrun?: boolean;
}

/** Small models are done by then, and a larger one still shows a value within two seconds. */
const FIRST_TRIAL: Allowance = { share: 0.4, most: 0.8, withoutLimit: 0.8 };
/** With many states and many stages, exact solving finishes at once or never. */
const ONLY_TRIAL: Allowance = { share: 0.1, most: 0.3, withoutLimit: 0.3 };
const FIRST_POLICY: Allowance = { share: 0.15, most: 0.6, withoutLimit: 0.6, mayOverrun: true };
const SECOND_TRIAL: Allowance = { share: 0.6, withoutLimit: 60 };
/** Learning has no policy worth showing before about a second. Compiling has no limit of work, so it may not overrun. */
const FIRST_LEARNT_POLICY: Allowance = { share: 0.3, most: 1.2, withoutLimit: 1.2 };
const ANYTIME: Allowance = { share: 1, withoutLimit: 30, mayOverrun: true };
/** From these sizes on, exact solving is a long shot. */
const MANY_STATES = 512;
const MANY_STAGES = 10;
/** Exact solving that got through this many stages in its only trial has found structure, and may go on to the end. */
const PROMISING_STAGES = 8;
/** A trial that failed is taken up again only with this many times the time. */
const RETRIAL_FACTOR = 2;

/** Where each solver stopped. */
export interface Checkpoints extends Partial<Record<Method, unknown>> {
  /** The exact trial that was given up: the time that solving had then, and why it failed. */
  readonly trial?: { readonly seconds: number; readonly cause: string };
}

interface ModelRequest extends Omit<SolveRequest<Checkpoints>, 'hasSuccessor'> {
  /** Left out, the choice is made here. */
  readonly method?: Method;
  readonly overtime: Deadline;
}

type Result = SolverResult<Checkpoints>;

export function solveModel(model: Model, request: ModelRequest, engine: Engine): Result {
  requireFiniteValue(model);
  const runs = new Runs(model, request, engine);
  const named = SOLVERS.find(({ method }) => method === request.method);
  if (named === exactSolver || named === monahanSolver) return runs.finish(named);
  if (named !== undefined) return runs.run(named, ANYTIME);

  const seconds = secondsLeft(partOf(engine.deadline, ANYTIME));
  const failed = request.checkpoint?.trial;
  const hasManyStates = jointSize(reducedModel(model).model.states) >= MANY_STATES;
  const hasManyStages = (model.horizon ?? Infinity) >= MANY_STAGES;
  const lister = isMdp(model) ? mdpSolver : pointSolver;
  const isLargeMdp = hasManyStates && lister === mdpSolver;
  const isLongShot = isLargeMdp || (hasManyStates && hasManyStages);
  const isRuledOut = failed !== undefined && (isLongShot || seconds <= RETRIAL_FACTOR * failed.seconds);
  let exact: Result | null = null;
  if (!isRuledOut && !isLargeMdp) {
    exact = runs.run(exactSolver, isLongShot ? ONLY_TRIAL : FIRST_TRIAL);
    if (exact.limit === null || isExpired(request.overtime)) return exact;
  }

  const anytime = new Anytime(runs, lister);
  let first: Result | null = null;
  if (exact?.limit instanceof OutOfTimeError && (!isLongShot || stagesSolved(exact) >= PROMISING_STAGES)) {
    first = anytime.run(FIRST_POLICY, FIRST_LEARNT_POLICY);
    if (first.solution !== null) request.onSolution(first.solution);
    if (!isLongShot || anytime.solver === factoredSolver) {
      exact = runs.run(exactSolver, SECOND_TRIAL, true);
      if (exact.limit === null || isNearlyConverged(exact.solution)) return exact;
    }
  }

  const last = first?.limit === null ? first : anytime.run(ANYTIME, ANYTIME);
  if (isRefusal(last)) {
    // Only exact solving is left, which merges states.
    exact = runs.finish(exactSolver);
    return exact.limit === null ? exact : { ...exact, notes: [...exact.notes, ...anytime.refusals, ...last.notes] };
  }
  const solution = betterSolution(first?.solution ?? null, last.solution);
  if (solution === null) return exact ?? last;
  if (anytime.solver === mdpSolver) return { ...last, solution };
  const cause = exact?.limit instanceof TooLargeError ? exact.limit.message : 'Exact solving would not finish in time.';
  const trial = exact === null && failed !== undefined ? failed : { seconds, cause };
  const takeOver =
    anytime.solver === factoredSolver
      ? 'The model has too many states to list, so factored solving took over.'
      : `${trial.cause} Point-based solving took over.`;
  return { solution, limit: last.limit, notes: [takeOver, ...last.notes], checkpoint: { ...runs.checkpoints, trial } };
}

function stagesSolved({ solution }: Result): number {
  return solution?.valueFunction.convergence?.iterations ?? solution?.valueFunction.stages.length ?? 0;
}

/** A solver that lists the states until it refuses, and the factored solver from then on. */
class Anytime {
  solver: Solver;
  refusals: readonly string[] = [];
  private readonly runs: Runs;

  constructor(runs: Runs, lister: Solver) {
    this.runs = runs;
    this.solver =
      runs.checkpoints?.factored !== undefined && runs.checkpoints.point === undefined ? factoredSolver : lister;
  }

  run(forListing: Allowance, forLearning: Allowance): Result {
    const { runs } = this;
    if (this.solver !== factoredSolver) {
      const listed = runs.run(this.solver, forListing, true);
      if (!isRefusal(listed)) return listed;
      [this.solver, this.refusals] = [factoredSolver, listed.notes];
    }
    return runs.run(factoredSolver, forLearning);
  }
}

function isRefusal({ solution, limit }: Result): boolean {
  return solution === null && limit instanceof TooLargeError;
}

/** Runs solvers on one model, each from where it last stopped. */
class Runs {
  checkpoints: Checkpoints | undefined;
  private readonly model: Model;
  private readonly request: ModelRequest;
  private readonly engine: Engine;

  constructor(model: Model, request: ModelRequest, engine: Engine) {
    this.model = model;
    this.request = request;
    this.engine = engine;
    this.checkpoints = request.checkpoint;
  }

  run(solver: Solver, allowance: Allowance, hasSuccessor = false): Result {
    const deadline = partOf(this.engine.deadline, allowance);
    // An anytime solver that has left a checkpoint has given a policy.
    const overruns = allowance.mayOverrun && this.checkpoints?.[solver.method] === undefined;
    return this.runUntil(solver, deadline, overruns ? partOf(this.request.overtime, ANYTIME) : deadline, hasSuccessor);
  }

  /** For an exact solver, which has no value at all unless it finishes. */
  finish(solver: Solver): Result {
    return this.runUntil(solver, this.request.overtime, this.request.overtime, false);
  }

  private runUntil(solver: Solver, deadline: Deadline, overtime: Deadline, hasSuccessor: boolean): Result {
    const own = { ...this.request, checkpoint: this.checkpoints?.[solver.method], overtime, hasSuccessor };
    const result = withLimitAsResult(() => solver.solve(this.model, own, { ...this.engine, deadline }));
    if (result.checkpoint !== undefined) this.checkpoints = { ...this.checkpoints, [solver.method]: result.checkpoint };
    return { ...result, checkpoint: this.checkpoints };
  }
}

function partOf(deadline: Deadline, { share, most = Infinity, withoutLimit }: Allowance): Deadline {
  return shareOf(deadline, share, deadline.endsAt === Infinity ? withoutLimit : most);
}

function withLimitAsResult(solve: () => SolverResult<unknown>): SolverResult<unknown> {
  try {
    return solve();
  } catch (error) {
    if (!isLimitError(error)) throw error;
    return { solution: null, limit: error, notes: error instanceof OutOfTimeError ? [] : [error.message] };
  }
}

// The solver that lists no states. It learns in rounds of growing length, keeps the best policy by simulation, and
// reports what that policy earns in fresh runs. It proves nothing, and never knows that it is done.

import type { Marginal } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import { rewardRange } from '../../model/reward-range.ts';
import { shortcutNotes } from '../../monitor/local/shortcuts.ts';
import { type Deadline, deadlineIn, isExpired, shareOf } from '../../support/deadline.ts';
import { OutOfTimeError, TooLargeError } from '../../support/errors.ts';
import { type Engine, runTasks } from '../engine.ts';
import type { Solution, Solver, SolveRequest, SolverResult } from '../solver.ts';
import { Learner, type Learnt } from './learner.ts';
import { learningTask } from './round.ts';
import { type Setup, setupUnder } from './setup.ts';
import { Simulation } from './simulation.ts';
import { setupFor } from './training-scheme.ts';
import { Trials } from './trials.ts';
import { firstActionPolicy, type LearntPolicy, valueFunctionOf } from './vectors.ts';

/** The first round's steps. Each later one takes this share of all steps so far, so trials and copies cost little. */
const FIRST_STEPS = 500;
const ROUND_GROWTH = 0.7;
/** The steps of simulation after a round, for each policy, as a share of the round's own. */
const TRIAL_SHARE = 0.06;
/** The time that is kept for the last trial and the last measurement, as a share of all, and what the trial takes of it. */
const CLOSING_SHARE = 0.08;
const LAST_TRIAL_SHARE = 0.4;
/** Enough for an interval of a few hundredths of one run's standard deviation. */
const MOST_BATCHES = 256;
/** A value replaces an earlier one only if it rests on at least this share of as many runs. */
const LEAST_SHARE_OF_RUNS = 0.3;
/** More learners add little, since only the best of them goes on. */
const MOST_LEARNERS = 4;
/** What the learners' arrays may take of the memory limit. Their copies and the later steps need the rest. */
const MEMORY_SHARE = 0.4;
/** What learning gets of the overtime, if compiling took all of its own time. */
const OVERTIME_SHARE = 0.5;
/** What a first value may take beyond the deadline, since without it all the work is lost. */
const GRACE_SECONDS = 1;
/** Runs are simulated in single precision, which ends at 3e38. Rewards of so many digits leave room for sums. */
const REWARD_DIGITS = 30;

const NOTHING_LEARNT = 'There was hardly any time to learn, so this policy is probably poor.';

interface FactoredCheckpoint {
  readonly scheme: readonly Marginal[];
  readonly isExact: boolean;
  readonly learnt: Learnt | undefined;
  readonly best: LearntPolicy;
  /** The next stream of random numbers that has not been used. */
  readonly stream: number;
  /** The runs behind the latest value that was reported. */
  readonly runs: number;
}

export const factoredSolver: Solver<FactoredCheckpoint> = {
  method: 'factored',
  solve(model, request, engine) {
    requireSinglePrecision(model);
    request.onPhase('compiling the model for learning');
    const { checkpoint, overtime = engine.deadline } = request;
    const setup = setupFrom(model, checkpoint, engine.deadline, overtime);
    const deadline = isExpired(engine.deadline) ? shareOf(overtime, OVERTIME_SHARE) : engine.deadline;
    return learn(setup, learnerCount(setup, request, engine), request, { ...engine, deadline });
  },
};

function requireSinglePrecision(model: Model): void {
  const { ordinary, largest } = rewardRange(model);
  const limit = 10 ** REWARD_DIGITS;
  if (largest <= limit && (ordinary === 0 || ordinary >= 1 / limit)) return;
  const size = String(largest > limit ? largest : ordinary).replace('+', '');
  throw new TooLargeError(
    `Factored solving takes rewards of sizes from 1e-${REWARD_DIGITS} to 1e${REWARD_DIGITS}, and this model has one of ` +
      `size ${size}. Rescale the rewards. To rule an action out, give it a "when" condition instead.`,
  );
}

/** An agent that has learnt with no correlation may only have lacked the time to find some, so it looks again. */
function setupFrom(
  model: Model,
  checkpoint: FactoredCheckpoint | undefined,
  deadline: Deadline,
  overtime: Deadline,
): Setup {
  const isSettled = checkpoint !== undefined && (checkpoint.isExact || checkpoint.scheme.length > 0);
  return isSettled
    ? setupUnder(model, checkpoint.scheme, checkpoint.isExact, overtime)
    : setupFor(model, deadline, overtime);
}

function learnerCount(
  setup: Setup,
  { memoryMegabytes = Infinity }: SolveRequest<FactoredCheckpoint>,
  { pool }: Engine,
): number {
  const [each, trials] = [Learner.bytesFor(setup) + Simulation.bytesFor(setup), Simulation.bytesFor(setup)];
  const room = Math.floor((MEMORY_SHARE * memoryMegabytes * 2 ** 20 - trials) / each);
  if (room >= 1) return Math.min(room, pool?.threads ?? 1, MOST_LEARNERS);
  const needed = Math.ceil((each + trials) / MEMORY_SHARE / 2 ** 20);
  throw new TooLargeError(
    `Factored solving needs a memory limit of ${needed} MB for this model, and it is ${memoryMegabytes}. --memory-limit raises it.`,
  );
}

function learn(
  setup: Setup,
  learners: number,
  request: SolveRequest<FactoredCheckpoint>,
  engine: Engine,
): SolverResult<FactoredCheckpoint> {
  const { seed = 0, checkpoint } = request;
  const learning = shareOf(engine.deadline, 1 - CLOSING_SHARE);
  const trials = new Trials(setup, seed, checkpoint?.stream ?? 0);
  const simplest = firstActionPolicy(setup);
  let [learnt, best] = [checkpoint?.learnt, checkpoint?.best ?? simplest];
  // The weights suit any scheme, but the archive's beliefs only their own.
  if (learnt !== undefined && checkpoint!.scheme.length !== setup.scheme.length)
    learnt = { ...learnt, archive: undefined };
  let [solution, runs]: [Solution | null, number] = [null, checkpoint?.runs ?? 0];
  const measure = (batches: number, deadline: Deadline): boolean => {
    const measured = trials.measure(best, batches, deadline);
    if (measured === null || measured.runs < LEAST_SHARE_OF_RUNS * runs) return false;
    runs = measured.runs;
    const { mean, low, high } = measured;
    const valueFunction = valueFunctionOf(setup, best);
    solution = {
      valueFunction,
      method: 'factored',
      value: mean,
      valueInterval: [low, high],
      revision: trials.stream,
      upper: null,
      complete: false,
    };
    return true;
  };

  while (!isExpired(learning)) {
    const steps = Math.max(FIRST_STEPS, Math.round(ROUND_GROWTH * (learnt?.steps ?? 0)));
    request.onPhase('learning a factored policy');
    const streams = Array.from({ length: learners }, () => trials.stream++);
    const results = runTasks(learningTask, { setup, earlier: learnt, seed, steps }, streams, {
      ...engine,
      deadline: learning,
    });
    const isLast = isExpired(learning);
    const batches = isLast ? MOST_BATCHES : Math.min(MOST_BATCHES, Math.max(1, trials.batchesIn(TRIAL_SHARE * steps)));
    const old = isLast && best !== simplest ? [best, simplest] : [best];
    // A learner whose thread came late has done far fewer steps.
    const fresh = results.sort((a, b) => b.learnt.steps - a.learnt.steps);
    const winner = trials.best(
      fresh.map(({ policy }) => policy),
      old,
      batches,
      shareOf(engine.deadline, LAST_TRIAL_SHARE),
    );
    learnt = fresh[winner?.fresh ?? 0].learnt;
    if (winner === null) best = best === simplest ? fresh[0].policy : best;
    else best = winner.old === null ? fresh[winner.fresh].policy : old[winner.old];
    const isNews = winner?.old === null || runs === 0;
    if (!isLast && isNews && measure(Math.max(2, batches), engine.deadline)) request.onSolution(solution!);
  }
  measure(MOST_BATCHES, engine.deadline);
  if (runs === 0) measure(1, deadlineIn(GRACE_SECONDS, engine.deadline.cancelled));
  const { scheme, isExact } = setup;
  return {
    solution,
    limit: new OutOfTimeError(),
    notes: [
      ...((learnt?.steps ?? 0) < FIRST_STEPS ? [NOTHING_LEARNT] : []),
      ...shortcutNotes(setup.model, setup.shortcuts),
    ],
    checkpoint: { scheme, isExact, learnt, best, stream: trials.stream, runs },
  };
}

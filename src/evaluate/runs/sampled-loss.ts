// Sampled runs, in batches that any thread can do. A run depends on the seed and its number alone, and the batches
// depend on the work that the first one took.

import type { MonitorOptions } from '../../agent/monitor.ts';
import type { SparseBelief } from '../../model/sparse-belief.ts';
import type { Assignment } from '../../model/table.ts';
import type { Policy, ValueFunction } from '../../model/value-function.ts';
import { workspaceOf } from '../../monitor/inference/workspace.ts';
import { type Engine, runTasks, type Task } from '../../solve/engine.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import { OutOfTimeError, untilOutOfTime } from '../../support/errors.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import { type Random, seededRandom } from '../../support/random.ts';
import { effortOf } from '../effort.ts';
import { agentGraph, type AgentNode } from '../histories/agent-graph.ts';
import { exactBeliefGraph } from '../histories/exact-belief-graph.ts';
import type { ReferenceMonitor } from '../measurements.ts';
import { referencePolicy } from '../reference-monitor.ts';
import { pairedCaps, pairedLoss } from './paired-run.ts';
import { rewardCap, rewardLoss, rewardsOf } from './reward-run.ts';
import type { RunLoss } from './run-total.ts';
import { stateCap, stateLoss } from './state-run.ts';
import { drawRun, type Run } from './trajectory.ts';

/** By default, as many runs as this work allows. Rewards vary far more than advantages, so their runs get more. */
const DEFAULT_WORK = { advantages: 5e8, rewards: 1e9 };
const MIN_DEFAULT_RUNS = { advantages: 12, rewards: 30 };
const MAX_DEFAULT_RUNS = 10_000;
/** A batch remembers the beliefs that it meets, so its work also bounds its memory. */
const BATCH_WORK = 1e8;
const MAX_BATCH_RUNS = 2500;
const BATCHES_AT_ONCE = 256;

/** What a loss is taken against. Against `nothing`, it is the negated return. */
export type Baseline = 'exactAgent' | 'optimalValue' | 'nothing' | ReferenceMonitor;

export interface Sampling {
  readonly policy: Policy;
  readonly monitor: MonitorOptions;
  readonly initial: SparseBelief | undefined;
  readonly seed: number;
  readonly baseline: Baseline;
  /** Against the exact agent, the steps before this one may be left out of the loss. */
  readonly from?: number;
}

interface Batch {
  readonly first: number;
  readonly count: number;
  readonly maxWork: number;
}

/** By run, the two sides of a `RunLoss`. */
export interface Samples {
  readonly losses: readonly number[];
  readonly capped: readonly number[];
}

/** The random part of a run that its agent does not draw. */
interface Drawn {
  readonly number: number;
  readonly run: Run;
  readonly state: Assignment;
  readonly random: Random;
}

interface Sampler {
  /** No capped loss is larger. */
  readonly ceiling: number;
  lossOf(drawn: Drawn, agent: AgentNode): RunLoss;
}

export const lossRunsTask: Task<Sampling, Batch, Samples & { readonly work: number }> = {
  name: 'lossRuns',
  run(sampling, { first, count, maxWork }, { deadline }) {
    const { policy, monitor, initial, seed } = sampling;
    const effort = effortOf(policy.model, maxWork, deadline);
    const agentFor = agentGraph(policy, monitor, initial);
    const { lossOf } = samplerFor(sampling);
    const [losses, capped]: number[][] = [[], []];
    untilOutOfTime(() => {
      while (losses.length < count && !effort.isUsedUp()) {
        checkDeadline(deadline);
        const drawn = drawnRun(sampling, first + losses.length, deadline);
        const sample = lossOf(drawn, agentFor(drawn.state, seededRandom(seed, 2 * drawn.number + 1)));
        losses.push(sample.loss);
        capped.push(sample.capped);
      }
    });
    return { losses, capped, work: effort.spent() };
  },
};

/** The deadline may leave fewer runs than were asked for, but not fewer than two. */
export function sampledLosses(sampling: Sampling, runs: number | undefined, engine: Engine): Samples {
  const first = { first: 0, count: Math.min(runs ?? Infinity, MAX_BATCH_RUNS), maxWork: BATCH_WORK };
  const pilot = lossRunsTask.run(sampling, first, engine);
  const runsFor = (work: number): number => Math.floor((work * pilot.losses.length) / pilot.work);
  const kind = sampling.baseline === 'exactAgent' || sampling.baseline === 'optimalValue' ? 'advantages' : 'rewards';
  const total = runs ?? Math.min(MAX_DEFAULT_RUNS, Math.max(MIN_DEFAULT_RUNS[kind], runsFor(DEFAULT_WORK[kind])));
  const size = Math.max(1, Math.min(MAX_BATCH_RUNS, runsFor(BATCH_WORK)));

  const results: Samples[] = [pilot];
  untilOutOfTime(() => {
    for (let next = pilot.losses.length; next < total;) {
      checkDeadline(engine.deadline);
      const batches: Batch[] = [];
      for (; next < total && batches.length < BATCHES_AT_ONCE; next += size) {
        batches.push({ first: next, count: Math.min(size, total - next), maxWork: Infinity });
      }
      results.push(...runTasks(lossRunsTask, sampling, batches, engine));
    }
  });
  const losses = results.flatMap((result) => result.losses);
  if (losses.length < 2) throw new OutOfTimeError();
  return { losses, capped: results.flatMap((result) => result.capped) };
}

export function ceilingOf(sampling: Sampling): number {
  return samplerFor(sampling).ceiling;
}

function drawnRun(sampling: Sampling, number: number, deadline: Deadline): Drawn {
  const random = seededRandom(sampling.seed, 2 * number);
  return { number, random, ...drawRun(sampling.policy.model, random, deadline, sampling) };
}

function samplerFor(sampling: Sampling): Sampler {
  const { policy, initial, baseline, from = 0 } = sampling;
  const exactBeliefFor = exactBeliefGraph(policy, initial);
  if (baseline === 'exactAgent') {
    const caps = pairedCaps(policy, from);
    return {
      ceiling: caps.exact.ceiling + caps.approximate.ceiling,
      lossOf: ({ run, state, random }, agent) => pairedLoss(run, caps, state, exactBeliefFor(state), agent, random),
    };
  }
  if (baseline === 'optimalValue') {
    const cap = stateCap(policy);
    return {
      ceiling: cap.ceiling,
      lossOf: ({ run, state, random }, agent) =>
        stateLoss(policy, run, cap, state, exactBeliefFor(state).best.vector, agent, random),
    };
  }
  const cap = rewardCap(policy);
  const referenceFor = baseline === 'nothing' ? null : referenceRewards(sampling, baseline);
  return {
    ceiling: referenceFor === null ? Infinity : cap.ceiling,
    lossOf({ number, run, state, random }, agent) {
      const own = rewardsOf(run, state, agent, random);
      return rewardLoss(run, cap, referenceFor?.(number, run.deadline) ?? own.map(() => 0), own);
    },
  };
}

/** Every scheme is measured against the same runs, so they are kept. */
const keptRuns = oncePer<ValueFunction, Map<string, { rewards: number[]; work: number }[]>>(() => new Map());

function referenceRewards(
  sampling: Sampling,
  reference: ReferenceMonitor,
): (number: number, deadline: Deadline) => number[] {
  const { policy, initial, seed } = sampling;
  const workspace = workspaceOf(policy.model);
  const known = lookUpOrMake(keptRuns(policy.valueFunction), JSON.stringify([reference, seed, initial]), () => []);
  const agentFor = agentGraph(referencePolicy(policy, reference), reference, initial);
  return (number, deadline) => {
    const before = workspace.work;
    if (known[number] === undefined) {
      const { run, state, random } = drawnRun(sampling, number, deadline);
      const rewards = rewardsOf(run, state, agentFor(state, seededRandom(seed, -1 - number)), random);
      known[number] = { rewards, work: workspace.work - before };
    }
    // A kept run counts as if it were made again, so that the number of runs does not depend on earlier calls.
    workspace.work = before + known[number].work;
    return known[number].rewards;
  };
}

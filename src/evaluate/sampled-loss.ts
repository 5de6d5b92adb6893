// Sampled runs, in batches that any thread can do. A run depends on the seed and its number alone, and the batches
// depend on the work that the first one took.

import { type Engine, runTasks, type Task } from '../solve/engine.ts';
import type { SparseBelief } from '../model/sparse-belief.ts';
import type { Policy } from '../model/value-function.ts';
import { checkDeadline } from '../support/deadline.ts';
import { OutOfTimeError } from '../support/errors.ts';
import { seededRandom } from '../support/random.ts';
import type { MeasuredLoss } from './measurements.ts';
import type { MonitorOptions } from '../agent/monitor.ts';
import { drawStart } from '../monitor/simulator.ts';
import { agentGraph } from './agent-graph.ts';
import { effortOf, untilOutOfTime } from './effort.ts';
import { pairedLoss } from './paired-run.ts';
import { drawRunLength } from './run-length.ts';
import { stateLoss } from './state-run.ts';
import { exactBeliefGraph } from './exact-belief-graph.ts';

const DEFAULT_WORK = 5e8;
const MIN_DEFAULT_RUNS = 12;
const MAX_DEFAULT_RUNS = 10_000;
/** A batch remembers the beliefs that it meets, so its work also bounds its memory. */
const BATCH_WORK = 1e8;
const MAX_BATCH_RUNS = 2500;
const BATCHES_AT_ONCE = 256;

export interface Sampling {
  readonly policy: Policy;
  readonly monitor: MonitorOptions;
  readonly initial: SparseBelief | undefined;
  readonly seed: number;
  readonly baseline: MeasuredLoss['baseline'];
}

interface Batch {
  readonly first: number;
  readonly count: number;
  readonly maxWork: number;
}

interface BatchResult {
  readonly losses: readonly number[];
  readonly work: number;
}

export const lossRunsTask: Task<Sampling, Batch, BatchResult> = {
  name: 'lossRuns',
  run({ policy, monitor, initial, seed, baseline }, { first, count, maxWork }, { deadline }) {
    const { model } = policy;
    const effort = effortOf(model, maxWork, deadline);
    const agentFor = agentGraph(policy, monitor, initial);
    const exactBeliefFor = exactBeliefGraph(policy, initial);
    const lossOf = (number: number): number => {
      const random = seededRandom(seed, 2 * number);
      const run = { model, deadline, length: drawRunLength(model, random) };
      const state = drawStart(model, random, initial);
      const agent = agentFor(state, seededRandom(seed, 2 * number + 1));
      if (baseline === 'exactAgent') return pairedLoss(run, state, exactBeliefFor(state), agent, random);
      return stateLoss(policy, run, state, exactBeliefFor(state).best.vector, agent, random);
    };
    const losses: number[] = [];
    untilOutOfTime(() => {
      while (losses.length < count && !effort.isUsedUp()) {
        checkDeadline(deadline);
        losses.push(lossOf(first + losses.length));
      }
    });
    return { losses, work: effort.spent() };
  },
};

/** The loss of each run. The deadline may leave fewer than were asked for, but not fewer than two. */
export function sampledLosses(sampling: Sampling, runs: number | undefined, engine: Engine): number[] {
  const first = { first: 0, count: Math.min(runs ?? Infinity, MAX_BATCH_RUNS), maxWork: BATCH_WORK };
  const pilot = lossRunsTask.run(sampling, first, engine);
  const runsFor = (work: number): number => Math.floor((work * pilot.losses.length) / pilot.work);
  const total = runs ?? Math.min(MAX_DEFAULT_RUNS, Math.max(MIN_DEFAULT_RUNS, runsFor(DEFAULT_WORK)));
  const size = Math.max(1, Math.min(MAX_BATCH_RUNS, runsFor(BATCH_WORK)));

  const losses = [...pilot.losses];
  untilOutOfTime(() => {
    for (let next = losses.length; next < total;) {
      checkDeadline(engine.deadline);
      const batches: Batch[] = [];
      for (; next < total && batches.length < BATCHES_AT_ONCE; next += size) {
        batches.push({ first: next, count: Math.min(size, total - next), maxWork: Infinity });
      }
      for (const result of runTasks(lossRunsTask, sampling, batches, engine)) losses.push(...result.losses);
    }
  });
  if (losses.length < 2) throw new OutOfTimeError();
  return losses;
}

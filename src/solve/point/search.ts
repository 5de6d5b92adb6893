import { boundsOf, type Space } from './space.ts';
import { backupSweep, cornerSweep, evaluationSweep } from './sweeps.ts';
import { guidedTrial, policyTrial } from './trials.ts';

export interface PointProgress {
  /** Bounds on the optimal value at the initial belief. */
  readonly lower: number;
  readonly upper: number;
  /** Before the final pruning. */
  readonly vectorCount: number;
  readonly beliefCount: number;
  /** In the units of `maxWork`. */
  readonly work: number;
}

interface Activity {
  /** Its share of all work. */
  readonly share: number;
  readonly run: () => void;
  /** The work that it has had, over its share. */
  served: number;
}

/** What a sweep does in one turn. */
const TURN_WORK = 200_000;
const LEAST_TURN_WORK = 2000;
/** Between two reports: about a tenth of a second. */
const REPORT_WORK = 2e8;

/** Lets trials and sweeps take turns, until the bounds meet or the meter runs out. */
export function search(space: Space, onProgress?: (progress: PointProgress) => void): void {
  const { meter } = space;
  const activities: Activity[] = [
    { share: 0.3, served: 0, run: () => guidedTrial(space) },
    { share: 0.25, served: 0, run: () => policyTrial(space) },
    { share: 0.3, served: 0, run: inTurns(space, backupSweep) },
    { share: 0.1, served: 0, run: inTurns(space, evaluationSweep) },
    { share: 0.05, served: 0, run: inTurns(space, cornerSweep) },
  ];
  let nextReport = 0;
  for (;;) {
    const bounds = boundsOf(space);
    space.gap = bounds.upper - bounds.lower;
    if (meter.work >= nextReport) {
      nextReport = meter.work + REPORT_WORK;
      onProgress?.({ ...bounds, ...countsOf(space), work: meter.work });
    }
    if (space.gap <= space.precision || meter.exhausted) return;
    const activity = activities.reduce((neediest, other) => (other.served < neediest.served ? other : neediest));
    const before = meter.work;
    activity.run();
    // A sweep with nothing to do must still use up its turn.
    activity.served += Math.max(meter.work - before, LEAST_TURN_WORK) / activity.share;
  }
}

/** Each call carries the sweep on for a turn, and starts it anew once it has ended. */
function inTurns(space: Space, sweep: (space: Space) => Generator<void>): () => void {
  let running = sweep(space);
  return () => {
    const until = space.meter.work + TURN_WORK;
    while (space.meter.work < until && !space.meter.exhausted) {
      if (!running.next().done) continue;
      running = sweep(space);
      return;
    }
  };
}

function countsOf({ cells }: Space): Pick<PointProgress, 'vectorCount' | 'beliefCount'> {
  let vectorCount = 0;
  let beliefCount = 0;
  for (const { lower, points } of cells.flat()) {
    vectorCount += lower.plans.length;
    beliefCount += points.size;
  }
  return { vectorCount, beliefCount };
}

import { type Bounds, measure, type Space } from './space.ts';
import { backupSweep, cornerSweep, evaluationSweep, toothSweep } from './sweeps.ts';
import { guidedTrial, policyTrial } from './trials.ts';

/** Its bounds are on the optimal value at the initial belief, and never get looser. */
export interface PointProgress extends Bounds {
  /** In the units of `maxWork`. */
  readonly work: number;
}

interface Activity {
  /** Its share of all work, and of that while the search is cautious. */
  readonly share: number;
  readonly cautiousShare: number;
  readonly run: () => void;
  /** The work that it has had, over its share. */
  served: number;
}

/** What a sweep does in one turn, and what a turn with nothing to do is charged. */
const TURN_WORK = 200_000;
const LEAST_TURN_WORK = 2000;
/** Between two reports: about a tenth of a second. */
const REPORT_WORK = 2e8;
/** Measuring the bounds takes at most this share of the work, however many roots there are. */
const MEASURING_SHARE = 0.05;

/** Lets trials and sweeps take turns. */
export class Search {
  /** The tightest so far. */
  bounds: Bounds = { lower: -Infinity, upper: Infinity };
  private readonly space: Space;
  private readonly onProgress: ((progress: PointProgress) => void) | undefined;
  private readonly activities: readonly Activity[];
  private nextMeasure = 0;
  private nextReport = 0;

  constructor(space: Space, onProgress?: (progress: PointProgress) => void) {
    this.space = space;
    this.activities = [
      { share: 0.28, cautiousShare: 0.13, served: 0, run: () => guidedTrial(space) },
      { share: 0.22, cautiousShare: 0.22, served: 0, run: () => policyTrial(space) },
      { share: 0.25, cautiousShare: 0.2, served: 0, run: inTurns(space, backupSweep) },
      { share: 0.1, cautiousShare: 0.33, served: 0, run: inTurns(space, evaluationSweep) },
      { share: 0.1, cautiousShare: 0.07, served: 0, run: inTurns(space, toothSweep) },
      { share: 0.05, cautiousShare: 0.05, served: 0, run: inTurns(space, cornerSweep) },
    ];
    this.measure();
    // Only now, because a listener that stops the run at a report expects a policy to exist.
    [this.onProgress, this.nextReport] = [onProgress, 0];
  }

  /** It also ends if the meter runs out. */
  runUntil(isDone: () => boolean): void {
    const { meter } = this.space;
    while (!meter.exhausted && !isDone()) {
      const activity = this.activities.reduce((neediest, other) => (other.served < neediest.served ? other : neediest));
      const before = meter.work;
      activity.run();
      meter.work = Math.max(meter.work, before + LEAST_TURN_WORK);
      activity.served += (meter.work - before) / (this.space.cautious ? activity.cautiousShare : activity.share);
      if (meter.work >= this.nextMeasure) this.measure();
    }
    this.measure();
  }

  private measure(): void {
    const { meter } = this.space;
    const before = meter.work;
    const { lower, upper } = measure(this.space);
    this.bounds = { lower: Math.max(lower, this.bounds.lower), upper: Math.min(upper, this.bounds.upper) };
    this.nextMeasure = before + (meter.work - before) / MEASURING_SHARE;
    if (meter.work < this.nextReport) return;
    this.nextReport = meter.work + REPORT_WORK;
    this.onProgress?.({ ...this.bounds, work: meter.work });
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

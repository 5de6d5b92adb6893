import { TUNING } from '../tuning.ts';
import { isOpening, measure, type Space } from './space.ts';
import { backupSweep, cornerSweep, evaluationSweep, toothSweep } from './sweeps.ts';
import { guidedTrial, policyTrial } from './trials.ts';

interface Activity {
  /** Of all work, as in the tuning. */
  readonly shares: readonly [number, number, number, number];
  readonly run: () => void;
  /** The work that it has had, over its share. */
  served: number;
}

/** Lets trials and sweeps take turns. */
export class Search {
  /** The least so far, at the initial belief. */
  upper = Infinity;
  private readonly space: Space;
  private readonly activities: readonly Activity[];
  private nextMeasure = 0;

  constructor(space: Space) {
    const { shares } = TUNING.search;
    this.space = space;
    this.activities = [
      { shares: shares.guidedTrials, served: 0, run: () => guidedTrial(space) },
      { shares: shares.policyTrials, served: 0, run: () => policyTrial(space) },
      { shares: shares.backups, served: 0, run: inTurns(space, backupSweep) },
      { shares: shares.evaluation, served: 0, run: inTurns(space, evaluationSweep) },
      { shares: shares.teeth, served: 0, run: inTurns(space, toothSweep) },
      { shares: shares.corners, served: 0, run: inTurns(space, cornerSweep) },
    ];
    this.measure();
  }

  /** Lowers the planes to the fast informed bound, for as long as that is quick and the bound at the start falls. */
  inform(): void {
    const { machine, meter } = this.space;
    const until = machine.work + TUNING.firstBounds.informedWork;
    for (let before = Infinity; before - this.upper > this.space.precision; this.measure()) {
      before = this.upper;
      for (const _ of cornerSweep(this.space)) if (machine.work > until || meter.exhausted) return;
    }
  }

  /** It also ends if the meter runs out. */
  runUntil(isDone: () => boolean): void {
    const { meter, machine } = this.space;
    while (!meter.exhausted && !isDone()) {
      const activity = this.activities.reduce((neediest, other) => (other.served < neediest.served ? other : neediest));
      const before = machine.work;
      activity.run();
      machine.spend(Math.max(0, before + TUNING.search.leastTurnWork - machine.work));
      activity.served += (machine.work - before) / workShareOf(activity, this.space);
      if (machine.work >= this.nextMeasure) this.measure();
    }
    this.measure();
  }

  private measure(): void {
    const { machine } = this.space;
    const before = machine.work;
    this.upper = Math.min(this.upper, measure(this.space).upper);
    this.nextMeasure = before + (machine.work - before) / TUNING.search.measuringShare;
  }
}

function workShareOf({ shares }: Activity, space: Space): number {
  const [forPolicy, forUpper, cautious, opening] = shares;
  if (space.cautious) return cautious;
  return (1 - space.upperFocus) * (isOpening(space) ? opening : forPolicy) + space.upperFocus * forUpper;
}

/** Each call carries the sweep on for a turn, and starts it anew once it has ended. */
function inTurns(space: Space, sweep: (space: Space) => Generator<void>): () => void {
  let running = sweep(space);
  return () => {
    const until = space.machine.work + TUNING.search.turnWork;
    while (space.machine.work < until && !space.meter.exhausted) {
      if (!running.next().done) continue;
      running = sweep(space);
      return;
    }
  };
}

// Searches and certifies in turn, until the bounds meet or a limit is reached. Only certified policies are reported,
// so the bracket only narrows, and the run can be stopped at any time.

import { secondsLeft, withinTime } from '../../support/deadline.ts';
import { unlessTooLarge } from '../../support/errors.ts';
import type { EarnedPolicy } from './policy/vector-sets.ts';
import type { Bounds } from './bracket/space.ts';
import type { Track } from './track.ts';
import { TUNING } from './tuning.ts';

export interface Listeners {
  /** Hears the bounds on the optimal value at the initial belief, with the work so far. A policy earns the lower. */
  readonly onProgress?: (progress: Bounds & { readonly work: number }) => void;
  /** Hears of each better policy. */
  readonly onPolicy?: (policy: EarnedPolicy & Bounds) => void;
}

export class Rounds {
  best: EarnedPolicy;
  readonly tracks: Track[];
  private readonly waiting: (() => Track)[];
  private readonly known: Bounds;
  private readonly listeners: Listeners;
  private nextReport = 0;

  /** Each track is made when its first turn comes. `known` is what is known without them. */
  constructor([first, ...others]: readonly (() => Track)[], known: Bounds, listeners: Listeners) {
    this.tracks = [first()];
    this.waiting = others;
    this.known = known;
    this.listeners = listeners;
    this.best = this.tracks[0].firstPolicy();
  }

  get bounds(): Bounds {
    const lower = Math.max(this.best.lower, this.known.lower);
    // Rounding can cross bounds that have met.
    return { lower, upper: Math.max(lower, Math.min(this.known.upper, ...this.tracks.map(({ upper }) => upper))) };
  }

  /** Whether the best policy is within the precision of the upper bound. */
  get haveMet(): boolean {
    const { bounds } = this;
    return bounds.upper - this.best.lower <= this.tracks[0].space.precisionFor(bounds);
  }

  /** Whether more time would gain nothing, although the bounds have not met. */
  get isSpent(): boolean {
    return this.waiting.length === 0 && this.tracks.every(({ isSpent }) => isSpent);
  }

  run(): void {
    const { machine, meter } = this.tracks[0].space;
    const { deadline } = machine;
    const { cautiousShare, safety, leastReserve, mostReserve } = TUNING.rounds;
    const [started, allSeconds] = [Date.now(), secondsLeft(deadline)];
    while (!this.haveMet) {
      const isLate = secondsLeft(deadline) < TUNING.longHorizons.leaderOnlyShare * allSeconds;
      const track = withinTime(deadline, () => this.nextTrack(isLate));
      if (track === null) return;
      meter.deadline = { ...deadline, endsAt: started + 1000 * (1 - track.reserve) * allSeconds };
      if (meter.exhausted) return;
      const workBefore = machine.work;
      this.search(track, cautiousShare * allSeconds);

      const [searched, wasLast] = [Date.now(), meter.exhausted];
      const policy = withinTime(deadline, () => track.latestPolicy());
      track.work += machine.work - workBefore;
      if (policy !== null && policy.lower >= this.best.lower) {
        this.best = policy;
        this.listeners.onPolicy?.({ ...policy, upper: this.bounds.upper });
      }
      const shareTaken = (Date.now() - searched) / (Date.now() - started + 1);
      track.reserve = Math.min(Math.max(safety * shareTaken, leastReserve), mostReserve);
      // What is left of the reserve is worth another round only if it is well above the next one.
      if (wasLast && secondsLeft(deadline) < 2 * track.reserve * allSeconds) return;
    }
  }

  /** Null if none can gain any more. */
  private nextTrack(isLate: boolean): Track | null {
    const { tracks, waiting } = this;
    const { trailingShare, headStart } = TUNING.longHorizons;
    const isDue = tracks[0].isSpent || (!isLate && tracks[0].work > headStart);
    if (waiting.length > 0 && isDue) this.beginNext();
    const open = tracks.filter(({ isSpent }) => !isSpent);
    if (open.length < 2) return open[0] ?? null;
    const [shared, staged] = open;
    const [leader, trailer] = staged.lower >= shared.lower ? [staged, shared] : [shared, staged];
    return !isLate && TUNING.rounds.growth * trailer.work < trailingShare * leader.work ? trailer : leader;
  }

  private beginNext(): void {
    // The first search may have taken its room, and then goes on alone.
    const track = unlessTooLarge(this.waiting[0]);
    if (track !== null) this.tracks.push(track);
    this.waiting.shift();
  }

  private search(track: Track, cautiousSeconds: number): void {
    const { space, search } = track;
    const { meter, machine } = space;
    const { growth, firstWork, cautiousShare, nearlyMet } = TUNING.rounds;
    const began = machine.work - track.work;
    const boldWork = began + Math.max(growth * track.work, firstWork);
    const isNearlyMet = (): boolean => space.gap <= nearlyMet * space.precision;
    space.cautious = false;
    search.runUntil(() => {
      this.report();
      const isEnding = meter.shareLeft < cautiousShare || secondsLeft(meter.deadline) < cautiousSeconds;
      return machine.work >= boldWork || isNearlyMet() || isEnding;
    });
    const allWork = began + (machine.work - began) / (1 - cautiousShare);
    space.cautious = space.horizon === null;
    search.runUntil(() => (this.report(), machine.work > allWork));
    track.isSpent = track.isShared && isNearlyMet();
  }

  private report(): void {
    const { work } = this.tracks[0].space.machine;
    if (work < this.nextReport) return;
    this.nextReport = work + TUNING.rounds.reportWork;
    this.listeners.onProgress?.({ ...this.bounds, work });
  }
}

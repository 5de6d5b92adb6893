// A track is one search, with the way in which its controller becomes a policy. A long finite horizon has two: one
// whose plans all stages share, which soon has a good policy, and one with bounds for each stage, which can prove one
// optimal.

import { isAllowed } from '../../model/model.ts';
import { maximum } from '../../model/vector-math.ts';
import { type SavedPlan, savedPlans, type SavedSearch, savedSearch, restoreSearch } from './checkpoint.ts';
import type { Steps } from './listing/steps.ts';
import { certifiedStages } from './policy/certify.ts';
import { type Controller, controllerOf, freeController } from './policy/controller.ts';
import { truncatedStage, unrolledStages } from './policy/unroll.ts';
import type { EarnedPolicy, StageMaker } from './policy/vector-sets.ts';
import { layoutBytes } from './bracket/first-bounds.ts';
import { horizonAllowance } from './bracket/horizon-upper.ts';
import { Search } from './bracket/search.ts';
import type { Criterion, Space } from './bracket/space.ts';
import { TUNING } from './tuning.ts';

/** What is searched for, in the order in which the searches begin. */
export function criteriaFor(steps: Steps): Criterion[] {
  const { model, groups, machine } = steps.listing;
  const { horizon, discount } = model;
  const own = { horizon, discount };
  const canShare = groups.every(({ actions }) => actions.some((action) => isAllowed(model.actions[action], null)));
  if (horizon === null || !canShare) return [own];
  const { leastStages, mostDiscount, mostCells, mostLayoutWork } = TUNING.longHorizons;
  const farSighted = 1 - 1 / horizon;
  const shared = { horizon: null, discount: discount <= farSighted ? discount : Math.min(farSighted, mostDiscount) };
  const room = TUNING.memory.setUpShare * machine.maxBytes - machine.bytes;
  if (horizon < leastStages) return [layoutBytes(steps, horizon) <= room ? own : shared];
  const sweepWork = groups.flatMap(({ transitions }) => transitions).reduce((sum, one) => sum + (one?.work ?? 0), 0);
  const isQuick = horizon * groups.length <= mostCells && horizon * sweepWork <= mostLayoutWork;
  return isQuick && layoutBytes(steps, horizon) <= room / 3 ? [shared, own] : [shared];
}

export class Track {
  readonly space: Space;
  readonly search: Search;
  /** That its rounds have taken. */
  work = 0;
  /** That its best policy earns. */
  lower = -Infinity;
  /** The share of the time that is kept back for its last certifying. */
  reserve: number = TUNING.rounds.mostReserve;
  /** Its own bounds have met, so more work gains nothing. */
  isSpent = false;
  /** Its plans serve all stages of a finite horizon. */
  readonly isShared: boolean;
  private readonly maker: StageMaker;
  private readonly allowance: number;
  private lastUpper: number;
  private plans: readonly SavedPlan[] = [];

  constructor(space: Space, maker: StageMaker, saved: SavedSearch | undefined) {
    this.space = space;
    this.maker = maker;
    this.isShared = space.horizon !== space.listing.model.horizon;
    if (saved !== undefined) {
      restoreSearch(space, saved);
      this.plans = saved.plans;
    }
    this.search = new Search(space);
    if (saved === undefined) this.search.inform();
    this.lastUpper = this.search.upper;
    this.allowance = this.isShared ? horizonAllowance(space) : 0;
  }

  /** On the model's optimal value. */
  get upper(): number {
    return this.search.upper + this.allowance;
  }

  /** That of the blind policies alone. */
  firstPolicy(): EarnedPolicy {
    return this.policyOf({ nodes: [], allowedLoss: TUNING.certifying.shareOfGap * this.space.gap });
  }

  /** That of the search's plans as they are now. It throws at the deadline. */
  latestPolicy(): EarnedPolicy {
    const { space } = this;
    const { stagesToFit } = TUNING.longHorizons;
    const stages = this.isShared && !this.isTruncated ? Math.min(space.listing.model.horizon!, stagesToFit) : 1;
    const controller = controllerOf(space, this.maxNumbers / stages);
    const policy = this.policyOf(controller);
    this.refocus(policy.lower);
    if (policy.lower >= this.lower) [this.lower, this.plans] = [policy.lower, savedPlans(space, controller)];
    freeController(space, controller);
    return policy;
  }

  save(): SavedSearch {
    return savedSearch(this.space, this.plans, this.work);
  }

  /** Moves the search's work halfway towards the bound that has gained since the last policy. */
  private refocus(lower: number): void {
    const { space, search, lastUpper } = this;
    const policyGain = TUNING.search.policyWeight * Math.max(0, lower - this.lower);
    // Under another discount, the upper bound only steers the trials.
    const upperGain = space.discount === space.listing.model.discount ? lastUpper - search.upper : 0;
    space.upperFocus = (space.upperFocus + (upperGain > 0 ? upperGain / (upperGain + policyGain) : 0)) / 2;
    this.lastUpper = search.upper;
  }

  private get maxNumbers(): number {
    const { policyNumbersPerMegabyte, policyNumbers, policyVectors } = TUNING.memory;
    const { machine, listing } = this.space;
    const wanted = Math.max(policyNumbers, policyVectors * listing.stateCount);
    return Math.min(wanted, policyNumbersPerMegabyte * machine.memoryMegabytes);
  }

  /** Whether what lies beyond the horizon is too little to be worth the stages. */
  private get isTruncated(): boolean {
    const { discount, listing, rows, gap, precision } = this.space;
    if (!this.isShared || discount !== listing.model.discount) return false;
    const most = maximum(rows[0].cells.map(({ upper }) => maximum(upper.corners)));
    const doubt = discount ** listing.model.horizon! * most + this.allowance;
    return doubt <= Math.max(TUNING.longHorizons.truncationShare * gap, TUNING.certifying.shareOfPrecision * precision);
  }

  private policyOf(controller: Controller): EarnedPolicy {
    const { space, maker } = this;
    if (!this.isShared) return maker.policyOf(certifiedStages(space, controller));
    if (this.isTruncated) return maker.policyOf([truncatedStage(space, certifiedStages(space, controller)[0])]);
    return maker.policyOf(unrolledStages(space, controller, this.maxNumbers));
  }
}

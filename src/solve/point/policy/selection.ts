// Chooses the plans that the policy needs, by following the weight of the initial belief along the controller. Weight
// that comes to a new plan goes on through a chosen one in its place, until the sum of what that loses is too much.
// So the weights are those of the smaller controller, and a stand-in that makes runs circle soon shows as a loss.

import { rewardRange } from '../../../model/reward-range.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import type { Address } from '../memory/heap.ts';
import { REAL } from '../memory/workspace.ts';
import type { Cell } from '../bracket/cell.ts';
import { living, type Plan } from '../bracket/plan-set.ts';
import { forEachChild } from '../bracket/plan-vector.ts';
import { discountedSteps, type Space } from '../bracket/space.ts';
import { VectorMatrix } from '../bracket/vector-matrix.ts';
import { TUNING } from '../tuning.ts';

/** The chosen vectors of one cell, with their plans by column. The blind policies come first. */
interface Chosen {
  readonly vectors: VectorMatrix;
  readonly plans: Plan[];
}

/** Tallies of the discounted weights that have come to a plan. */
interface Flow {
  readonly past: Address;
  readonly pending: Address;
  pendingMass: number;
}

export class Selection {
  /** The chosen plans that are not blind, in the order in which they were reached. */
  readonly plans: Plan[] = [];
  private readonly byCell = new Map<Cell, Chosen>();
  /** A chosen plan stands in for itself. */
  private readonly standIns = new Map<Plan, Plan>();
  private readonly flows = new Map<Plan, Flow>();
  private readonly space: Space;
  private readonly tolerance: number;

  /** What is left out costs about `allowedLoss` at the initial belief. That is an estimate. */
  constructor(space: Space, allowedLoss: number) {
    const { leastPasses, flowShare, toleranceFactor } = TUNING.certifying;
    const { machine, roots, listing } = space;
    this.space = space;
    this.tolerance = (toleranceFactor * allowedLoss) / (space.plans.length + 1);
    const negligible = this.tolerance / (rewardRange(listing.model).largest * discountedSteps(space));
    const maxWork = (1 + flowShare) * machine.work;
    for (const { point, probability } of roots) {
      this.arrive(point.cell.lower.bestAt(point.belief), point.belief, probability);
    }
    for (let pass = 0, moved = true; moved && (pass < leastPasses || machine.work < maxWork); pass++) {
      moved = false;
      // A map's iterator also meets what is added on the way, so one pass follows a whole finite horizon.
      for (const [plan, flow] of this.flows) {
        machine.spend(20);
        if (!(flow.pendingMass > negligible)) continue;
        machine.checkDeadline();
        this.passOn(plan, flow);
        moved = true;
      }
    }
    for (const [{ cell }, { past }] of this.flows) machine.heap.free(past, 8 * cell.size);
  }

  /** The chosen plan that runs in place of a living one. */
  standInFor(plan: Plan): Plan {
    const { witness, cell } = plan;
    if (witness === null) return plan;
    const { vectors, plans } = this.chosenAt(cell);
    return lookUpOrMake(this.standIns, plan, () => plans[vectors.bestAt(witness.belief)]);
  }

  free(): void {
    for (const { vectors } of this.byCell.values()) vectors.free();
  }

  private chosenAt(cell: Cell): Chosen {
    return lookUpOrMake(this.byCell, cell, () => {
      const vectors = new VectorMatrix(cell.size, this.space.machine);
      for (const { values } of cell.blind) vectors.append(values);
      return { vectors, plans: [...cell.blind] };
    });
  }

  private arrive(plan: Plan, belief: Address, scale: number): void {
    if (plan.witness === null) return;
    const { machine } = this.space;
    const flow = lookUpOrMake(this.flows, plan, () => {
      const past = machine.heap.zeros(8 * plan.cell.size);
      return { past, pending: past + 4 * plan.cell.size, pendingMass: 0 };
    });
    machine.kernel.addToTally(flow.pending, belief, scale);
    flow.pendingMass += scale * machine.real(belief, REAL.mass);
  }

  private passOn(plan: Plan, flow: Flow): void {
    const { space } = this;
    const { belief, discount, machine } = space;
    const { kernel } = machine;
    const { size } = plan.cell;
    kernel.beliefOfTally(belief, flow.pending, size);
    kernel.addToTally(flow.past, belief, 1);
    const before = this.standIns.get(plan);
    if (before !== plan) {
      kernel.beliefOfTally(belief, flow.past, size);
      this.standIns.set(plan, this.review(plan, before, belief));
      // If it has changed, all that went another way must go this way too, for the plans there to be chosen.
      if (this.standIns.get(plan) === before) kernel.beliefOfTally(belief, flow.pending, size);
    }
    machine.heap.integers(flow.pending, size).fill(0);
    flow.pendingMass = 0;
    machine.spend(600);
    const standIn = this.standIns.get(plan)!;
    if (standIn.witness === null) return;
    forEachChild(space, plan.cell, standIn, belief, (next, child) => this.arrive(living(next), child, discount));
  }

  /** The stand-in so far if it still serves, or else another, or else the plan itself. */
  private review(plan: Plan, standIn: Plan | undefined, past: Address): Plan {
    const { kernel } = this.space.machine;
    const least = kernel.dot(past, plan.values) - this.tolerance;
    if (standIn !== undefined && kernel.dot(past, standIn.values) >= least) return standIn;
    const { vectors, plans } = this.chosenAt(plan.cell);
    const rival = plans[vectors.bestAt(past)];
    if (kernel.valueOfBest() >= least) return rival;
    vectors.append(plan.values);
    plans.push(plan);
    this.plans.push(plan);
    return plan;
  }
}

// Chooses the plans that the policy needs, by following the weight of the initial belief along the controller. Weight
// that comes to a new plan goes on through a chosen one in its place, until the sum of what that loses is too much.
// So the weights are those of the smaller controller, and a stand-in that makes runs circle soon shows as a loss.
import type { Deadline } from '../../support/deadline.ts';
import { addTo, type WeightedStates, massOf, sparseOf } from './belief.ts';
import type { Cell } from './cell.ts';
import { living, type Plan } from './plan-set.ts';
import { runLength, type Space } from './space.ts';
import { VectorMatrix } from './vector-matrix.ts';

/** Copies of the chosen vectors of one cell, with their plans by column. The blind policies come first. */
interface Chosen {
  readonly vectors: VectorMatrix;
  readonly plans: Plan[];
}

/** The discounted weights that have come to a plan, by hidden state. */
interface Flow {
  readonly past: Float32Array;
  readonly pending: Float32Array;
  pendingMass: number;
}

/** On an infinite horizon weight is always under way. It is followed for these passes or this share of all work. */
const LEAST_PASSES = 8;
const WORK_SHARE = 0.02;
/** Few plans lose nearly as much as they may, so each may lose this multiple of an even share. */
const TOLERANCE_FACTOR = 4;

export class Selection {
  /** The chosen plans that are not blind, in the order in which they were reached. */
  readonly plans: Plan[] = [];
  readonly byCell = new Map<Cell, Chosen>();
  /** A chosen plan stands in for itself. */
  private readonly standIns = new Map<Plan, Plan>();
  private readonly flows = new Map<Plan, Flow>();
  private readonly space: Space;
  private readonly tolerance: number;

  /** What is left out costs about `allowedLoss` at the initial belief. That is an estimate. */
  constructor(space: Space, allowedLoss: number, deadline: Deadline) {
    this.space = space;
    this.tolerance = (TOLERANCE_FACTOR * allowedLoss) / (space.plans.length + 1);
    const { meter, roots } = space;
    const negligible = this.tolerance / (space.largestReward * runLength(space));
    const maxWork = (1 + WORK_SHARE) * meter.work;
    for (const { point, probability } of roots) {
      this.arrive(point.cell.lower.bestAt(point.belief), point.belief, probability);
    }
    for (let pass = 0, moved = true; moved && (pass < LEAST_PASSES || meter.work < maxWork); pass++) {
      moved = false;
      // A map's iterator also meets what is added on the way, so one pass follows a whole finite horizon.
      for (const [plan, flow] of this.flows) {
        meter.work += 20;
        if (flow.pendingMass <= negligible) continue;
        meter.check(deadline);
        this.passOn(plan, flow);
        moved = true;
      }
    }
  }

  /** The chosen plan that runs in place of a living one. */
  standInFor(plan: Plan, cell: Cell): Plan {
    const { vectors, plans } = this.chosenAt(cell);
    if (plan.witness === null) return plan;
    if (!this.standIns.has(plan)) this.standIns.set(plan, plans[vectors.bestAt(plan.witness.belief)]);
    return this.standIns.get(plan)!;
  }

  private chosenAt(cell: Cell): Chosen {
    if (!this.byCell.has(cell)) {
      const vectors = new VectorMatrix(this.space.vector.length, this.space.meter);
      for (const { column } of cell.blind) vectors.append(cell.lower.vectors.read(column));
      this.byCell.set(cell, { vectors, plans: [...cell.blind] });
    }
    return this.byCell.get(cell)!;
  }

  private arrive(plan: Plan, belief: WeightedStates, scale: number): void {
    if (plan.witness === null) return;
    const { length } = this.space.vector;
    if (!this.flows.has(plan)) {
      this.flows.set(plan, { past: new Float32Array(length), pending: new Float32Array(length), pendingMass: 0 });
    }
    const flow = this.flows.get(plan)!;
    addTo(flow.pending, belief, scale);
    flow.pendingMass += scale * massOf(belief);
  }

  private passOn(plan: Plan, flow: Flow): void {
    const { expander, stepOf, discount, meter } = this.space;
    let belief = sparseOf(flow.pending);
    addTo(flow.past, belief, 1);
    flow.pending.fill(0);
    flow.pendingMass = 0;
    meter.work += 1000 + 10 * flow.past.length;
    const before = this.standIns.get(plan);
    if (before !== plan) {
      const past = sparseOf(flow.past);
      this.standIns.set(plan, this.review(plan, before, past));
      // All that went another way must go this way too, for the plans there to be chosen.
      if (this.standIns.get(plan) !== before) belief = past;
    }
    const { action, successors } = this.standIns.get(plan)!;
    if (successors.length === 0) return;
    for (const child of expander.expand(belief, stepOf(plan.witness!.cell.visible, action))) {
      this.arrive(living(successors[child.outcome]), child, discount);
    }
  }

  /** The stand-in so far if it still serves, or else another, or else the plan itself. */
  private review(plan: Plan, standIn: Plan | undefined, past: WeightedStates): Plan {
    const least = plan.vectors.valueAt(plan.column, past) - this.tolerance;
    if (standIn !== undefined && standIn.vectors.valueAt(standIn.column, past) >= least) return standIn;
    const { vectors, plans } = this.chosenAt(plan.witness!.cell);
    const rival = plans[vectors.bestAt(past)];
    if (vectors.bestValue >= least) return rival;
    vectors.append(plan.vectors.read(plan.column));
    plans.push(plan);
    this.plans.push(plan);
    return plan;
  }
}

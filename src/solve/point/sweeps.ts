// Each sweep yields after every small piece of work, so that the search can interleave them.
import { type WeightedStates, sizeOf, sparseOf } from './belief.ts';
import type { Point } from './cell.ts';
import { addDemand, handOnDemand } from './demand.ts';
import { backUpLower, reevaluate } from './lower-backup.ts';
import type { Plan } from './plan-set.ts';
import type { Space } from './space.ts';
import { actionUpper, backUpUpper } from './upper-backup.ts';

/** Later stages first, since values flow from them. */
function livingPlans(space: Space): Plan[] {
  space.plans = space.plans.filter(({ heir }) => heir === null);
  space.meter.work += 50 * space.plans.length;
  return space.plans.toSorted((a, b) => a.witness!.cell.stage - b.witness!.cell.stage);
}

/** Backs up each plan's witness again, and retires the plans that are no longer the best for anyone. */
export function* backupSweep(space: Space): Generator<void> {
  for (const plan of livingPlans(space)) {
    if (plan.heir === null) revisit(space, plan, plan.witness!);
    yield;
  }
}

function revisit(space: Space, plan: Plan, witness: Point): void {
  if (witness.plan === plan) backUpLower(space, witness);
  const demand = sparseOf(plan.demand);
  space.meter.work += 20 * plan.demand.length;
  const best = witness.plan === plan ? plan : witness.cell.lower.bestAt(sizeOf(demand) > 0 ? demand : witness.belief);
  if (best === plan || space.cautious) return handOnDemand(space, plan, demand);
  addDemand(best, demand);
  witness.cell.lower.retire(plan, best);
  witness.cell.forgetIfIdle(witness);
}

/** One step of policy evaluation on the controller. */
export function* evaluationSweep(space: Space): Generator<void> {
  for (const plan of livingPlans(space)) {
    if (plan.heir === null) reevaluate(space, plan, plan.witness!.cell);
    yield;
  }
}

/** Backs the upper bound up at each tooth again, the newest first, and removes those that say nothing any more. */
export function* toothSweep(space: Space): Generator<void> {
  const { toothed, meter } = space;
  meter.work += 50 * toothed.size;
  for (const point of [...toothed].reverse().sort((a, b) => a.cell.stage - b.cell.stage)) {
    if (point.cell.upper.removeIfNeedless(point.tooth!)) {
      point.tooth = null;
      toothed.delete(point);
      point.cell.forgetIfIdle(point);
    } else backUpUpper(space, point);
    yield;
  }
}

/** Backs the upper bound up at every single state. Repeated, this reaches the fast informed bound and goes below it. */
export function* cornerSweep(space: Space): Generator<void> {
  const corner: WeightedStates = { states: new Int32Array(1), weights: Float64Array.of(1), from: 0, to: 1 };
  for (const cell of space.cells.flat()) {
    const { planes, corners } = cell.upper;
    for (let state = 0; state < corners.length; state++) {
      corner.states[0] = state;
      for (let choice = 0; choice < cell.actions.length; choice++) {
        const at = choice * corners.length + state;
        planes[at] = Math.min(planes[at], actionUpper(space, cell, corner, cell.actions[choice]));
      }
      space.meter.work += 100;
      yield;
    }
    cell.upper.refreshCorners();
  }
}

// Each sweep yields after every small piece of work, so that the search can interleave them.
import { type Belief, massOf, sizeOf, sparseOf } from './belief.ts';
import type { Point } from './cell.ts';
import { addDemand, handOnDemand } from './demand.ts';
import { backUpLower, reevaluate } from './lower-backup.ts';
import { living, type Plan } from './plan-set.ts';
import { leastGain, type Space } from './space.ts';
import { P } from './tune.ts';
import { actionUpper } from './upper-backup.ts';

/** The best plans at the initial belief, and all that they lead to, nearest first. */
export function reachablePlans({ roots, meter }: Space): Plan[] {
  const reached = new Set(roots.map(({ point }) => point.cell.lower.bestAt(point.belief)));
  for (const { successors } of reached) {
    for (const successor of successors) reached.add(living(successor));
    meter.work += 30 * successors.length + 100;
  }
  return [...reached];
}

/** Later stages first, since values flow from them. */
function livingPlans(space: Space): Plan[] {
  space.plans = space.plans.filter(({ heir }) => heir === null);
  space.meter.work += 50 * space.plans.length;
  return space.plans.toSorted((a, b) => a.witness!.cell.stage - b.witness!.cell.stage);
}
const REACH = P('REACH', 0);
const RET = P('RET', 0);
const REV = P('REV', 0);

/** Backs up each plan's witness again, and retires the plans that are no longer the best for anyone. */
export function* backupSweep(space: Space): Generator<void> {
  const reach = space.random() < REACH;
  for (const plan of reach
    ? reachablePlans(space).reverse()
    : REV
      ? livingPlans(space).reverse()
      : livingPlans(space)) {
    if (plan.heir === null && plan.witness !== null) revisit(space, plan, plan.witness);
    yield;
  }
}

function revisit(space: Space, plan: Plan, witness: Point): void {
  if (witness.plan === plan) backUpLower(space, witness);
  const demand = sparseOf(plan.demand);
  space.meter.work += 20 * plan.demand.length;
  let best = witness.plan === plan ? plan : plan.set.bestAt(sizeOf(demand) > 0 ? demand : witness.belief);
  if (best === plan && RET > 0 && !space.roots.some(({ point }) => point === witness)) {
    const { vectors, plans } = plan.set;
    const close = (b: Belief): boolean => {
      rival = vectors.bestAt(b, plan.column);
      return vectors.valueAt(plan.column, b) - vectors.bestValue <= RET * leastGain(space) * massOf(b);
    };
    let rival = 0;
    if ((witness.plan !== plan || close(witness.belief)) && close(sizeOf(demand) > 0 ? demand : witness.belief)) {
      best = plans[rival];
      if (witness.plan === plan) witness.plan = null;
    }
  }
  if (best === plan) return handOnDemand(space, plan, demand);
  addDemand(best, demand);
  plan.set.retire(plan, best);
  witness.cell.forgetIfIdle(witness);
}

/** One step of policy evaluation on the controller. */
export function* evaluationSweep(space: Space): Generator<void> {
  for (const plan of livingPlans(space)) {
    if (plan.heir === null) reevaluate(space, plan, plan.witness!);
    yield;
  }
}

/** Backs the upper bound up at every single state. Repeated, this reaches the fast informed bound and goes below it. */
export function* cornerSweep(space: Space): Generator<void> {
  const corner: Belief = { states: new Int32Array(1), weights: Float64Array.of(1), from: 0, to: 1 };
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

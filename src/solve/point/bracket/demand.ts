// A plan that is improved for its own witness can get worse at the other beliefs that rely on it, and with it the plans
// that lead there. Demand is a record of those beliefs, which keeps that rare.

import type { Address } from '../memory/heap.ts';
import { TUNING } from '../tuning.ts';
import { living, type Plan } from './plan-set.ts';
import { forEachChild } from './plan-vector.ts';
import type { Space } from './space.ts';

export function addDemand({ machine }: Space, { demand, witness }: Plan, belief: Address, scale = 1): void {
  if (witness !== null) machine.kernel.addToTally(demand, belief, scale);
}

/** Tells the plan's successors what beliefs they get when it is followed from this one. */
export function passDemand(space: Space, plan: Plan, belief: Address, scale = 1): void {
  if (plan.witness === null) return;
  forEachChild(space, plan.cell, plan, belief, (successor, child) =>
    addDemand(space, living(successor), child, scale * space.discount),
  );
}

/** Lets old demand fade, by moving it along the controller. `belief` is the plan's demand, made sparse. */
export function handOnDemand(space: Space, plan: Plan, belief: Address): void {
  const { handedOn, forgottenBelow } = TUNING.demand;
  space.machine.kernel.fadeTally(plan.demand, plan.cell.size, 1 - handedOn, forgottenBelow);
  passDemand(space, plan, belief, handedOn);
}

/** Whether the values are worth at least as much as the plan's own to those who rely on it. */
export function meetsDemand({ machine }: Space, plan: Plan, values: Address): boolean {
  return machine.kernel.gainAtTally(plan.demand, plan.values, values, plan.cell.size) >= 0;
}

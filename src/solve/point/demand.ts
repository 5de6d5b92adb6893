// A plan that is improved for its own witness can get worse at the other beliefs that rely on it, and with it the plans
// that lead there. Demand is a record of those beliefs, which keeps that rare.
import { addTo, type WeightedStates } from './belief.ts';
import { living, type Plan } from './plan-set.ts';
import type { Space } from './space.ts';
import { LANES } from './vector-matrix.ts';

/** The share of its demand that a plan hands on to its successors in each sweep. */
const HANDED_ON = 0.5;
const FORGOTTEN_BELOW = 1e-6;

export function addDemand({ demand, witness }: Plan, belief: WeightedStates, scale = 1): void {
  if (witness !== null) addTo(demand, belief, scale);
}

/** Tells the plan's successors what beliefs they get when it is followed from this one. */
export function passDemand(
  space: Space,
  { witness, action, successors }: Plan,
  belief: WeightedStates,
  scale = 1,
): void {
  if (witness === null || successors.length === 0) return;
  for (const child of space.expander.expand(belief, space.stepOf(witness.cell.visible, action))) {
    addDemand(living(successors[child.outcome]), child, scale * space.discount);
  }
}

/** Lets old demand fade, by moving it along the controller. `belief` is the plan's demand, made sparse. */
export function handOnDemand(space: Space, plan: Plan, belief: WeightedStates): void {
  const { demand } = plan;
  for (let state = 0; state < demand.length; state++) {
    demand[state] = demand[state] < FORGOTTEN_BELOW ? 0 : demand[state] * (1 - HANDED_ON);
  }
  passDemand(space, plan, belief, HANDED_ON);
}

/** Whether the values are worth at least as much as the plan's own to those who rely on it. */
export function meetsDemand({ demand, vectors, column }: Plan, values: Float64Array): boolean {
  const { data } = vectors;
  const offset = vectors.offsetOf(column);
  let gain = 0;
  for (let state = 0; state < values.length; state++) {
    gain += demand[state] * (values[state] - data[offset + LANES * state]);
  }
  return gain >= 0;
}

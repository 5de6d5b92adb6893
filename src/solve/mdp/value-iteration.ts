// Value iteration (Bellman 1957) for a model whose variables are all visible, over the states that can be reached. Once
// a backup changes all values by the same, that change bounds every later one (MacQueen 1966), so one stage serves all
// earlier decisions, and a run that is cut short still has both bounds. It stops working at a few million states.

import { isAllowed, type Model } from '../../model/model.ts';
import { discountedCount, rewardRange } from '../../model/reward-range.ts';
import { shareOf } from '../../support/deadline.ts';
import { reducedModel } from '../reduced-model.ts';
import type { Listing } from '../point/listing/listing.ts';
import { StateBackup, steadyFrom } from '../point/listing/state-backup.ts';
import { Steps } from '../point/listing/steps.ts';
import type { Address } from '../point/memory/heap.ts';
import { earnedPolicy, type EarnedPolicy } from '../point/policy/vector-sets.ts';
import { StageWriter } from './stages.ts';

interface MdpSolution extends EarnedPolicy {
  readonly upper: number;
  readonly converged: boolean;
}

/** Iteration ends when no value is open by more than this share of an ordinary reward, or rounding hides all change. */
const TOLERANCE = 1e-10;
/** The rest of the time is for writing the last stage. */
const ITERATION_SHARE = 0.85;

/** Whether the agent sees every variable that can matter. */
export function isMdp(model: Model): boolean {
  return reducedModel(model).model.states.every(({ visible, values }) => visible || values.length === 1);
}

/** The listing must be one group. It throws at the deadline only if stages that differ in their actions are left. */
export function solveMdp(listing: Listing): MdpSolution {
  const { model, machine, stateCount } = listing;
  const { horizon, discount } = model;
  const backup = new StateBackup(new Steps(listing), discount);
  const writer = new StageWriter(listing);
  const lastIteration = shareOf(machine.deadline, ITERATION_SHARE);
  const tolerance = TOLERANCE * rewardRange(model).ordinary;
  const steady = steadyFrom(model);
  let [later, values] = [backup.newArray(), backup.newArray()];
  for (let iteration = 1; ; iteration++, [later, values] = [values, later]) {
    const stagesToGo = horizon === null ? null : iteration;
    backup.best(later, stagesToGo, values);
    const { least, most } = backup.changeOf(later, values);
    const weight = discount * discountedCount(discount, (horizon ?? Infinity) - iteration);
    const converged = weight * (most - least) <= tolerance;
    const mustStop = machine.isPast(lastIteration) || writer.isFull;
    const isLast = iteration >= steady && (converged || mustStop);
    if (horizon === null && !isLast) continue;

    const actions = greedyActions(listing, backup, later, stagesToGo);
    if (isLast) backup.shift(values, weight * least);
    const byState = machine.heap.floats(values, stateCount);
    writer.add(stagesToGo, actions, byState, isLast);
    if (!isLast) continue;
    const lower = backup.atStart(values);
    return { ...earnedPolicy(writer.stages, lower), upper: lower + weight * (most - least), converged };
  }
}

/** By state, the first of the best. */
function greedyActions(listing: Listing, backup: StateBackup, later: Address, stagesToGo: number | null): Int32Array {
  const { machine, stateCount, model } = listing;
  const actions = new Int32Array(stateCount).fill(model.actions.findIndex((action) => isAllowed(action, stagesToGo)));
  const best = new Float64Array(stateCount).fill(-Infinity);
  const unused = backup.newArray();
  backup.best(later, stagesToGo, unused, (_, action, array) => {
    const values = machine.heap.floats(array, stateCount);
    for (let state = 0; state < stateCount; state++) {
      if (values[state] < best[state] || (values[state] === best[state] && action > actions[state])) continue;
      best[state] = values[state];
      actions[state] = action;
    }
  });
  backup.free(unused);
  return actions;
}

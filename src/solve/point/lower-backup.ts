import { type WeightedStates, dot } from './belief.ts';
import type { Cell, Point } from './cell.ts';
import { addDemand, meetsDemand, passDemand } from './demand.ts';
import { COARSE, FINE } from './expander.ts';
import { isStale, living, type Plan } from './plan-set.ts';
import { planVector } from './plan-vector.ts';
import { leastGain, type Space } from './space.ts';
import { covers } from './vectors.ts';

interface Candidate {
  readonly action: number;
  /** At the belief. With a wide sensor it is an estimate, which serves only to choose the action. */
  readonly value: number;
  /** By outcome, for those that can happen at the belief. */
  readonly successors: (Plan | undefined)[];
}

/** A point-based backup. It improves the point's own plan where that harms no other, and adds a plan otherwise. */
export function backUpLower(space: Space, point: Point): void {
  const { cell, belief } = point;
  const incumbent = cell.lower.bestAt(belief);
  const toBeat = cell.lower.vectors.bestValue;
  const winner = bestCandidate(space, point, toBeat);
  const best = winner === null ? incumbent : adopt(space, point, winner, incumbent, toBeat);
  point.plan = best.witness === point ? best : null;
  addDemand(best, belief);
  passDemand(space, best, belief);
}

/** Recomputes a plan's vector from those of its successors. It needs no search, so it costs far less than a backup. */
export function reevaluate(space: Space, plan: Plan, cell: Cell): void {
  const { action, successors } = plan;
  space.meter.work += 50 + 5 * successors.length;
  if (!isStale(plan)) return;
  for (let outcome = 0; outcome < successors.length; outcome++) successors[outcome] = living(successors[outcome]);
  cell.lower.replace(plan, planVector(space, cell, action, successors), action, successors);
}

/** Returns the plan that is then the best at the point. */
function adopt(space: Space, point: Point, winner: Candidate, incumbent: Plan, toBeat: number): Plan {
  const { cell, belief, plan: own } = point;
  const successors = completed(space, cell, winner);
  const values = planVector(space, cell, winner.action, successors);
  const gain = dot(belief, values) - toBeat;
  const isWorthAPlan = gain > leastGain(space);
  if (own !== null && (own === incumbent ? gain >= 0 : isWorthAPlan) && mayReplace(space, own, winner, values)) {
    cell.lower.replace(own, values, winner.action, successors);
    return own;
  }
  if (!isWorthAPlan) return incumbent;
  const plan = cell.lower.add(values, winner.action, successors, point);
  space.plans.push(plan);
  return plan;
}

function mayReplace({ cautious }: Space, plan: Plan, { action, successors }: Candidate, values: Float64Array): boolean {
  if (!cautious) return meetsDemand(plan, values);
  const isSame = plan.action === action && plan.successors.every((own, outcome) => own === successors[outcome]);
  return isSame || covers(values, plan.vectors.read(plan.column));
}

/** Null if no action can beat `toBeat`, or if the meter ran out. */
function bestCandidate(space: Space, { cell, belief, actionUppers }: Point, toBeat: number): Candidate | null {
  let best: Candidate | null = null;
  for (let choice = 0; choice < cell.actions.length; choice++) {
    if (actionUppers[choice] <= Math.max(toBeat, best?.value ?? -Infinity)) continue;
    if (space.meter.exhausted) return null;
    const candidate = candidateFor(space, cell, belief, cell.actions[choice], COARSE);
    if (best === null || candidate.value > best.value) best = candidate;
  }
  if (best === null || !space.stepOf(cell.visible, best.action).sensor.isWide) return best;
  return candidateFor(space, cell, belief, best.action, FINE);
}

function candidateFor(space: Space, cell: Cell, belief: WeightedStates, action: number, cutoff: number): Candidate {
  const step = space.stepOf(cell.visible, action);
  const successors = noPlans(step.outcomeCount);
  let future = 0;
  if (cell.next !== null) {
    for (const child of space.expander.expand(belief, step, cutoff)) {
      const { lower } = cell.next[child.visible];
      successors[child.outcome] = lower.bestAt(child);
      future += lower.vectors.bestValue;
    }
  }
  return { action, value: dot(belief, step.action.rewards, step.firstState) + space.discount * future, successors };
}

/**
 * Any plan may follow an outcome that the belief rules out. The one that last followed the same observation makes the
 * vector useful at more beliefs.
 */
function completed(space: Space, { visible, next }: Cell, { action, successors }: Candidate): Plan[] {
  if (next === null) return [];
  for (const { sight, visible: nextVisible, firstOutcome, remainder } of space.stepOf(visible, action).branches) {
    const { lastChosen, lower } = next[nextVisible];
    const key = action * space.listing.sightCount + sight;
    if (!lastChosen.has(key)) {
      lastChosen.set(key, noPlans(remainder - firstOutcome + 1));
      space.meter.bytes += 100 + 8 * (remainder - firstOutcome);
    }
    const last = lastChosen.get(key)!;
    for (let outcome = firstOutcome; outcome <= remainder; outcome++) {
      const chosen = successors[outcome];
      if (chosen !== undefined) last[outcome - firstOutcome] = chosen;
      else successors[outcome] = successors[remainder] ?? living(last[outcome - firstOutcome] ?? lower.plans[0]);
    }
  }
  return successors as Plan[];
}

function noPlans(count: number): (Plan | undefined)[] {
  return Array<Plan | undefined>(count).fill(undefined);
}

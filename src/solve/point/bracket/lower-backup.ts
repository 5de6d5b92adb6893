// The point-based backup (Pineau, Gordon and Thrun 2003), applied to a controller as in point-based policy iteration
// (Ji and others 2007): it improves a belief's own plan in place where that harms no other, and adds a plan otherwise.

import { lookUpOrMake } from '../../../support/memo.ts';
import { areEqual } from '../hash.ts';
import type { Step } from '../listing/steps.ts';
import type { Address } from '../memory/heap.ts';
import { WHOLE } from '../memory/workspace.ts';
import { TUNING } from '../tuning.ts';
import type { Point, Row } from './cell.ts';
import { addDemand, meetsDemand, passDemand } from './demand.ts';
import { type Choice, isStale, living, type Plan } from './plan-set.ts';
import { planVector } from './plan-vector.ts';
import { leastGain, type Space } from './space.ts';
import { upperOf } from './upper-backup.ts';

export function backUpLower(space: Space, point: Point): void {
  const { cell, belief } = point;
  const incumbent = cell.lower.bestAt(belief);
  const toBeat = space.machine.kernel.valueOfBest();
  const step = bestStep(space, point, incumbent, toBeat);
  const best = step === null ? incumbent : adopt(space, point, step, incumbent, toBeat);
  point.plan = best.witness === point ? best : null;
  addDemand(space, best, belief);
  passDemand(space, best, belief);
  space.machine.spend(500);
  space.backups++;
}

/** Recomputes a plan's vector from those of its successors. It needs no search, so it costs far less than a backup. */
export function reevaluate(space: Space, plan: Plan): void {
  const { successors, cell } = plan;
  space.machine.spend(50 + 5 * successors.length);
  if (!isStale(plan)) return;
  for (let leaf = 0; leaf < successors.length; leaf++) successors[leaf] = living(successors[leaf]);
  cell.lower.replace(plan, planVector(space, cell, plan), plan);
}

/** Null if no action can beat `toBeat`, or if the meter ran out. */
function bestStep(space: Space, point: Point, incumbent: Plan, toBeat: number): Step | null {
  const { machine, steps, meter, discount, isGapNarrow } = space;
  const { cell, belief } = point;
  const open = actionsToTry(space, point, incumbent, toBeat);
  if (open.length === 0 || meter.exhausted) return null;
  const tried = open.map((action) => steps.of(cell.visible, action));
  if (tried.length === 1) return tried[0];
  const { kernel, workspace } = machine;
  workspace.setSteps(tried);
  kernel.planEstimates(
    belief,
    tried.length,
    cell.next?.address ?? 0,
    discount,
    TUNING.sensors.coarseShare,
    isGapNarrow,
  );
  let best = 0;
  for (let at = 1; at < tried.length; at++) if (workspace.valueOfStep(at) > workspace.valueOfStep(best)) best = at;
  return tried[best];
}

/** Among many, the incumbent's and those with the highest upper bounds are always tried, and the others ever more rarely. */
function actionsToTry(space: Space, point: Point, incumbent: Plan, toBeat: number): number[] {
  const { actions } = point.cell;
  const sure = TUNING.search.sureActions;
  const open = [...actions.keys()].filter((choice) => upperOf(space, point, choice) > toBeat);
  if (open.length <= 2 * sure + 1) return open.map((choice) => actions[choice]);
  return open
    .sort((one, other) => upperOf(space, point, other) - upperOf(space, point, one))
    .map((choice) => actions[choice])
    .filter((action, rank) => action === incumbent.action || space.random() * (rank + 1) < sure)
    .sort((one, other) => one - other);
}

/** Returns the plan that is then the best at the point. */
function adopt(space: Space, point: Point, step: Step, incumbent: Plan, toBeat: number): Plan {
  const { cell, belief, plan: own } = point;
  const { kernel } = space.machine;
  const { choice, value } = bestChoice(space, point, step);
  if (own !== incumbent && !step.isWide && value - toBeat <= leastGain(space)) return incumbent;
  const values = planVector(space, cell, choice);
  const gain = kernel.dot(belief, values) - toBeat;
  const isWorthAPlan = gain > leastGain(space);
  if (own !== null && (own === incumbent ? gain >= 0 : isWorthAPlan) && mayReplace(space, own, choice, values)) {
    cell.lower.replace(own, values, choice);
    return own;
  }
  return isWorthAPlan ? addPlan(space, point, choice, values) : incumbent;
}

export function addPlan(space: Space, witness: Point, choice: Choice<Plan>, values: Address): Plan {
  const plan = witness.cell.lower.add(values, choice, witness);
  witness.holders++;
  space.plans.push(plan);
  return plan;
}

function mayReplace(space: Space, plan: Plan, { action, shape, successors }: Choice<Plan>, values: Address): boolean {
  if (!space.cautious) return meetsDemand(space, plan, values);
  const isSame =
    plan.action === action &&
    areEqual(plan.shape, shape) &&
    plan.successors.every((own, leaf) => own === successors[leaf]);
  return isSame || space.machine.kernel.covers(values, plan.values, plan.cell.size) !== 0;
}

/** The best successors after the step. With a wide sensor, the value leaves the unlikeliest arrivals out. */
function bestChoice(
  space: Space,
  { cell: { next }, belief }: Point,
  step: Step,
): { choice: Choice<Plan>; value: number } {
  const { kernel, workspace } = space.machine;
  const { action } = step;
  const reward = kernel.dot(belief, step.rewards);
  if (next === null) return { choice: { action, shape: [], successors: [] }, value: reward };
  const leafCount = kernel.expand(belief, step.address, next.address, TUNING.sensors.fineShare);
  const value = reward + space.discount * kernel.lowerOfLeaves(next.address, true);
  const shape = workspace.readShape(kernel.lengthOfShape());
  const choice = { action, shape, successors: successorsOf(space, step, next, leafCount) };
  return { choice: step.isWide ? simplified(choice, step) : choice, value };
}

/**
 * Any plan may follow a leaf that the belief rules out. The one that last followed the same observation makes the
 * vector useful at more beliefs.
 */
function successorsOf({ machine, listing }: Space, { action, transition }: Step, next: Row, leafCount: number): Plan[] {
  const successors: Plan[] = [];
  let branch = -1;
  let last: (Plan | undefined)[] = [];
  for (let index = 0; index < leafCount; index++) {
    const leaf = machine.workspace.leaf(index);
    const { lastChosen, lower } = next.cells[machine.whole(leaf, WHOLE.visible)];
    if (machine.whole(leaf, WHOLE.branch) !== branch) {
      const { sight } = transition.branches[++branch];
      last = lookUpOrMake(lastChosen, action * listing.sights.length + sight, () => ((machine.objectBytes += 300), []));
    }
    const outcome = machine.whole(leaf, WHOLE.outcome);
    if (machine.whole(leaf, WHOLE.count) > 0) last[outcome] = lower.plans[machine.whole(leaf, WHOLE.column)];
    successors.push(living(last[outcome] ?? lower.plans[0]));
  }
  machine.spend(40 * leafCount);
  return successors;
}

/** Joins the leaves below a node that all have the same successor. */
function simplified(whole: Choice<Plan>, { sensors }: Step): Choice<Plan> {
  const shape: number[] = [];
  const successors: Plan[] = [];
  let [node, leaf] = [0, 0];
  const visit = (valueCounts: readonly number[], depth: number): void => {
    const [firstNode, firstLeaf] = [shape.length, successors.length];
    shape.push(whole.shape[node]);
    if (whole.shape[node++] === 0) return void successors.push(whole.successors[leaf++]);
    for (let value = 0; value < valueCounts[depth]; value++) visit(valueCounts, depth + 1);
    for (let at = firstLeaf + 1; at < successors.length; at++) if (successors[at] !== successors[firstLeaf]) return;
    [shape.length, successors.length, shape[firstNode]] = [firstNode + 1, firstLeaf + 1, 0];
  };
  for (const { valueCounts } of sensors) visit(valueCounts, 0);
  return { action: whole.action, shape, successors };
}

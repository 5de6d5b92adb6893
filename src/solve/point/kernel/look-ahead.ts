// What the bounds of the next stage say about an action at a belief. At the last stage, `next` is null.

import { dot } from './arrays';
import { bestColumn, bestValue } from './best-vector';
import { job, Kind, runParts } from './crew';
import { droppedValue, expand, leafAt, leafCount } from './expand';
import { Belief, Cell, Cells, Step } from './records';
import { upperAt } from './sawtooth';
import { isNull, scratch } from './thread';

/** Fills in `column` and `lower` for the leaves that have weight, and returns the sum. */
export function lowerOfLeaves(next: Cells<Cell>, isExact: bool): f64 {
  let sum: f64 = 0;
  for (let index = 0; index < leafCount; index++) {
    const leaf = leafAt(index);
    if (leaf.count == 0) continue;
    leaf.column = bestColumn(next[leaf.visible].lower, leaf, isExact);
    sum += leaf.lower = bestValue;
  }
  return sum;
}

/** Fills in `upper` likewise. A lumped leaf is valued as if the agent then saw the state. */
export function upperOfLeaves(next: Cells<Cell>): f64 {
  let sum: f64 = 0;
  for (let index = 0; index < leafCount; index++) {
    const leaf = leafAt(index);
    if (leaf.count == 0) continue;
    const bound = next[leaf.visible].upper;
    sum += leaf.upper = leaf.isLumped ? dot(leaf, bound.corners) : upperAt(bound, leaf);
  }
  return sum;
}

/** An estimate of the best plan that begins with the step. It serves only to choose the action. */
function planEstimate(
  belief: Belief,
  step: Step,
  next: Cells<Cell>,
  discount: f64,
  leastShare: f64,
  isExact: bool,
): f64 {
  const reward = dot(belief, step.rewards);
  if (isNull(next)) return reward;
  expand(belief, step, next, leastShare);
  return reward + discount * (lowerOfLeaves(next, isExact) + droppedValue);
}

/** A bound on the value of taking the step. */
export function actionUpper(belief: Belief, step: Step, next: Cells<Cell>, discount: f64, leastShare: f64): f64 {
  const reward = dot(belief, step.rewards);
  if (isNull(next)) return reward;
  expand(belief, step, next, leastShare);
  return reward + discount * (upperOfLeaves(next) + droppedValue);
}

/** `planEstimate` for the first steps in the workspace. */
export function planEstimates(
  belief: Belief,
  count: i32,
  next: Cells<Cell>,
  discount: f64,
  leastShare: f64,
  isExact: bool,
): void {
  job.isExact = isExact;
  lookAhead(Kind.Estimate, belief, count, next, discount, leastShare);
}

/** `actionUpper` for the first steps in the workspace. */
export function actionUppers(belief: Belief, count: i32, next: Cells<Cell>, discount: f64, leastShare: f64): void {
  if (count == 1) scratch.stepValues[0] = actionUpper(belief, scratch.steps[0], next, discount, leastShare);
  else lookAhead(Kind.Upper, belief, count, next, discount, leastShare);
}

function lookAhead(kind: Kind, belief: Belief, count: i32, next: Cells<Cell>, discount: f64, leastShare: f64): void {
  job.owner = scratch;
  job.belief = belief;
  job.next = next;
  job.discount = discount;
  job.leastShare = leastShare;
  runParts(kind, count);
}

export function estimatePart(part: i32): void {
  const step = job.owner.steps[part];
  job.owner.stepValues[part] = planEstimate(job.belief, step, job.next, job.discount, job.leastShare, job.isExact);
}

export function upperPart(part: i32): void {
  job.owner.stepValues[part] = actionUpper(job.belief, job.owner.steps[part], job.next, job.discount, job.leastShare);
}

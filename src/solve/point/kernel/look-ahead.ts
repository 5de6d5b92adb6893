// What the bounds of the next stage say about an action at a belief. At the last stage, `next` is null.

import { dot } from './arrays';
import { bestColumn, bestValue } from './best-vector';
import { droppedValue, expand, leafAt, leafCount } from './expand';
import { Belief, Cell, Cells, Step } from './records';
import { upperAt } from './sawtooth';
import { isNull } from './thread';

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
export function planEstimate(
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

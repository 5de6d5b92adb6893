import { type WeightedStates, massOf } from './belief.ts';
import type { Cell, Point } from './cell.ts';
import type { Child } from './expander.ts';
import { backUpLower } from './lower-backup.ts';
import type { Space } from './space.ts';
import { backUpUpper, indexOfLargest } from './upper-backup.ts';

/** A guided trial goes as deep as it takes to bring the gap down to this share of what it is. */
const AIM = 0.6;
/** A policy trial draws its chance of trying another action from 0 up to this. */
const MAX_EXPLORATION = 0.2;
/** The share of policy trials that follow the upper bound's actions in place of the lower bound's. */
const OPTIMISTIC_SHARE = 0.3;
/** On an infinite horizon. */
const MAX_DEPTH = 2000;

/**
 * As in HSVI: takes the action with the highest upper bound, and an outcome whose gap is too wide, and then backs both
 * bounds up along the way. These trials alone would close the gap.
 */
export function guidedTrial(space: Space): void {
  let aim = AIM * space.gap;
  const excessAt = ({ upper, lower }: Cell, belief: WeightedStates): number =>
    upper.valueAt(belief) - lower.vectors.maximumAt(belief) - aim * massOf(belief);
  const rootExcess = space.roots.map(({ probability, gap }) => probability * (gap - aim));
  space.meter.work += 20 * rootExcess.length;
  const path = [space.roots[draw(space, rootExcess)].point];
  while (mayDescend(space, path.length)) {
    const point = path.at(-1)!;
    const { next, actions } = point.cell;
    if (next === null) break;
    const children = childrenOf(space, point, actions[backUpUpper(space, point)]);
    aim /= space.discount;
    const excess = children.map((child) => excessAt(next[child.visible], child));
    const drawn = draw(space, excess);
    if (!(excess[drawn] > 0)) break;
    path.push(next[children[drawn].visible].pointAt(children[drawn]));
  }
  for (const point of path.reverse()) {
    if (space.meter.exhausted) return;
    backUpLower(space, point);
    backUpUpper(space, point);
  }
}

/** Simulates the policy, with a few other actions tried, and backs the lower bound up at the beliefs that it meets. */
export function policyTrial(space: Space): void {
  const { random, roots } = space;
  const chances = roots.map(({ probability }) => probability);
  space.meter.work += 20 * chances.length;
  let { point } = roots[draw(space, chances)];
  const path = new Set([point]);
  const isOptimistic = random() < OPTIMISTIC_SHARE;
  const exploration = MAX_EXPLORATION * random();
  for (let depth = 0; mayDescend(space, depth) && random() >= 1 - space.discount; depth++) {
    const { cell, belief, actionUppers } = point;
    let { action } = cell.lower.bestAt(belief);
    const promise = actionUppers.map((upper) => upper - cell.lower.vectors.bestValue);
    const leader = indexOfLargest(promise);
    if (cell.next === null || promise[leader] <= space.precision) break;
    if (random() < exploration) action = cell.actions[draw(space, promise)];
    else if (isOptimistic) action = cell.actions[leader];
    const children = childrenOf(space, point, action);
    if (children.length === 0) break;
    const child = children[draw(space, children.map(massOf))];
    path.add((point = cell.next[child.visible].pointAt(child)));
  }
  for (const visited of [...path].reverse()) {
    if (space.meter.exhausted) return;
    backUpLower(space, visited);
    visited.cell.forgetIfIdle(visited);
  }
}

function mayDescend({ listing, meter }: Space, depth: number): boolean {
  return depth < (listing.model.horizon ?? MAX_DEPTH) && !meter.exhausted;
}

function childrenOf({ expander, stepOf }: Space, { cell, belief }: Point, action: number): Child[] {
  return expander.expand(belief, stepOf(cell.visible, action)).filter((child) => !child.isRemainder);
}

/** An index, in proportion to the positive weights. With none it is 0. */
function draw({ random }: Space, weights: readonly number[]): number {
  let left = random() * weights.reduce((sum, weight) => sum + Math.max(0, weight), 0);
  let drawn = 0;
  for (let index = 0; index < weights.length && left >= 0; index++) {
    if (weights[index] > 0) left -= weights[(drawn = index)];
  }
  return drawn;
}

// Trials find the beliefs that are worth a backup, by walking down from the initial belief.

import { indexAt } from '../../../monitor/simulator.ts';
import type { Address } from '../memory/heap.ts';
import { REAL, WHOLE } from '../memory/workspace.ts';
import { TUNING } from '../tuning.ts';
import type { Point } from './cell.ts';
import { backUpLower } from './lower-backup.ts';
import { isOpening, type Root, type Space } from './space.ts';
import { backUpUpper, leaderAt, upperOf } from './upper-backup.ts';

/**
 * As in HSVI (Smith and Simmons 2004): takes the action with the highest upper bound, and an outcome whose gap is too
 * wide, and then backs both bounds up along the way. These trials alone would close the gap.
 */
export function guidedTrial(space: Space): void {
  const { machine } = space;
  let aim = TUNING.trials.aim * space.gap;
  const excessAt = (leaf: Address): number =>
    machine.whole(leaf, WHOLE.isLumped) === 1
      ? 0
      : machine.real(leaf, REAL.upper) - machine.real(leaf, REAL.lower) - aim * machine.real(leaf, REAL.mass);
  const path = [drawRoot(space, ({ probability, gap }) => probability * (gap - aim))];
  while (mayDescend(space, path)) {
    const point = path.at(-1)!;
    const { next, actions } = point.cell;
    const children = childrenOf(space, point, actions[backUpUpper(space, point)]);
    machine.kernel.lowerOfLeaves(next!.address, space.isGapNarrow);
    machine.kernel.upperOfLeaves(next!.address);
    aim /= space.discount;
    const excess = children.map(excessAt);
    const drawn = draw(space, excess);
    if (!(excess[drawn] > 0)) break;
    path.push(holdChild(space, point, children[drawn]));
  }
  const isForBoth = space.random() >= space.upperFocus * (1 - TUNING.search.lowerBackupShare);
  unwind(space, path, (point) => {
    if (isForBoth) backUpLower(space, point);
    backUpUpper(space, point);
  });
}

/**
 * Simulates the policy, and backs the lower bound up at the beliefs that it meets. It either tries a few other actions,
 * or is greedy: it backs up on the way down too, and so follows each improvement to where it leads.
 */
export function policyTrial(space: Space): void {
  const { random, machine } = space;
  const path = [drawRoot(space, ({ probability }) => probability)];
  const { greedyShare, optimisticShare, mostExploration } = TUNING.trials;
  const isGreedy = isOpening(space) && random() < greedyShare;
  const isOptimistic = !isGreedy && random() < optimisticShare;
  const exploration = isGreedy ? 0 : mostExploration * random();
  while (mayDescend(space, path) && random() >= 1 - space.discount) {
    const point = path.at(-1)!;
    const { cell, belief } = point;
    if (isGreedy) backUpLower(space, point);
    let { action } = cell.lower.bestAt(belief);
    const lower = machine.kernel.valueOfBest();
    const leader = leaderAt(space, point);
    if (upperOf(space, point, leader) - lower <= space.precision) break;
    if (random() < exploration) {
      const promise = cell.actions.map((_, choice) => upperOf(space, point, choice) - lower);
      action = cell.actions[draw(space, promise)];
    } else if (isOptimistic) action = cell.actions[leader];
    const children = childrenOf(space, point, action);
    if (children.length === 0) break;
    const masses = children.map((leaf) => machine.real(leaf, REAL.mass));
    path.push(holdChild(space, point, children[draw(space, masses)]));
  }
  const done = new Set<Point>();
  unwind(space, path, (point) => {
    if (!done.has(point)) backUpLower(space, point);
    done.add(point);
  });
}

function drawRoot(space: Space, weightOf: (root: Root) => number): Point {
  space.machine.spend(20 * space.roots.length);
  const { point } = space.roots[draw(space, space.roots.map(weightOf))];
  point.holders++;
  return point;
}

function mayDescend({ horizon, meter }: Space, path: readonly Point[]): boolean {
  return path.length < (horizon ?? TUNING.trials.mostDepth) && !meter.exhausted;
}

/** Those that have weight. They last until the next expansion. */
function childrenOf({ machine, steps }: Space, { cell, belief }: Point, action: number): Address[] {
  const step = steps.of(cell.visible, action);
  const count = machine.kernel.expand(belief, step.address, cell.next!.address, TUNING.sensors.fineShare);
  const children: Address[] = [];
  for (let index = 0; index < count; index++) {
    if (machine.whole(machine.workspace.leaf(index), WHOLE.count) > 0) children.push(machine.workspace.leaf(index));
  }
  machine.spend(300 + 30 * count);
  return children;
}

function holdChild({ machine }: Space, { cell }: Point, leaf: Address): Point {
  return cell.next!.cells[machine.whole(leaf, WHOLE.visible)].hold(leaf);
}

/** From the deepest point up. */
function unwind({ meter }: Space, path: Point[], backUp: (point: Point) => void): void {
  for (const point of path.reverse()) {
    if (!meter.exhausted) backUp(point);
    point.cell.release(point);
  }
}

/** An index, in proportion to the positive weights. With none it is 0. */
function draw({ random }: Space, weights: readonly number[]): number {
  const positive = weights.map((weight) => Math.max(0, weight));
  return indexAt(positive, random() * positive.reduce((sum, weight) => sum + weight, 0));
}

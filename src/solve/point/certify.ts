// The search's vectors are lower bounds, but an agent that takes the best of them need not earn them: a plan may have
// been computed from a successor that has since changed. The agent does earn a set in which no vector exceeds the
// backup of its successors, in any state. This makes such a set.
import type { AlphaVector } from '../../model/value-function.ts';
import { maximum } from '../../model/vector-math.ts';
import { type Deadline, isExpired, shareOf } from '../../support/deadline.ts';
import { dot } from './belief.ts';
import type { Cell } from './cell.ts';
import { controllerOf, type PlacedNode } from './controller.ts';
import { isStale, vectorOf } from './plan-set.ts';
import { planVector } from './plan-vector.ts';
import { Selection } from './selection.ts';
import type { Space } from './space.ts';

/** Vectors by hidden state. The agent also has every cell's blind policies. */
export type Certified = ReadonlyMap<Cell, readonly AlphaVector[]>;

/** What may be given up to have fewer vectors: the larger of these two. */
const SHARE_OF_GAP = 1e-3;
const SHARE_OF_PRECISION = 0.1;
/** What may be given up to need fewer sweeps, as a share of that. */
const SHARE_FOR_SWEEPS = 0.2;
/** The sweeps may take as much work as all before them took, or this much, and this share of the time that is left. */
const LEAST_SWEEP_WORK = 1e7;
const SWEEP_TIME_SHARE = 0.7;

/** Short of time or work it lowers the vectors more. At the deadline it throws OutOfTimeError. */
export function certify(space: Space, deadline: Deadline): Certified {
  const { meter, gap, precision } = space;
  const allowedLoss = Math.max(SHARE_OF_GAP * gap, SHARE_OF_PRECISION * precision);
  const controller = controllerOf(space, new Selection(space, allowedLoss, deadline), deadline);
  const lastSweep = shareOf(deadline, SWEEP_TIME_SHARE);
  const maxWork = meter.work + Math.max(meter.work, LEAST_SWEEP_WORK);
  let excess: number;
  do excess = sweep(space, controller, deadline);
  while (excess > SHARE_FOR_SWEEPS * allowedLoss && meter.work < maxWork && !isExpired(lastSweep));

  const certified = new Map<Cell, AlphaVector[]>();
  for (const { cell, node } of controller.toReversed()) {
    if (!certified.has(cell)) certified.set(cell, []);
    certified.get(cell)!.push(vectorOf(node, -excess));
  }
  return certified;
}

/** What an agent earns at least from the initial belief, if it takes the best vector's action at every step. */
export function earnedBy(certified: Certified, { roots }: Space): number {
  return roots.reduce((sum, { point: { cell, belief }, probability }) => {
    const blind = cell.blind.map(({ vectors, column }) => vectors.valueAt(column, belief));
    const searched = (certified.get(cell) ?? []).map(({ values }) => dot(belief, values));
    return sum + probability * maximum([...blind, ...searched]);
  }, 0);
}

/**
 * A Gauss-Seidel step of policy evaluation. Returns by how much all vectors must be lowered for none to exceed its
 * backup. On a finite horizon that is nothing, since successors come first.
 */
function sweep(space: Space, controller: readonly PlacedNode[], deadline: Deadline): number {
  const { discount, meter, listing } = space;
  let fall = 0;
  for (const { cell, node } of controller) {
    meter.work += 50 + 5 * node.successors.length;
    if (!isStale(node)) continue;
    meter.check(deadline);
    fall = Math.max(fall, node.vectors.write(node.column, planVector(space, cell, node.action, node.successors)));
    node.computedAt = meter.work;
  }
  return listing.model.horizon === null ? (discount * fall) / (1 - discount) : 0;
}

import { flatStageMaker } from '../../model/flat-value-function.ts';
import type { AlphaVector, ValueFunction } from '../../model/value-function.ts';
import { type Deadline, isExpired } from '../../support/deadline.ts';
import { type Belief, massOf, sparseOf } from './belief.ts';
import { type Cell, covers } from './cell.ts';
import type { Plan } from './plan-set.ts';
import { leastGain, type Space } from './space.ts';
import { reachablePlans } from './sweeps.ts';
import { VectorMatrix } from './vector-matrix.ts';

/**
 * Keeps the plans that the policy can reach and that are needed there, and the blind policies that none of these
 * covers, which serve beliefs far from all that was searched. Past the deadline, every reachable plan is kept.
 */
export function valueFunctionOf(space: Space, deadline: Deadline): ValueFunction {
  const { model } = space.flat;
  const reachable = new Set(reachablePlans(space));
  const starts = new Set(space.roots.map(({ point }) => point.cell.lower.bestAt(point.belief)));
  const stageOf = flatStageMaker(model);
  const vectorsOf = (cell: Cell): AlphaVector[] => {
    const searched = cell.lower.plans.filter((plan) => plan.witness !== null && reachable.has(plan));
    const vectors = neededAmong(space, searched, starts, deadline).map(vectorOf);
    const blind = cell.lower.plans.filter(({ witness }) => witness === null).map(vectorOf);
    return [...vectors, ...blind.filter(({ values }) => !vectors.some((other) => covers(other.values, values)))];
  };
  return {
    stages: space.cells.map((cells, stage) => stageOf(model.horizon === null ? null : stage + 1, cells.map(vectorsOf))),
    origin: 'point',
    convergence: null,
  };
}

/** Goes through one set's plans, those most in demand first, and drops each that the ones before it can replace. */
function neededAmong(space: Space, plans: readonly Plan[], starts: ReadonlySet<Plan>, deadline: Deadline): Plan[] {
  if (plans.length < 2 || isExpired(deadline)) return [...plans];
  const kept = new VectorMatrix(space.vector.length, space.meter);
  const tolerance = leastGain(space);
  const isNeededAt = ({ set, column }: Plan, belief: Belief): boolean => {
    kept.bestAt(belief);
    return set.vectors.valueAt(column, belief) > kept.bestValue + tolerance * massOf(belief);
  };
  const needed: Plan[] = [];
  const ranked = plans.map((plan) => ({ plan, mass: plan.demand.reduce((sum, weight) => sum + weight, 0) }));
  for (const { plan } of ranked.sort((a, b) => b.mass - a.mass)) {
    if (isExpired(deadline)) needed.push(plan);
    else if (starts.has(plan) || isNeededAt(plan, plan.witness!.belief) || isNeededAt(plan, sparseOf(plan.demand))) {
      needed.push(plan);
      kept.append(plan.set.vectors.read(plan.column));
    }
  }
  return needed;
}

function vectorOf({ action, set, column }: Plan): AlphaVector {
  return { action, values: set.vectors.read(column), successors: null };
}

// The most that a course can lose over a polytope of true beliefs. An open fork counts with its largest regret in each
// state. The costliest is taken apart, one LP for each branch with its conditions as further floors, and so on, best
// first. Stopping at any point leaves a bound.

import type { MarginSolution } from '../../lp/lp-engine.ts';
import { addScaled, dot, indexOfLeast, maximum } from '../../model/vector-math.ts';
import type { Engine } from '../../solve/engine.ts';
import { type Branch, type Course, endOf } from './forks.ts';
import { OVERHEAD, type Spend } from './work.ts';

/** What an LP costs in multiplications: to call, and for each coefficient. */
const LP_OVERHEAD = 6000;
const LP_WORK = 25;

export interface WorstCourse extends Branch {
  readonly bound: number;
  /** Where the bound is reached. */
  readonly belief: Float64Array | null;
}

/** It stops taking forks apart after so many `programs`. Null if no belief that meets the floors loses. */
export function worstCourse(
  course: Course,
  floors: readonly Float64Array[],
  programs: number,
  engine: Engine,
  spend: Spend,
): WorstCourse | null {
  const open: WorstCourse[] = [];
  const add = (branch: Branch, known: number): void => {
    const regret = endOf(branch, 'most', spend);
    const most = Math.min(known, maximum(regret));
    if (most <= 0) return;
    programs--;
    const { upper, belief } = countedMargin([regret], [...floors, ...branch.conditions], engine, spend);
    const bound = upper < most ? upper : most;
    if (bound > 0) open.push({ ...branch, bound, belief });
  };

  add({ ...course, conditions: [] }, Infinity);
  while (open.length > 0) {
    const [worst] = open.splice(indexOfLeast(open.map(({ bound }) => -bound)), 1);
    const { forks, belief } = worst;
    if (programs <= 0 || forks.length === 0 || belief === null) return worst;
    spend(2 * forks.length * belief.length + 10 * open.length + OVERHEAD);
    const costliest = indexOfLeast(forks.map(({ most, least }) => dot(least, belief) - dot(most, belief)));
    for (const branch of forks[costliest].branches()) {
      const regret = worst.regret.slice();
      addScaled(regret, branch.regret, 1);
      const conditions = [...worst.conditions, ...branch.conditions];
      add({ regret, forks: forks.toSpliced(costliest, 1, ...branch.forks), conditions }, worst.bound);
    }
  }
  return null;
}

export function countedMargin(
  margins: readonly Float64Array[],
  floors: readonly Float64Array[],
  { lp, deadline }: Engine,
  spend: Spend,
): MarginSolution {
  spend(LP_OVERHEAD + LP_WORK * (margins.length + floors.length) * margins[0].length);
  return lp.maximizeMargin({ margins, floors }, undefined, deadline);
}

// The most that a course can lose over a polytope of true beliefs. An open fork counts with its largest regret in each
// state. The costliest is taken apart, one LP for each branch with its conditions as further floors, and so on, best
// first. Stopping at any point leaves a bound.

import { addScaled, dot, indexOfLeast, largestMagnitude, maximum } from '../../model/vector-math.ts';
import type { Engine } from '../../solve/engine.ts';
import { oncePer } from '../../support/memo.ts';
import { type Branch, endOf } from './forks.ts';
import { OVERHEAD, type Spend } from './work.ts';

/** What an LP costs in multiplications: to call, and for each coefficient. */
const LP_OVERHEAD = 6000;
const LP_WORK = 25;

export interface WorstCourse extends Branch {
  readonly bound: number;
  /** Where the bound is reached. */
  readonly belief: Float64Array | null;
}

export interface Scope {
  /** The floors of the true beliefs in the box. */
  readonly walls: readonly Float64Array[];
  /** After so many LPs, no further fork is taken apart. */
  readonly programs: number;
  /** Beliefs must meet each condition by this share of its largest coefficient. Above 0, the result is no bound. */
  readonly clearance: number;
}

/** Null if no belief that meets the conditions loses. */
export function worstCourse(course: Branch, scope: Scope, { lp, deadline }: Engine, spend: Spend): WorstCourse | null {
  const { walls, clearance } = scope;
  const cleared = oncePer((row: Float64Array) => {
    const gap = clearance * largestMagnitude([row]);
    return row.map((value) => value - gap);
  });
  const open: WorstCourse[] = [];
  let { programs } = scope;
  const add = (branch: Branch, known: number): void => {
    const regret = endOf(branch, 'most', spend);
    const most = Math.min(known, maximum(regret));
    if (most <= 0) return;
    const floors = [...walls, ...(clearance > 0 ? branch.conditions.map(cleared) : branch.conditions)];
    programs--;
    spend(LP_OVERHEAD + LP_WORK * (1 + floors.length) * regret.length);
    const { upper, belief } = lp.maximizeMargin({ margins: [regret], floors }, undefined, deadline);
    const bound = upper < most ? upper : most;
    if (bound > 0) open.push({ ...branch, bound, belief });
  };

  add(course, Infinity);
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

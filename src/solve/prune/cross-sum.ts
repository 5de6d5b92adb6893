// The cross-sum by regions (Feng and Zilberstein 2004). A sum of vectors, one for each outcome, is best exactly where
// each of its terms is. So choose a vector for one outcome, prune the other outcomes' vectors within its region, and go
// on from there. No sum is formed that is not best somewhere, and each LP sees only the few vectors that are left.

import type { Engine } from '../../engine/engine.ts';
import type { Region } from '../../lp/lp-engine.ts';

/** The vectors of one outcome that are best somewhere in a region. */
export interface Options {
  readonly outcome: number;
  /** Their indices in the next stage. */
  readonly choices: readonly number[];
  readonly vectors: readonly Float64Array[];
  readonly witnesses: readonly (Float64Array | null)[];
}

/** Gets the choice for each outcome, in an array that is reused, and a belief at which that sum is best. */
export type SumVisitor = (choices: Int32Array, witness: Float64Array | null) => void;

/** A stretch of the first outcome's options, so that threads can share one cross-sum. */
export interface Branches {
  readonly first: number;
  readonly end: number;
}

interface Walk {
  readonly choices: Int32Array;
  readonly tolerance: number;
  readonly engine: Engine;
  readonly visit: SumVisitor;
}

/** The outcomes that leave a choice, in the order in which to make it. */
function openOptions(all: readonly Options[]): Options[] {
  return all.filter(({ choices }) => choices.length > 1).sort((a, b) => a.choices.length - b.choices.length);
}

export function branchCount(all: readonly Options[]): number {
  return openOptions(all)[0]?.choices.length ?? 1;
}

/** Visits sums whose upper surface lacks at most one tolerance for each outcome. */
export function crossSum(
  all: readonly Options[],
  branches: Branches,
  tolerance: number,
  engine: Engine,
  visit: SumVisitor,
): void {
  // An outcome's vectors are pruned once at each level above its own.
  const levels = Math.max(1, openOptions(all).length - 1);
  const walk = { choices: new Int32Array(all.length), tolerance: tolerance / levels, engine, visit };
  descend(walk, null, all, branches);
}

function descend(walk: Walk, region: Region | null, all: readonly Options[], branches?: Branches): void {
  for (const { outcome, choices } of all) walk.choices[outcome] = choices[0];
  const rest = openOptions(all);
  const next = rest.shift();
  if (next === undefined) return walk.visit(walk.choices, region?.inside ?? null);
  const { outcome, choices, vectors, witnesses } = next;
  for (let branch = branches?.first ?? 0; branch < (branches?.end ?? choices.length); branch++) {
    walk.choices[outcome] = choices[branch];
    const inner = { parent: region, best: vectors[branch], rivals: vectors, inside: witnesses[branch] };
    if (rest.length === 0) walk.visit(walk.choices, inner.inside);
    else
      descend(
        walk,
        inner,
        rest.map((options) => within(walk, inner, options)),
      );
  }
}

function within({ tolerance, engine }: Walk, region: Region, { outcome, choices, vectors }: Options): Options {
  const { kept, witnesses } = engine.lp.upperSurface({ vectors, region, tolerance }, engine.deadline);
  return {
    outcome,
    choices: kept.map((index) => choices[index]),
    vectors: kept.map((index) => vectors[index]),
    witnesses,
  };
}

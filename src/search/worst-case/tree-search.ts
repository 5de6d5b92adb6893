// A greedy search for one density tree to use with every vector. It splits a leaf at a time, and compares the splits
// that explain most of the vectors' differences by their bounds. A split can enlarge a switch set, so the result is
// the best tree on the path, not always the last.

import type { SwitchProblem } from '../../bounds/for-each-set.ts';
import { judgeApproximation } from '../../bounds/judge.ts';
import { blockShares } from '../../bounds/switching/linear-switching.ts';
import { type ReducedSet, reducedSetOf } from '../../bounds/switching/reduced-set.ts';
import { cannotSwitch, uBound } from '../../bounds/u-bound.ts';
import type { VectorBound } from '../../bounds/vector-bound.ts';
import type { DensityTree, TreeNode } from '../../model/approximation.ts';
import type { PerVector } from '../../model/value-function.ts';
import { dot, sum } from '../../model/vector-math.ts';
import { splitLeaf, treeLeaves } from '../../schemes/density-tree.ts';
import type { Engine } from '../../solve/engine.ts';
import { isExpired, shareOf } from '../../support/deadline.ts';

const SPLITS_COMPARED = 6;
/** Time is divided as if at most this many splits were to follow, since a lossless tree may end the search early. */
const ROUNDS_PLANNED = 4;

interface FoundTree {
  readonly tree: DensityTree;
  readonly vectors: PerVector<VectorBound>;
}

export function searchTree(subject: SwitchProblem, maxLeaves: number, engine: Engine): FoundTree {
  const { model, valueFunction } = subject;
  const reducedSets = valueFunction.stages.flatMap(({ sets }) => sets.map((set) => reducedSetOf(model, set)));
  // No one tree may take all the time, or a search that is short of it would never leave the root.
  const judge = (root: TreeNode, treesLeft: number): FoundTree => {
    const tree = { kind: 'tree', root } as const;
    const deadline = shareOf(engine.deadline, 1 / treesLeft);
    return { tree, vectors: judgeApproximation(subject, tree, { ...engine, deadline }) };
  };
  const better = (a: FoundTree, b: FoundTree): FoundTree => {
    const [first, second] = [a, b].map(({ vectors }) => score(subject, vectors));
    return (second.u - first.u || second.bounds - first.bounds || second.pairs - first.pairs) < 0 ? b : a;
  };

  let current = judge(null, maxLeaves);
  let best = current;
  while (!cannotSwitch(best.vectors) && !isExpired(engine.deadline)) {
    const room = maxLeaves - treeLeaves(current.tree.root).length;
    const splits = rankedSplits(current.tree.root, reducedSets, room).slice(0, SPLITS_COMPARED);
    if (splits.length === 0) break;
    current = splits.map((root, at) => judge(root, splits.length * Math.min(room, ROUNDS_PLANNED) - at)).reduce(better);
    best = better(best, current);
  }
  return best;
}

/** Rounded, so that only real differences count. */
function score(
  { model }: SwitchProblem,
  vectors: PerVector<VectorBound>,
): { u: number; bounds: number; pairs: number } {
  const all = vectors.flat(2);
  return {
    u: Math.fround(uBound(model, vectors)),
    bounds: Math.fround(all.reduce((sum, { bound }) => sum + bound, 0)),
    pairs: all.reduce((sum, { switchSet }) => sum + (switchSet?.length ?? all.length), 0),
  };
}

/** The trees with one more split that adds at most `room` leaves, those that explain the most variance first. */
function rankedSplits(root: TreeNode, reducedSets: readonly ReducedSet[], room: number): TreeNode[] {
  const { sizes } = reducedSets[0];
  const variables = [...new Set(reducedSets.flatMap((reduced) => reduced.variables))].sort((a, b) => a - b);
  const splits = treeLeaves(root).flatMap((leaf) => {
    const share = [...leaf.keys()].reduce((part, variable) => part / sizes[variable], 1);
    return variables
      .filter((variable) => !leaf.has(variable) && sizes[variable] - 1 <= room)
      .map((variable) => ({
        tree: splitLeaf(root, leaf, variable, sizes[variable]),
        gain: Math.fround(
          share * reducedSets.reduce((sum, reduced) => sum + explainedVariance(reduced, leaf, variable), 0),
        ),
      }));
  });
  return splits.sort((a, b) => b.gain - a.gain).map(({ tree }) => tree);
}

/** How far the means over the new leaves move the vectors against each other. */
function explainedVariance(reduced: ReducedSet, leaf: ReadonlyMap<number, number>, variable: number): number {
  if (!reduced.variables.includes(variable)) return 0;
  const whole = blockShares(reduced, leaf);
  let variance = 0;
  for (let value = 0; value < reduced.sizes[variable]; value++) {
    const part = blockShares(reduced, new Map([...leaf, [variable, value]]));
    const shifts = reduced.vectors.map((values) => dot(part, values) - dot(whole, values));
    const mean = sum(shifts) / shifts.length;
    variance += shifts.reduce((sum, shift) => sum + (shift - mean) ** 2, 0) / reduced.sizes[variable];
  }
  return variance;
}

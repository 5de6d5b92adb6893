// Switching under a linear approximation S, where S(b)·α = b·Sᵀα makes the LP exact. Such a map sends all beliefs into
// a subspace on which two vectors can be equal everywhere, so a tie at S(b) counts as a switch.

import type { DensityTree, LinearMap, TreeNode } from '../../model/approximation.ts';
import { assignIndex, groupNumbering } from '../../model/flat-numbering.ts';
import { emptyAssignment, type Model } from '../../model/model.ts';
import { currentSlot, slotVariable } from '../../model/slot.ts';
import { lookUp } from '../../model/table.ts';
import { difference, dot, largestExcess } from '../../model/vector-math.ts';
import { treeLeaves, treeVariables } from '../../schemes/density-tree.ts';
import type { Engine } from '../../solve/engine.ts';
import { isExpired, withinTime } from '../../support/deadline.ts';
import { isResolved, pairTolerance, type ReducedSet } from './reduced-set.ts';
import type { PairTest, Verdict } from './switch-oracle.ts';

/** Each vector's value in each cell of states: as it is, and as the approximation makes it seem. */
interface LinearView {
  readonly actual: readonly Float64Array[];
  readonly apparent: readonly Float64Array[];
}

/** A tree that splits on visible variables has one view for each of their joint values. */
export function linearViews(model: Model, reduced: ReducedSet, approximation: DensityTree | LinearMap): LinearView[] {
  if (approximation.kind === 'linear') return [matrixView(model, reduced, approximation)];
  return hiddenTrees(model, approximation.root).map((root) => treeView(reduced, root));
}

export function linearPairTest(reduced: ReducedSet, views: readonly LinearView[], engine: Engine): PairTest {
  const verdictIn = ({ actual, apparent }: LinearView, from: number, to: number): Verdict => {
    if (!isResolved(reduced, from, to)) return 'unsure';
    const tolerance = pairTolerance(reduced, from, to);
    const gap = difference(actual[from], actual[to]);
    if (largestExcess(gap, difference(apparent[from], apparent[to])) <= tolerance / 2) return 'stays';
    if (isExpired(engine.deadline)) return 'unsure';
    const margins = actual.filter((_, other) => other !== from).map((other) => difference(actual[from], other));
    // The slack admits ties that rounding would break, and is too small to admit a pair that S keeps apart.
    const floors = apparent
      .filter((_, other) => other !== to)
      .map((other) => difference(apparent[to], other).map((lead) => lead + tolerance / 2));
    const solution = withinTime(engine.deadline, () =>
      engine.lp.maximizeMargin({ margins, floors }, tolerance, engine.deadline),
    );
    if (solution === null) return 'unsure';
    return solution.lower > tolerance ? 'switches' : solution.upper <= tolerance ? 'stays' : 'unsure';
  };
  return (from, to) => {
    const verdicts = views.map((view) => verdictIn(view, from, to));
    return verdicts.includes('switches') ? 'switches' : verdicts.includes('unsure') ? 'unsure' : 'stays';
  };
}

function hiddenTrees(model: Model, root: TreeNode): TreeNode[] {
  const visible = treeVariables(root).find((variable) => model.states[variable].visible);
  if (visible === undefined) return [root];
  const given = (node: TreeNode, value: number): TreeNode => {
    if (node === null) return null;
    if (node.variable === visible) return given(node.children[value], value);
    return { variable: node.variable, children: node.children.map((child) => given(child, value)) };
  };
  const trees = model.states[visible].values.map((_, value) => given(root, value));
  return [...new Map(trees.map((tree) => [JSON.stringify(tree), tree])).values()].flatMap((tree) =>
    hiddenTrees(model, tree),
  );
}

/** A cell is a block within a leaf. All cells of a leaf seem worth the mean over the leaf's states. */
function treeView(reduced: ReducedSet, root: TreeNode): LinearView {
  const leaves = treeLeaves(root).map((tests) => blockShares(reduced, tests));
  const cells = leaves.flatMap((shares, leaf) =>
    [...shares.keys()].filter((block) => shares[block] > 0).map((block) => ({ leaf, block })),
  );
  return {
    actual: reduced.vectors.map((values) => Float64Array.from(cells, ({ block }) => values[block])),
    apparent: reduced.vectors.map((values) => {
      const means = leaves.map((shares) => dot(shares, values));
      return Float64Array.from(cells, ({ leaf }) => means[leaf]);
    }),
  };
}

/** By block, its share of the states in which some variables have given values. */
export function blockShares({ partition }: ReducedSet, given: ReadonlyMap<number, number>): Float64Array {
  const shares = new Float64Array(partition.leaves.length);
  const reaching = new Float64Array(partition.nodes.length);
  const send = (ref: number, share: number): void => {
    // A share never underflows to nothing, or its block would be taken for empty.
    if (ref < 0) shares[partition.leaves[~ref]] += Math.max(share, Number.MIN_VALUE);
    else reaching[ref] += Math.max(share, Number.MIN_VALUE);
  };
  send(partition.root, 1);
  for (let node = partition.nodes.length - 1; node >= 0; node--) {
    if (reaching[node] === 0) continue;
    const { slot, children } = partition.nodes[node];
    const value = given.get(slotVariable(slot));
    for (const child of value === undefined ? children : [children[value]]) {
      send(child, value === undefined ? reaching[node] / children.length : reaching[node]);
    }
  }
  return shares;
}

function matrixView(model: Model, { partition, vectors }: ReducedSet, { matrix }: LinearMap): LinearView {
  const hidden = groupNumbering(model, 'hidden');
  const assignment = emptyAssignment(model);
  const blocks = matrix.map((_, state) => {
    assignIndex(hidden, state, assignment, currentSlot);
    return lookUp(partition, assignment);
  });
  const actual = vectors.map((values) => Float64Array.from(blocks, (block) => values[block]));
  return { actual, apparent: actual.map((values) => Float64Array.from(matrix, (row) => dot(row, values))) };
}

import type { TreeNode } from '../model/approximation.ts';

/** For each leaf, from left to right, the value of each variable on the way to it. */
export function treeLeaves(root: TreeNode): Map<number, number>[] {
  if (root === null) return [new Map()];
  return root.children.flatMap((child, value) =>
    treeLeaves(child).map((tests) => new Map([[root.variable, value], ...tests])),
  );
}

export function treeVariables(root: TreeNode): number[] {
  return root === null ? [] : [...new Set([root.variable, ...root.children.flatMap(treeVariables)])];
}

/** The tree with one more split, at the leaf that the values lead to. */
export function splitLeaf(root: TreeNode, leaf: ReadonlyMap<number, number>, variable: number, size: number): TreeNode {
  if (root === null) return { variable, children: Array.from({ length: size }, () => null) };
  const value = leaf.get(root.variable)!;
  return { ...root, children: root.children.with(value, splitLeaf(root.children[value], leaf, variable, size)) };
}

import type { Slot } from './slot.ts';
import type { Table, TableNode, TableRef } from './table.ts';

export interface Test {
  readonly slot: Slot;
  readonly value: number;
}

/**
 * The part of a table below `root`, with new leaves, reduced again. Nodes and leaves are numbered in the order in
 * which a walk meets them, so equal functions under one slot order give equal tables. `isLeaf` cuts the walk short.
 */
export function rebuiltTable<Leaf>(
  table: Table<unknown>,
  root: TableRef,
  leafFor: (ref: TableRef) => Leaf,
  isLeaf: (node: TableNode) => boolean = () => false,
): Table<Leaf> {
  const nodes: TableNode[] = [];
  const leafRefs = new Map<Leaf, TableRef>();
  const nodeRefs = new Map<string, TableRef>();
  const visited = new Map<TableRef, TableRef>();

  const build = (ref: TableRef): TableRef => {
    if (ref < 0 || isLeaf(table.nodes[ref])) {
      const leaf = leafFor(ref);
      if (!leafRefs.has(leaf)) leafRefs.set(leaf, ~leafRefs.size);
      return leafRefs.get(leaf)!;
    }
    const { slot } = table.nodes[ref];
    const children = table.nodes[ref].children.map(visit);
    if (children.every((child) => child === children[0])) return children[0];
    const key = `${slot}:${children.join()}`;
    if (!nodeRefs.has(key)) nodeRefs.set(key, nodes.push({ slot, children }) - 1);
    return nodeRefs.get(key)!;
  };
  const visit = (ref: TableRef): TableRef => {
    if (!visited.has(ref)) visited.set(ref, build(ref));
    return visited.get(ref)!;
  };
  return { root: visit(root), nodes, leaves: [...leafRefs.keys()] };
}

/** Like `mapLeaves`, but leaves that become equal are joined, and tests that no longer matter go. */
export function relabelled<From, To>(table: Table<From>, convert: (leaf: From) => To): Table<To> {
  return rebuiltTable(table, table.root, (ref) => convert(table.leaves[~ref]));
}

/** The same diagram, with each leaf replaced by its index. */
export function numbered(table: Table<unknown>): Table<number> {
  return { ...table, leaves: table.leaves.map((_, index) => index) };
}

/** Gives, for the index of a leaf, the tests along one path to it. */
export function pathFinder(table: Table<unknown>): (leaf: number) => Test[] {
  const arrivals: Arrivals = new Map();
  table.nodes.forEach((_, from) => arriveFrom(table, from, arrivals));
  return (leaf) => pathTo(table, leaf, arrivals);
}

/** For a message, which should name no more conditions than it must. */
export function shortestPathFinder(table: Table<unknown>): (leaf: number) => Test[] {
  const arrivals: Arrivals = new Map();
  if (table.root >= 0) arriveFrom(table, table.root, arrivals);
  // An iterator also meets what is added on the way, so this goes breadth first.
  for (const from of arrivals.keys()) if (from >= 0) arriveFrom(table, from, arrivals);
  return (leaf) => pathTo(table, leaf, arrivals);
}

/** For each node and leaf, the first edge that was found to lead to it. */
type Arrivals = Map<TableRef, { readonly from: number; readonly value: number }>;

function arriveFrom({ nodes }: Table<unknown>, from: number, arrivals: Arrivals): void {
  nodes[from].children.forEach((child, value) => {
    if (!arrivals.has(child)) arrivals.set(child, { from, value });
  });
}

function pathTo({ nodes }: Table<unknown>, leaf: number, arrivals: Arrivals): Test[] {
  const path: Test[] = [];
  for (let step = arrivals.get(~leaf); step !== undefined; step = arrivals.get(step.from)) {
    path.push({ slot: nodes[step.from].slot, value: step.value });
  }
  return path.reverse();
}

import type { Slot } from './slot.ts';

/** An index into a table's `nodes`, or `~i` for its i-th leaf. */
export type TableRef = number;

export interface TableNode {
  readonly slot: Slot;
  /** One for each value of the slot. */
  readonly children: readonly TableRef[];
}

/**
 * A function of some slots, as a decision diagram in plain data. Children come before their parents in `nodes`,
 * everything is reachable from the root, and no path tests a slot twice. Paths need not agree on an order.
 */
export interface Table<Leaf> {
  readonly root: TableRef;
  readonly nodes: readonly TableNode[];
  readonly leaves: readonly Leaf[];
}

/** Value indices by slot. */
export type Assignment = ArrayLike<number>;

export function constantTable<Leaf>(leaf: Leaf): Table<Leaf> {
  return { root: ~0, nodes: [], leaves: [leaf] };
}

export function lookUp<Leaf>(table: Table<Leaf>, assignment: Assignment): Leaf {
  let ref = table.root;
  while (ref >= 0) {
    const node = table.nodes[ref];
    ref = node.children[assignment[node.slot]];
  }
  return table.leaves[~ref];
}

/** The slots that the table tests, ascending. */
export function slotsOf(table: Table<unknown>): Slot[] {
  const slots = new Set<Slot>();
  for (const node of table.nodes) slots.add(node.slot);
  return [...slots].sort((a, b) => a - b);
}

export function edgeCount({ nodes }: Table<unknown>): number {
  return nodes.reduce((edges, { children }) => edges + children.length, 0);
}

export function mapLeaves<From, To>(table: Table<From>, convert: (leaf: From) => To): Table<To> {
  return { root: table.root, nodes: table.nodes, leaves: table.leaves.map((leaf) => convert(leaf)) };
}

export function mapSlots<Leaf>(table: Table<Leaf>, rename: (slot: Slot) => Slot): Table<Leaf> {
  return { ...table, nodes: table.nodes.map(({ slot, children }) => ({ slot: rename(slot), children })) };
}

/**
 * Builds a reduced table by listing every joint value of the slots, the last slot fastest. `leafAt` gets the value
 * indices in the order of `slots`, and their position in that listing. Leaves with the same key are shared.
 */
export function tabulate<Leaf>(
  slots: readonly Slot[],
  sizes: readonly number[],
  leafAt: (values: readonly number[], position: number) => Leaf,
  keyOf: (leaf: Leaf) => unknown = (leaf) => leaf,
): Table<Leaf> {
  const nodes: TableNode[] = [];
  const leaves: Leaf[] = [];
  const leafRefs = new Map<unknown, TableRef>();
  const nodeRefs = new Map<string, TableRef>();
  const values = slots.map(() => 0);
  let position = 0;

  const build = (depth: number): TableRef => {
    if (depth === slots.length) {
      const leaf = leafAt(values, position++);
      const key = keyOf(leaf);
      if (!leafRefs.has(key)) leafRefs.set(key, ~(leaves.push(leaf) - 1));
      return leafRefs.get(key)!;
    }
    const children: TableRef[] = [];
    for (values[depth] = 0; values[depth] < sizes[depth]; values[depth]++) children.push(build(depth + 1));
    if (children.every((child) => child === children[0])) return children[0];
    const key = `${depth}:${children.join()}`;
    if (!nodeRefs.has(key)) nodeRefs.set(key, nodes.push({ slot: slots[depth], children }) - 1);
    return nodeRefs.get(key)!;
  };
  return { root: build(0), nodes, leaves };
}

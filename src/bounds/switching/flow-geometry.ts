// Beliefs as flows through the partition's diagram, for sets that depend on too many variables to list. Each node
// also remembers the values that an unfinished marginal still needs, so every constraint is a sum of edge flows and
// the LP is exactly the one over states. It stops working where the diagram, times that memory, is wide.

import { DiagramStore } from '../../model/diagram-store.ts';
import type { Equation } from '../../lp/lp-engine.ts';
import type { Marginal } from '../../model/approximation.ts';
import { currentSlot, slotVariable } from '../../model/slot.ts';
import type { Table, TableRef } from '../../model/table.ts';
import { type Atom, constraintRows, constraintsOf, type SchemeGeometry } from './marginal-rows.ts';
import type { ReducedSet } from './reduced-set.ts';

/** Each node is an equation for b and one for b', and the LP's basis is dense in those. */
const MAX_NODES = 600;
const NEGLIGIBLE_FLOW = 1e-12;

interface FlowNode {
  readonly ref: TableRef;
  readonly memory: ReadonlyMap<number, number>;
  readonly incoming: number[];
  readonly outgoing: number[];
}

interface FlowEdge {
  readonly variable: number;
  /** Its variable's value, and what its source remembers. */
  readonly values: ReadonlyMap<number, number>;
  /** Null on the last level. */
  readonly target: FlowNode | null;
  readonly block: number;
}

/** Null if the graph would be too large. */
export function flowGeometry(reduced: ReducedSet, marginals: readonly Marginal[]): SchemeGeometry | null {
  const graph = reduced.partition.nodes.length > MAX_NODES ? null : flowGraph(reduced, marginals);
  if (graph === null) return null;
  const { nodes, edges } = graph;
  const balance = nodes.map(({ incoming, outgoing }, at): Equation => ({
    columns: [...incoming, ...outgoing],
    coefficients: [...incoming.map(() => -1), ...outgoing.map(() => 1)],
    equals: at === 0 ? 1 : 0,
  }));
  const shared = constraintsOf(marginals, reduced.variables).flatMap((constraint) => {
    const last = reduced.variables.findLast((variable) => constraint.includes(variable));
    const columns = [...edges.keys()].filter((column) => edges[column].variable === last);
    return constraintRows(constraint, reduced.sizes, columns, (column, variable) =>
      edges[column].values.get(variable)!,
    );
  });
  const blocks = Int32Array.from(edges, (edge) => edge.block);
  return { blocks, balance, shared, atomsOf: (solution) => pathsOf(nodes[0], edges, solution.slice()) };
}

export function storeFor({ variables, sizes }: ReducedSet, maxWork?: number): DiagramStore {
  return new DiagramStore({ sizeOf: (slot) => sizes[slotVariable(slot)], order: variables.map(currentSlot), maxWork });
}

function orderedPartition(reduced: ReducedSet): Table<number> {
  const store = storeFor(reduced);
  return store.toTable(store.fromTable(reduced.partition, (block) => store.constant(block)));
}

function flowGraph(
  reduced: ReducedSet,
  marginals: readonly Marginal[],
): { nodes: FlowNode[]; edges: FlowEdge[] } | null {
  const table = orderedPartition(reduced);
  const edges: FlowEdge[] = [];
  const nodes: FlowNode[] = [{ ref: table.root, memory: new Map(), incoming: [], outgoing: [] }];
  const ahead = new Set(reduced.variables);
  let layer = [...nodes];
  for (const variable of reduced.variables) {
    ahead.delete(variable);
    const remembered = new Set(marginals.filter((marginal) => marginal.some((other) => ahead.has(other))).flat());
    const nextLayer = new Map<string, FlowNode>();
    const nodeFor = (ref: TableRef, values: ReadonlyMap<number, number>): FlowNode => {
      const memory = [...values].filter(([known]) => remembered.has(known));
      const key = `${ref}:${memory.join()}`;
      if (!nextLayer.has(key)) nextLayer.set(key, { ref, memory: new Map(memory), incoming: [], outgoing: [] });
      return nextLayer.get(key)!;
    };
    for (const source of layer) {
      const isTested = source.ref >= 0 && table.nodes[source.ref].slot === currentSlot(variable);
      for (let value = 0; value < reduced.sizes[variable]; value++) {
        const ref = isTested ? table.nodes[source.ref].children[value] : source.ref;
        const values = new Map([...source.memory, [variable, value]]);
        const target = ahead.size === 0 ? null : nodeFor(ref, values);
        source.outgoing.push(edges.length);
        target?.incoming.push(edges.length);
        edges.push({ variable, values, target, block: target === null ? table.leaves[~ref] : -1 });
      }
      if (nodes.length + nextLayer.size > MAX_NODES) return null;
    }
    layer = [...nextLayer.values()];
    nodes.push(...layer);
  }
  return { nodes, edges };
}

/** Peels off the widest path again and again. Each empties an edge, so there are no more paths than edges. */
function pathsOf(root: FlowNode, edges: readonly FlowEdge[], flows: Float64Array): Atom[] {
  const atoms: Atom[] = [];
  for (;;) {
    const path: number[] = [];
    for (let node: FlowNode | null = root; node !== null; node = edges[path.at(-1)!].target) {
      path.push(node.outgoing.reduce((widest, edge) => (flows[edge] > flows[widest] ? edge : widest)));
    }
    const mass = Math.min(...path.map((edge) => flows[edge]));
    if (mass <= NEGLIGIBLE_FLOW) return atoms;
    for (const edge of path) flows[edge] -= mass;
    const values = new Map(path.map((edge) => [edges[edge].variable, edges[edge].values.get(edges[edge].variable)!]));
    atoms.push({ mass, valueOf: (variable) => values.get(variable)! });
  }
}

// Variable elimination, on shapes alone. It takes the node that leaves the smallest factor first. The cost is
// exponential in the largest clique that this order makes.

import { TooLargeError } from '../../support/errors.ts';
import { cellCount, type FactorShape, type Node } from './factor.ts';

/** The product of two operands, summed down to `scope`. The left one is dense. */
interface Contraction {
  readonly left: number;
  readonly right: number;
  readonly scope: readonly Node[];
}

/** The operand that is the number 1. The factors follow it, and then the result of each contraction. */
const UNIT = 0;

export interface Elimination {
  readonly operands: readonly FactorShape[];
  /** The last one gives the marginal of the kept nodes, in their order. */
  readonly contractions: readonly Contraction[];
}

export function eliminate(
  factors: readonly FactorShape[],
  sizes: readonly number[],
  kept: readonly Node[],
): Elimination {
  const operands: FactorShape[] = [{ scope: [], entries: null }, ...factors];
  const contractions: Contraction[] = [];
  const live = new Set(factors.map((_, index) => index + 1));
  const holders = new Map<Node, Set<number>>();
  const hold = (operand: number): void => {
    for (const node of operands[operand].scope)
      holders.set(node, (holders.get(node) ?? new Set<number>()).add(operand));
  };
  live.forEach(hold);

  const contract = (left: number, right: number, order?: readonly Node[]): number => {
    for (const operand of [left, right]) {
      live.delete(operand);
      for (const node of operands[operand].scope) holders.get(node)!.delete(operand);
    }
    const clique = cliqueOf(operands[left], operands[right]);
    const scope = order ?? clique.filter((node) => holders.get(node)!.size > 0 || kept.includes(node));
    contractions.push({ left, right, scope });
    const result = operands.push({ scope, entries: null }) - 1;
    live.add(result);
    hold(result);
    return result;
  };
  const cells = (operand: number): number => cellCount(operands[operand].scope, sizes);
  const isSparse = (operand: number): boolean => operands[operand].entries !== null;
  const multiply = (bucket: Iterable<number>, order?: readonly Node[]): void => {
    const queue = [...bucket].sort((a, b) => Number(isSparse(a)) - Number(isSparse(b)) || cells(a) - cells(b));
    let product = queue.length === 1 || isSparse(queue[0]) ? UNIT : queue.shift()!;
    queue.forEach((next, at) => {
      const last = at === queue.length - 1 ? order : undefined;
      const swap = !isSparse(next) && cells(next) > cells(product);
      product = swap ? contract(next, product, last) : contract(product, next, last);
    });
  };

  for (const node of eliminationOrder(factors, sizes, kept)) {
    if (holders.get(node)!.size > 0) multiply(holders.get(node)!);
  }
  const root = operands.length - 1;
  if (live.size > 1 || contractions.length === 0) multiply(live, kept);
  else {
    contractions.push({ ...contractions.pop()!, scope: kept });
    operands[root] = { scope: kept, entries: null };
  }
  return { operands, contractions };
}

export function cliqueOf(left: FactorShape, right: FactorShape): Node[] {
  return [...right.scope, ...left.scope.filter((node) => !right.scope.includes(node))];
}

interface Vertex {
  readonly node: Node;
  readonly neighbours: Set<Vertex>;
  readonly bits: number;
  /** The sum of the neighbours' bits. */
  weight: number;
}

/** Sizes count in whole parts of a bit, so that sums are exact and ties do not depend on rounding. */
const PARTS_OF_A_BIT = 1024;
/** Ordering stops at cliques this large, which could never be stored and are slow even to list. */
const MAX_CLIQUE_BITS = 64;

function eliminationOrder(factors: readonly FactorShape[], sizes: readonly number[], kept: readonly Node[]): Node[] {
  const vertices = new Map<Node, Vertex>();
  for (const { scope } of factors) {
    for (const node of scope) {
      const bits = Math.round(PARTS_OF_A_BIT * Math.log2(sizes[node]));
      if (!vertices.has(node)) vertices.set(node, { node, neighbours: new Set(), bits, weight: 0 });
    }
    connect(scope.map((node) => vertices.get(node)!));
  }
  const left = [...vertices.values()].filter(({ node }) => !kept.includes(node));
  const order: Node[] = [];
  while (left.length > 0) {
    let best = 0;
    for (let at = 1; at < left.length; at++) if (left[at].weight < left[best].weight) best = at;
    const [vertex] = left.splice(best, 1);
    if (vertex.weight > MAX_CLIQUE_BITS * PARTS_OF_A_BIT) {
      throw new TooLargeError(
        `Tracking this belief takes a table of more than 2^${MAX_CLIQUE_BITS} numbers. Use particles.`,
      );
    }
    order.push(vertex.node);
    for (const neighbour of vertex.neighbours) {
      neighbour.neighbours.delete(vertex);
      neighbour.weight -= vertex.bits;
    }
    connect([...vertex.neighbours]);
  }
  return order;
}

function connect(clique: readonly Vertex[]): void {
  for (const vertex of clique) {
    for (const other of clique) {
      if (other === vertex || vertex.neighbours.has(other)) continue;
      vertex.neighbours.add(other);
      vertex.weight += other.bits;
    }
  }
}

// An order of the state variables in which decision diagrams stay small. A diagram's width at a level grows with the
// variables above it that still matter below it, so of a few candidate orders the one with the fewest of those wins.

import { oncePer } from '../support/memo.ts';
import type { Model } from './model.ts';
import { currentSlot, nextSlot, observationSlot, type Slot, slotKind, slotVariable } from './slot.ts';
import type { Table } from './table.ts';
import { indexOfLeast } from './vector-math.ts';

type Graph = readonly Set<number>[];

/** However few the variables are, one with no more neighbours than a cell of a grid is no hub. */
const MOST_NEIGHBOURS_IN_GRID = 4;

/** Visible variables come first, so that a partition splits into one part for each set of vectors. */
export const variableOrder = oncePer((model: Model): number[] => {
  const graph = interactionGraph(model);
  const candidates = [[...graph.keys()], traversal(graph, 'breadth'), traversal(graph, 'depth')];
  const best = candidates[indexOfLeast(candidates.map((order) => separationCost(graph, order)))];
  const isVisible = (variable: number): boolean => model.states[variable].visible;
  return [...best.filter(isVisible), ...best.filter((variable) => !isVisible(variable))];
});

/** A variable's two slots are neighbours, so that renaming one to the other keeps a diagram's shape. */
export function slotOrder(model: Model): Slot[] {
  return [
    ...variableOrder(model).flatMap((variable) => [currentSlot(variable), nextSlot(variable)]),
    ...model.observations.map((_, variable) => observationSlot(variable)),
  ];
}

/** Joins variables that a table tests one after the other, and each variable with its parents. */
function interactionGraph(model: Model): Graph {
  const graph = model.states.map(() => new Set<number>());
  const seen = new Set<Table<unknown>>();
  const join = (a: Slot, b: Slot): void => {
    if (slotKind(a) === 'observation' || slotKind(b) === 'observation') return;
    graph[slotVariable(a)].add(slotVariable(b));
    graph[slotVariable(b)].add(slotVariable(a));
  };
  const add = (table: Table<unknown> | null, child: number | null): void => {
    if (table === null || seen.has(table)) return;
    seen.add(table);
    for (const { slot, children } of table.nodes) {
      if (child !== null) join(slot, currentSlot(child));
      for (const below of children) if (below >= 0) join(slot, table.nodes[below].slot);
    }
  };
  for (const action of model.actions) {
    for (const table of [...action.rewards, ...action.sensors]) add(table, null);
    action.transitions.forEach(add);
  }
  model.initial.forEach(add);
  return graph;
}

/** Starts each component at a variable of least degree, which tends to lie at an end of it. */
function traversal(graph: Graph, first: 'breadth' | 'depth'): number[] {
  const byDegree = (a: number, b: number): number => graph[a].size - graph[b].size || a - b;
  // A variable that touches most others, such as a common cause, would make them all neighbours.
  const isHub = (variable: number): boolean =>
    graph[variable].size > Math.max(MOST_NEIGHBOURS_IN_GRID, graph.length / 2);
  const order = new Set([...graph.keys()].filter(isHub));
  for (const start of [...graph.keys()].sort(byDegree)) {
    const pending = [start];
    for (let head = 0; head < pending.length;) {
      const variable = first === 'breadth' ? pending[head++] : pending.pop()!;
      if (order.has(variable)) continue;
      order.add(variable);
      const neighbours = [...graph[variable]].filter((other) => !order.has(other)).sort(byDegree);
      pending.push(...(first === 'breadth' ? neighbours : neighbours.reverse()));
    }
  }
  return [...order];
}

/** The logarithm of Σ over levels of 2^(variables above the level with a neighbour below it). */
function separationCost(graph: Graph, order: readonly number[]): number {
  const positions = new Int32Array(order.length);
  order.forEach((variable, position) => (positions[variable] = position));
  const change = new Int32Array(order.length);
  order.forEach((variable, position) => {
    change[position]++;
    change[[...graph[variable]].reduce((last, other) => Math.max(last, positions[other]), position)]--;
  });
  let open = 0;
  const widths = Array.from(change, (step) => (open += step));
  const widest = widths.reduce((most, width) => Math.max(most, width), 0);
  return widest + Math.log2(widths.reduce((sum, width) => sum + 2 ** (width - widest), 0));
}

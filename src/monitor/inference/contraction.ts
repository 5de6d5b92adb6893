// The inner loops. All dense operands lie in one array, and every offset is worked out once, when a plan is made.

import { cellCount, type FactorShape, type Node, type SparseCells } from './factor.ts';

/** For each joint value of some nodes: what it adds to the offset in the left operand, and in the result. */
export interface Offsets {
  readonly from: readonly number[];
  readonly to: readonly number[];
}

interface Axis {
  readonly size: number;
  readonly from: number;
  readonly to: number;
}

export interface Loops {
  /** The nodes of the right operand. */
  readonly axes: readonly Axis[];
  /** By cell of a dense right operand. A sparse one has its own, in `byEntries`. */
  readonly cells: Offsets | null;
  readonly byEntries: WeakMap<SparseCells, Offsets> | null;
  /** The other nodes of the left operand, split in two so that the lists stay short. */
  readonly outer: Offsets;
  readonly inner: Offsets;
}

/** Where the operands start. */
export interface Places {
  readonly left: number;
  readonly right: number;
  readonly result: number;
}

/** The innermost loop covers at most this many cells, unless one node alone has more. */
const INNER_CELLS = 512;
const ORIGIN: Offsets = { from: [0], to: [0] };

export function loopsFor(
  left: FactorShape,
  right: FactorShape,
  result: readonly Node[],
  sizes: readonly number[],
): Loops {
  const stride = (scope: readonly Node[], node: Node): number =>
    scope.includes(node) ? cellCount(scope.slice(scope.indexOf(node) + 1), sizes) : 0;
  const axis = (node: Node): Axis => ({ size: sizes[node], from: stride(left.scope, node), to: stride(result, node) });
  const rest = left.scope.filter((node) => !right.scope.includes(node));
  let split = 0;
  while (split < rest.length - 1 && cellCount(rest.slice(split), sizes) > INNER_CELLS) split++;
  const axes = right.scope.map(axis);
  return {
    axes,
    cells: right.entries === null ? allOffsets(axes) : null,
    byEntries: right.entries === null ? null : new WeakMap(),
    outer: allOffsets(rest.slice(0, split).map(axis)),
    inner: allOffsets(rest.slice(split).map(axis)),
  };
}

function allOffsets(axes: readonly Axis[]): Offsets {
  if (axes.length === 0) return ORIGIN;
  const count = axes.reduce((product, { size }) => product * size, 1);
  return offsetsAt(axes, count, (entry) => entry);
}

function offsetsAt(axes: readonly Axis[], count: number, cellAt: (entry: number) => number): Offsets {
  const from: number[] = [];
  const to: number[] = [];
  for (let entry = 0; entry < count; entry++) {
    let [cell, inLeft, inResult] = [cellAt(entry), 0, 0];
    for (let at = axes.length - 1; at >= 0; at--) {
      const value = cell % axes[at].size;
      cell = (cell - value) / axes[at].size;
      inLeft += value * axes[at].from;
      inResult += value * axes[at].to;
    }
    // Whole numbers that came from a division are stored as doubles unless they are converted.
    from.push(inLeft | 0);
    to.push(inResult | 0);
  }
  return { from, to };
}

/** By cell of a dense right operand, or by entry of a sparse one. */
export function entryOffsets(loops: Loops, sparse: SparseCells | null): Offsets {
  if (sparse === null) return loops.cells!;
  let offsets = loops.byEntries!.get(sparse);
  if (offsets === undefined) {
    offsets = offsetsAt(loops.axes, sparse.cells.length, (entry) => sparse.cells[entry]);
    loops.byEntries!.set(sparse, offsets);
  }
  return offsets;
}

/** Adds the product of the operands to the result. `sparse` is the right operand, unless that is dense. */
export function contract(memory: Float64Array, loops: Loops, places: Places, sparse: SparseCells | null): void {
  const { from, to } = entryOffsets(loops, sparse);
  const { outer, inner } = loops;
  const [innerFrom, innerTo] = [inner.from, inner.to];
  for (let row = 0; row < outer.from.length; row++) {
    const left = places.left + outer.from[row];
    const result = places.result + outer.to[row];
    for (let entry = 0; entry < from.length; entry++) {
      const factor = sparse === null ? memory[places.right + entry] : sparse.values[entry];
      if (factor === 0) continue;
      const source = left + from[entry];
      const target = result + to[entry];
      for (let at = 0; at < innerFrom.length; at++)
        memory[target + innerTo[at]] += factor * memory[source + innerFrom[at]];
    }
  }
}

/** From the result's derivatives to those of the dense operands. Derivatives lie `shift` places after their values. */
export function differentiate(
  memory: Float64Array,
  loops: Loops,
  places: Places,
  sparse: SparseCells | null,
  shift: number,
): void {
  const { from, to } = entryOffsets(loops, sparse);
  const { outer, inner } = loops;
  const [innerFrom, innerTo] = [inner.from, inner.to];
  for (let row = 0; row < outer.from.length; row++) {
    const left = places.left + outer.from[row];
    const result = places.result + outer.to[row] + shift;
    for (let entry = 0; entry < from.length; entry++) {
      const factor = sparse === null ? memory[places.right + entry] : sparse.values[entry];
      const source = left + from[entry];
      const target = result + to[entry];
      let sum = 0;
      for (let at = 0; at < innerFrom.length; at++) {
        const derivative = memory[target + innerTo[at]];
        sum += derivative * memory[source + innerFrom[at]];
        memory[source + innerFrom[at] + shift] += derivative * factor;
      }
      if (sparse === null) memory[places.right + entry + shift] += sum;
    }
  }
}

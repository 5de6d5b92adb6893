// A circuit of src/monitor/inference as instructions. Its backward pass becomes more products of the same kind: the
// derivative by one operand is the result's derivative times the other operand.

import type { Circuit, Region } from '../../monitor/inference/circuit.ts';
import { entryOffsets, type Offsets } from '../../monitor/inference/contraction.ts';
import { type Cells, numberLookup } from './factors.ts';
import type { Instruction, Tables } from './tables.ts';

/** Up to this many products are listed one by one. More are split into two nested loops. */
const FLAT_PRODUCTS = 256;

/** Offsets into the target, the left operand and the right one. */
export type Triple = readonly [number, number, number];

/** Where a factor's numbers already are in memory, or how to load them. */
export type FactorNumbers = number | Cells;

interface CircuitCode {
  readonly instructions: readonly Instruction[];
  /** The marginals, not yet rescaled to sum to 1. */
  readonly answers: readonly Region[];
  /** The end of the memory that it uses. */
  readonly end: number;
}

/** It works in the memory from `base` on. */
export function circuitCode(
  tables: Tables,
  { inputs, steps, probes, size }: Circuit,
  numbersOf: (factor: number) => FactorNumbers,
  base: number,
): CircuitCode {
  const instructions: Instruction[] = [];
  const [derivatives, one] = [base + size, tables.number(1)];
  // The circuit's first number is 1, for products of a single factor.
  if (steps.some(({ places }) => places.left === 0 || places.right === 0))
    instructions.push(tables.instruction('FILL', base, 1, one));
  inputs.forEach(({ start, length }, factor) => {
    if (length > 0) instructions.push(denseFactor(tables, numbersOf(factor), { start: base + start, length }));
  });
  if (probes.length > 0) {
    const length = probes.reduce((sum, probe) => sum + probe.length, 0);
    instructions.push(tables.instruction('FILL', base + probes[0].start, length, one));
  }

  let end = probes.length > 0 ? derivatives + size : derivatives;
  /** By start, the lengths of the operands that depend on a probe. No others need a derivative. */
  const probed = new Map(probes.map(({ start, length }) => [start, length]));
  const backward: Instruction[] = [];
  for (const { loops, places, sparseFactor, result } of steps) {
    let [right, entries] = [base + places.right, loops.cells];
    if (sparseFactor !== null) {
      const cells = numbersOf(sparseFactor) as Cells;
      [right, entries] = [end, entryOffsets(loops, { cells: [...cells.keys()], values: [] })];
      instructions.push(tables.load(right, [...cells.values()]));
      end += cells.size;
    }
    const axes = [triplesOf(loops.outer, 0), triplesOf(entries!, 1), triplesOf(loops.inner, 0)];
    const [left, byResult] = [base + places.left, derivatives + result.start];
    instructions.push(product(tables, { start: base + result.start, length: result.length }, left, right, axes));

    const byOperand = (start: number, other: number, permute: (triple: Triple) => Triple): void => {
      const target = { start: derivatives + start, length: probed.get(start)! };
      backward.push(
        product(
          tables,
          target,
          byResult,
          other,
          axes.map((axis) => axis.map(permute)),
        ),
      );
      probed.set(result.start, result.length);
    };
    if (probed.has(places.left)) byOperand(places.left, right, ([to, from, entry]) => [from, to, entry]);
    if (sparseFactor === null && probed.has(places.right))
      byOperand(places.right, left, ([to, from, entry]) => [entry, to, from]);
  }

  const root = steps.at(-1)!.result;
  if (probes.length === 0) return { instructions, answers: [{ ...root, start: base + root.start }], end };
  return {
    instructions: [
      ...instructions,
      tables.instruction('FILL', derivatives + root.start, 1, one),
      ...backward.reverse(),
    ],
    answers: probes.map(({ start, length }) => ({ start: derivatives + start, length })),
    end,
  };
}

function denseFactor(tables: Tables, numbers: FactorNumbers, { start, length }: Region): Instruction {
  if (typeof numbers === 'number') return tables.instruction('COPY', start, length, numbers);
  const lookups = Array.from({ length }, (_, cell) => numbers.get(cell) ?? numberLookup(tables, 0));
  return tables.load(start, lookups);
}

function triplesOf({ from, to }: Offsets, rightStride: number): Triple[] {
  return from.map((left, at) => [to[at], left, at * rightStride]);
}

/** Adds left × right to the target, at each sum of one triple from every axis. */
export function product(
  tables: Tables,
  { start, length }: Region,
  left: number,
  right: number,
  axes: readonly (readonly Triple[])[],
): Instruction {
  const sorted = axes.toSorted((a, b) => b.length - a.length);
  const isFlat = axes.reduce((count, axis) => count * axis.length, 1) <= FLAT_PRODUCTS;
  const [inner, outer] = isFlat ? [sums(sorted), sums([])] : [sorted[0], sums(sorted.slice(1))];
  return tables.instruction(
    'PRODUCT',
    start,
    length,
    left,
    right,
    tables.list(outer.flat()),
    tables.list(inner.flat()),
  );
}

function sums(axes: readonly (readonly Triple[])[]): readonly Triple[] {
  return axes.reduce(
    (partial, axis) => partial.flatMap((a) => axis.map((b): Triple => [a[0] + b[0], a[1] + b[1], a[2] + b[2]])),
    [[0, 0, 0]],
  );
}

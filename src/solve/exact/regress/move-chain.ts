// An action's transition as a product of sparse matrices. A new matrix starts only after a move that forgets a slot,
// since only there do paths join. With no structure that leaves the one flat matrix.

import type { SparseMatrix } from '../../../model/flat-matrix.ts';
import type { Distribution } from '../../../model/model.ts';
import { lookUp } from '../../../model/table.ts';
import { codeCount, decode, digitsOf, type Grid, type Layer } from './grid.ts';
import type { Move } from './move-plan.ts';
import { MatrixBuilder } from './sparse-matrix.ts';

/** Up to so many codes for each one that is held, columns are found in an array, and beyond that in a map. */
const MAX_SPARSENESS = 64;
const SMALL_ARRAY = 4096;

/** The matrices that take `start` through the moves, and the joint values that they reach. */
export function moveChain(grid: Grid, start: Layer, moves: readonly Move[]): { chain: SparseMatrix[]; end: Layer } {
  const chain: SparseMatrix[] = [];
  let end = start;
  let first = 0;
  moves.forEach(({ forgets }, at) => {
    if (forgets.length === 0 && at + 1 < moves.length) return;
    const { matrix, reached } = advance(grid, end, moves.slice(first, at + 1));
    chain.push(matrix);
    [end, first] = [reached, at + 1];
  });
  return { chain, end };
}

function advance(grid: Grid, layer: Layer, moves: readonly Move[]): { matrix: SparseMatrix; reached: Layer } {
  const { model, assignment } = grid;
  const drawn = moves.map(({ slot }) => slot);
  const slots = [...drawn, ...layer.digits.map(({ slot }) => slot)];
  const digits = digitsOf(
    model,
    slots.filter((slot) => !moves.at(-1)!.forgets.includes(slot)),
  );
  const carried = digits.filter(({ slot }) => !drawn.includes(slot));
  const strides = drawn.map((slot) => digits.find((digit) => digit.slot === slot)?.stride ?? 0);
  // From this move on, none reads a value that was just drawn, so they are multiplied out once for each row.
  const independent = moves.findLastIndex(({ parents }) => parents.some((slot) => drawn.includes(slot))) + 1;
  const product = new Product();
  const columns = new Columns(codeCount(digits), layer.codes.length);
  const matrix = new MatrixBuilder(layer.codes.length);

  const expand = (depth: number, code: number, mass: number): void => {
    if (depth === independent) {
      const { size, codes, masses } = product;
      grid.spend(size);
      const first = matrix.extend(size);
      const { columns: places, entries } = matrix;
      for (let at = 0; at < size; at++) {
        places[first + at] = columns.of(code + codes[at]);
        entries[first + at] = mass * masses[at];
      }
      return;
    }
    const { values, probabilities } = lookUp(moves[depth].conditional, assignment);
    for (let at = 0; at < values.length; at++) {
      assignment[drawn[depth]] = values[at];
      expand(depth + 1, code + values[at] * strides[depth], mass * probabilities[at]);
    }
  };
  for (let row = 0; row < layer.codes.length; row++) {
    decode(layer.codes[row], layer.digits, assignment);
    product.reset();
    for (let depth = independent; depth < moves.length; depth++)
      product.multiply(lookUp(moves[depth].conditional, assignment), strides[depth], grid);
    let code = 0;
    for (const { slot, stride } of carried) code += assignment[slot] * stride;
    expand(0, code, 1);
    matrix.endRow();
  }
  return { matrix: matrix.build(), reached: { digits, codes: columns.codes } };
}

/** The joint distribution of some independent draws. */
class Product {
  size = 1;
  codes = new Float64Array(1);
  masses = new Float64Array(1);

  reset(): void {
    this.size = this.masses[0] = 1;
    this.codes[0] = 0;
  }

  multiply({ values, probabilities }: Distribution, stride: number, grid: Grid): void {
    const { size, codes, masses } = this;
    this.size *= values.length;
    if (this.size > codes.length) {
      grid.spend(this.size - codes.length);
      [this.codes, this.masses] = [new Float64Array(this.size), new Float64Array(this.size)];
    }
    const { codes: newCodes, masses: newMasses } = this;
    // The first value goes last, since it overwrites what the others read.
    for (let value = values.length - 1; value >= 0; value--) {
      const offset = values[value] * stride;
      const probability = probabilities[value];
      for (let at = 0, to = value * size; at < size; at++, to++) {
        newCodes[to] = codes[at] + offset;
        newMasses[to] = masses[at] * probability;
      }
    }
  }
}

/** Numbers codes in the order in which they are first met. */
class Columns {
  readonly codes: number[] = [];
  /** Both hold the column plus 1. */
  private readonly array: Int32Array | null;
  private readonly map = new Map<number, number>();

  constructor(possible: number, rows: number) {
    this.array = possible <= SMALL_ARRAY + MAX_SPARSENESS * rows ? new Int32Array(possible) : null;
  }

  of(code: number): number {
    if (this.array !== null) return (this.array[code] ||= this.codes.push(code)) - 1;
    const known = this.map.get(code);
    if (known === undefined) this.map.set(code, this.codes.push(code));
    return (known ?? this.codes.length) - 1;
  }
}

// An action's transition as a product of sparse matrices. A new matrix starts only after a move that forgets a slot,
// since only there do paths join. With no structure that leaves the one flat matrix.

import type { SparseMatrix } from '../../../model/flat-matrix.ts';
import { codingOf } from '../../../model/flat-numbering.ts';
import { RowExpander } from '../../../model/flat-row.ts';
import type { Conditional } from '../../../model/model.ts';
import { nextSlot, type Slot, slotVariable } from '../../../model/slot.ts';
import { decode, digitsOf, type Grid, type Layer } from './grid.ts';
import type { Move } from '../../move-plan.ts';
import { MatrixBuilder } from '../../sparse-matrix.ts';

/** Up to so many codes for each one that is held, columns are found in an array, and beyond that in a map. */
const MAX_SPARSENESS = 64;
const SMALL_ARRAY = 4096;
/** A longer row is paid for before it is multiplied out. */
const FIRST_ROOM = 1024;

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
  const isKept = (slot: Slot): boolean => !moves.at(-1)!.forgets.includes(slot);
  const drawn = moves.map(({ slot }) => slot);
  const carried = layer.digits.variables.filter(isKept);
  const digits = digitsOf(model, [...drawn.filter(isKept), ...carried]);
  const [kept, forgotten] = [drawn.filter(isKept), drawn.filter((slot) => !isKept(slot))].map((slots) =>
    slots.length === 0 ? [] : codingOf(model.states, slots.map(slotVariable)),
  );
  const wordStrides = kept.map(({ variables }) => digits.strides[nextSlot(variables.at(-1)!)]);
  const width = kept.length + forgotten.length;
  const conditionals: Conditional[] = [];
  for (const { slot, conditional } of moves) conditionals[slotVariable(slot)] = conditional;
  const order = drawn.map(slotVariable);
  const expander = new RowExpander({ coding: [...kept, ...forgotten], slotOf: nextSlot, order, conditionals });
  const columns = new Columns(digits.count, layer.codes.length);
  const matrix = new MatrixBuilder(layer.codes.length);

  for (let row = 0, room = FIRST_ROOM; row < layer.codes.length; row++) {
    decode(layer.codes[row], layer.digits, assignment);
    let count: number;
    while ((count = expander.expand(assignment, room)) > room) grid.spend((room *= 2));
    grid.spend(count);
    let base = 0;
    for (const slot of carried) base += assignment[slot] * digits.strides[slot];
    const first = matrix.extend(count);
    const [{ codes, probabilities }, { columns: places, entries }] = [expander.row, matrix];
    for (let at = 0; at < count; at++) {
      let code = base;
      for (let word = 0; word < wordStrides.length; word++) code += codes[at * width + word] * wordStrides[word];
      places[first + at] = columns.of(code);
      entries[first + at] = probabilities[at];
    }
    matrix.endRow();
  }
  return { matrix: matrix.build(), reached: { digits, codes: columns.codes } };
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

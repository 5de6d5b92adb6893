// Decorrelates a layer's inputs for its optimiser, as in natural gradient methods (Desjardins and others 2015). The
// probabilities in a belief rise and fall together, and without this a weight that must tell one from the rest is
// learnt very slowly. The work grows with the square of the inputs, less what is nearly independent.

import type { Machine } from './machine.ts';
import { SparseVectors } from './sparse-vectors.ts';

/** A coefficient below this share of its row's own is dropped, and the constant makes up for its mean. */
const FAINT = 0.03;
/** Until there are inputs to measure, each row is only scaled by this. */
const FIRST_SCALE = 0.3;

export interface Moments {
  /** Sums of products of two rows' inputs, in the lower triangle. */
  readonly sums: Float64Array;
  readonly samples: number;
}

export class Whitening {
  /** P and its transpose, by row, where P E[x xᵀ] Pᵀ is about the identity. P is lower triangular. */
  readonly forward: SparseVectors;
  readonly backward: SparseVectors;
  readonly size: number;
  private readonly moments: Float64Array;
  private readonly damping: number;
  private samples: number;

  /** Row 0 is the constant. */
  constructor(machine: Machine, size: number, damping: number, earlier?: Moments) {
    this.damping = damping;
    this.samples = earlier?.samples ?? 0;
    this.size = size;
    this.moments = earlier?.sums.slice() ?? new Float64Array(size * size);
    this.forward = new SparseVectors(machine, size, size);
    this.backward = new SparseVectors(machine, size, size);
    for (let row = 0; row < size; row++)
      for (const side of [this.forward, this.backward]) side.push(row, row, FIRST_SCALE);
    if (this.samples > 0) this.refresh();
  }

  saved(): Moments {
    return { sums: this.moments, samples: this.samples };
  }

  /** Counts one input, whose rows are numbered from `shift`. */
  add(inputs: SparseVectors, input: number, shift: number): void {
    const { moments, size } = this;
    for (let first = 0; first < inputs.counts[input]; first++) {
      const row = shift + inputs.row(input, first);
      if (row >= size) continue;
      const value = inputs.coefficient(input, first);
      for (let second = 0; second <= first; second++) {
        const other = shift + inputs.row(input, second);
        if (other < size)
          moments[row > other ? size * row + other : size * other + row] += value * inputs.coefficient(input, second);
      }
    }
    this.samples++;
  }

  /** Inverts the Cholesky factor of the moments, and halves the weight of the inputs so far. */
  refresh(): void {
    const { moments, size, damping, forward, backward } = this;
    const factor = new Float64Array(size * size);
    const inverse = new Float64Array(size);
    forward.counts.fill(0);
    backward.counts.fill(0);
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= row; column++) {
        let rest = moments[size * row + column] / this.samples;
        for (let at = 0; at < column; at++) rest -= factor[size * row + at] * factor[size * column + at];
        factor[size * row + column] =
          column < row ? rest / factor[size * column + column] : Math.sqrt(Math.max(rest, 0) + (row > 0 ? damping : 0));
        moments[size * row + column] /= 2;
      }
      inverse.fill(0)[row] = 1;
      for (let column = row; column >= 0; column--) {
        const value = (inverse[column] /= factor[size * column + column]);
        for (let at = 0; at < column; at++) inverse[at] -= value * factor[size * column + at];
        if (column > 0 && Math.abs(value) < FAINT * inverse[row]) inverse[0] += value * factor[size * column];
        else {
          forward.push(row, column, value);
          backward.push(column, row, value);
        }
      }
    }
    this.samples /= 2;
  }
}

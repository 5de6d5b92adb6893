import type { Machine } from './machine.ts';
import type { SparseVectors } from './sparse-vectors.ts';
import { type Moments, Whitening } from './whitening.ts';

/** The usual decays of the two running averages (Kingma and Ba 2015). */
const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.999;
/** The inputs that are counted before whitening begins, and between its refreshes. */
const INPUTS_BETWEEN_REFRESHES = 256;
/** Whitening takes the cube of its rows' number, about 20 ms at this many. */
const MOST_WHITENED_ROWS = 420;

/** Some weights that follow no input, and then a matrix with a row for each input, the constant first. */
export interface WeightShape {
  readonly offset: number;
  readonly width: number;
  /** The rows before the first term's, those of the leading terms, and those of all terms. */
  readonly extraRows: number;
  readonly leadingCount: number;
  readonly termCount: number;
}

export interface SavedWeights {
  readonly weights: Float32Array;
  readonly moments: Moments;
}

export function weightCount({ offset, width, extraRows, termCount }: WeightShape): number {
  return offset + width * (extraRows + termCount);
}

/** Weights that climb a gradient by Adam, with the leading inputs whitened. */
export class Adam {
  readonly weights: Float32Array;
  readonly gradient: Float32Array;
  private readonly whitening: Whitening;
  private readonly whitened: Float32Array;
  private readonly means: Float32Array;
  private readonly squares: Float32Array;
  private readonly machine: Machine;
  private readonly shape: WeightShape;
  private steps = 0;
  private inputs = 0;

  static bytesFor(shape: WeightShape): number {
    return 20 * weightCount(shape) + 17 * MOST_WHITENED_ROWS ** 2;
  }

  constructor(machine: Machine, shape: WeightShape, damping: number, saved?: SavedWeights) {
    this.machine = machine;
    this.shape = shape;
    [this.weights, this.gradient, this.whitened, this.means, this.squares] = [0, 1, 2, 3, 4].map(() =>
      machine.floats(weightCount(shape)),
    );
    this.whitening = new Whitening(
      machine,
      Math.min(MOST_WHITENED_ROWS, shape.extraRows + shape.leadingCount),
      damping,
      saved?.moments,
    );
    if (saved !== undefined) this.weights.set(saved.weights);
  }

  saved(): SavedWeights {
    return { weights: this.weights.slice(), moments: this.whitening.saved() };
  }

  /** Shows it one typical input. */
  meet(inputs: SparseVectors, input: number): void {
    this.whitening.add(inputs, input, this.shape.extraRows);
    if (++this.inputs % INPUTS_BETWEEN_REFRESHES === INPUTS_BETWEEN_REFRESHES / 2) this.whitening.refresh();
  }

  /** It clears the gradient. */
  step(rowRate: number, offsetRate = 0): void {
    const { kernel } = this.machine;
    const { weights, gradient, whitened } = this;
    const { offset, width } = this.shape;
    const { forward, backward, size } = this.whitening;
    const correction = Math.sqrt(1 - SQUARE_DECAY ** ++this.steps) / (1 - MEAN_DECAY ** this.steps);
    const climb = (target: Float32Array, slopes: Float32Array, from: number, to: number, rate: number): void => {
      const at = ({ byteOffset }: Float32Array): number => byteOffset + 4 * from;
      kernel.adamStep(
        at(target),
        at(slopes),
        at(this.means),
        at(this.squares),
        to - from,
        rate * correction,
        MEAN_DECAY,
        SQUARE_DECAY,
      );
    };
    const addProduct = (target: Float32Array, matrix: SparseVectors, source: Float32Array): void => {
      for (let row = 0, at = target.byteOffset + 4 * offset; row < size; row++, at += 4 * width) {
        kernel.addRows(at, at, source.byteOffset + 4 * offset, width, matrix.address(row), matrix.counts[row]);
      }
    };
    const end = offset + width * size;
    climb(weights, gradient, 0, offset, offsetRate);
    climb(weights, gradient, end, weights.length, rowRate);
    addProduct(whitened, forward, gradient);
    // The gradient's place holds the whitened step for a moment.
    climb(gradient.fill(0, offset, end), whitened, offset, end, rowRate);
    addProduct(weights, backward, gradient);
    gradient.fill(0, offset, end);
  }
}

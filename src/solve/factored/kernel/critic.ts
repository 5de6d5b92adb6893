// A perceptron with two hidden layers of rectifiers. Its weights lie in one block: the second layer's matrix and bias,
// the output's weights and bias, padded to 16, and then the first layer's matrix, a row for each input.

import * as layout from '../layout';
import { addRows, addToRows, plusScaled, putEntry, total } from './rows';

const FIRST = layout.FIRST_UNITS;
const SECOND = layout.SECOND_UNITS;
const SECOND_BIAS = 4 * FIRST * SECOND;
const OUTPUT = 4 * layout.OUTPUT_WEIGHTS;
const OUTPUT_BIAS = 4 * layout.OUTPUT_BIAS;
const INPUT_ROWS = 4 * (layout.INPUT_WEIGHTS + layout.EXTRA_INPUTS * FIRST);

const first = memory.data(4 * FIRST, 16);
const second = memory.data(4 * SECOND, 16);
const active = memory.data(8 * (FIRST + 1), 16);
let activeCount = 0;

/** From the first layer's sums. It leaves the active units and the second layer's sums behind. */
function outputFrom(weights: usize, sums: usize): f32 {
  let count = 0;
  for (let unit = 0; unit < FIRST; unit++) {
    const sum = load<f32>(sums + (unit << 2));
    inline.always(putEntry(active, count, unit, sum));
    count += i32(sum > 0);
  }
  activeCount = count;
  addRows(second, weights + SECOND_BIAS, weights, SECOND, active, count);
  let output = f32x4.splat(0);
  for (let at: usize = 0; at < 4 * SECOND; at += 16) {
    output = inline.always(
      plusScaled(output, f32x4.pmax(f32x4.splat(0), v128.load(second + at)), v128.load(weights + OUTPUT + at)),
    );
  }
  return total(output) + load<f32>(weights + OUTPUT_BIAS);
}

/** The output at some inputs. The first layer's sums are left in `sums`. */
export function criticOutput(weights: usize, sums: usize, entries: usize, count: i32): f32 {
  addRows(sums, 0, weights + INPUT_ROWS, FIRST, entries, count);
  return outputFrom(weights, sums);
}

/** The output once the inputs behind `sums` have changed by the entries. */
export function criticOutputAfter(weights: usize, sums: usize, entries: usize, count: i32): f32 {
  addRows(first, sums, weights + INPUT_ROWS, FIRST, entries, count);
  return outputFrom(weights, first);
}

/** Adds to `gradient` the direction that brings the output at these inputs towards the target. */
export function criticGradient(gradient: usize, weights: usize, entries: usize, count: i32, target: f32): void {
  const error = target - criticOutput(weights, first, entries, count);
  const errors = f32x4.splat(error);
  store<f32>(gradient + OUTPUT_BIAS, load<f32>(gradient + OUTPUT_BIAS) + error);
  for (let at: usize = 0; at < 4 * SECOND; at += 16) {
    const sums = v128.load(second + at);
    const isActive = f32x4.gt(sums, f32x4.splat(0));
    v128.store(
      gradient + OUTPUT + at,
      inline.always(plusScaled(v128.load(gradient + OUTPUT + at), errors, v128.and(sums, isActive))),
    );
    v128.store(second + at, v128.and(f32x4.mul(errors, v128.load(weights + OUTPUT + at)), isActive));
  }
  // The bias is the row after the last unit's.
  putEntry(active, activeCount, FIRST, 1);
  addToRows(gradient, SECOND, active, activeCount + 1, second);
  memory.fill(first, 0, 4 * FIRST);
  for (let place = 0; place < activeCount; place++) {
    const unit = load<i32>(active + (place << 3));
    let sum = f32x4.splat(0);
    for (let at: usize = 0; at < 4 * SECOND; at += 16) {
      sum = inline.always(plusScaled(sum, v128.load(second + at), v128.load(weights + 4 * SECOND * unit + at)));
    }
    store<f32>(first + (unit << 2), total(sum));
  }
  addToRows(gradient + INPUT_ROWS, FIRST, entries, count, first);
}

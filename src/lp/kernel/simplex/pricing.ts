// Which variable to move next. Small tableaus go by its size alone. In wide ones, which take far more pivots, it pays
// to divide that by the length of its line or column (the steepest edge).

import { addSquares, clearLine, weightedSquares } from '../loops/lines';
import { none } from '../memory';
import { cells, free, height, lineOf, width } from './tableau';
import { isWide } from './working-columns';

/** A basic variable counts as negative below this. */
const NEGATIVE = -1e-13;

let squares = none<f64>();

/** The line of a negative basic variable, or 0 if the point is non-negative. */
export function negativeLine(): i32 {
  let worst = 0;
  let steepest: f64 = 0;
  for (let line = 1; line < height; line++) {
    const value = lineOf(line)[0];
    if (!(value < NEGATIVE)) continue;
    const slope = isWide ? (value * value) / (1 + weightedSquares(free, lineOf(line), width)) : -value;
    if (slope > steepest || worst == 0) {
      steepest = slope;
      worst = line;
    }
  }
  return worst;
}

/** The position of a nonbasic variable that would raise d, or -1 if the basis is optimal. */
export function risingPosition(slack: f64): i32 {
  if (isWide) sumSquaresByColumn();
  let best = -1;
  let steepest: f64 = 0;
  for (let position = 1; position < width; position++) {
    const gain = cells[position] * free[position];
    if (!(gain > slack)) continue;
    const slope = isWide ? (gain * gain) / (1 + squares[position]) : gain;
    if (slope > steepest || best < 0) {
      steepest = slope;
      best = position;
    }
  }
  return best;
}

function sumSquaresByColumn(): void {
  squares = squares.withRoom(width);
  clearLine(squares, width);
  for (let line = 1; line < height; line++) addSquares(squares, lineOf(line), width);
}

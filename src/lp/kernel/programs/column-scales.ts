// Column scaling, for values so far apart that one tolerance cannot serve them all. Whether a vector leads somewhere does
// not depend on the units of each column, so each LP measures a column by the numbers that it compares there. A penalty
// in one state then costs no precision in the others.

import { ROUNDING_SHARE, SHORTFALL_SHARE } from '../../tolerances';
import { Floats, none } from '../memory';
import { Point } from './point';

export class ColumnScales {
  /** By column, the highest rival, plus how far the vectors that define the region are below their own rivals. */
  tops: Floats = none<f64>();
  private inverses: Floats = none<f64>();
  private belief: Point = new Point();
  private width: i32 = 0;
  private tolerance: f64 = 0;

  begin(width: i32, tolerance: f64): void {
    this.width = width;
    this.tolerance = tolerance;
    this.tops = this.tops.withRoom(width);
    this.inverses = this.inverses.withRoom(width);
  }

  /** A column's scale is the multiple of the tolerance by which `own` may lead there. */
  fitTo(own: Floats): void {
    for (let column = 0; column < this.width; column++) {
      const extra = SHORTFALL_SHARE * max(0, this.tops[column] - own[column]) + ROUNDING_SHARE * abs(own[column]);
      this.inverses[column] = this.tolerance / (this.tolerance + extra);
    }
  }

  divide(cells: Floats): void {
    for (let column = 0; column < this.width; column++) cells[column] *= this.inverses[column];
  }

  /** The masses at which the plain rows have the values that the scaled ones have at the point. */
  unscaled(point: Point): Point {
    const belief = this.belief;
    belief.clear(point.size);
    for (let entry = 0; entry < point.size; entry++) {
      belief.add(point.columns[entry], point.masses[entry] * this.inverses[point.columns[entry]]);
    }
    return belief;
  }

  meanAt(belief: Point): f64 {
    let mean: f64 = 0;
    for (let entry = 0; entry < belief.size; entry++)
      mean += belief.masses[entry] / this.inverses[belief.columns[entry]];
    return mean;
  }
}

import { Floats, Ints, none } from '../memory';

/** The positive coordinates of a point. */
export class Point {
  size: i32 = 0;
  columns: Ints = none<i32>();
  masses: Floats = none<f64>();

  clear(capacity: i32): void {
    this.size = 0;
    this.columns = this.columns.withRoom(capacity + 1);
    this.masses = this.masses.withRoom(capacity + 1);
  }

  /** A mass that is not positive is left out. */
  @inline
  add(column: i32, mass: f64): void {
    const size = this.size;
    this.columns[size] = column;
    this.masses[size] = mass;
    this.size = size + i32(mass > 0);
  }

  load(dense: Floats, length: i32): void {
    this.clear(length);
    for (let column = 0; column < length; column++) this.add(column, dense[column]);
  }

  /** Gives what the masses summed to. */
  normalize(): f64 {
    let total: f64 = 0;
    for (let entry = 0; entry < this.size; entry++) total += this.masses[entry];
    for (let entry = 0; entry < this.size; entry++) this.masses[entry] /= total;
    return total;
  }

  dot(row: Floats): f64 {
    const columns = this.columns;
    const masses = this.masses;
    let sum: f64 = 0;
    for (let entry = 0, size = this.size; entry < size; entry++) sum += masses[entry] * row[columns[entry]];
    return sum;
  }

  writeTo(dense: Floats, length: i32): void {
    for (let column = 0; column < length; column++) dense[column] = 0;
    for (let entry = 0; entry < this.size; entry++) dense[this.columns[entry]] = this.masses[entry];
  }
}

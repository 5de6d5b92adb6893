import { FLOOR, MARGIN } from '../../row-kinds';
import { WITNESS_SLACK } from '../../tolerances';
import { largestOf, magnitudeOf, scaledDifference } from '../loops/lines';
import { Floats, Ints, none } from '../memory';
import { Point } from './point';
import { indexOf, kindOf, NO_ROW, Program, rowName, SMALLEST_SCALE } from './program';
import { RowPool } from '../pools/row-pool';

const SMALL_CACHE = 24;
const LARGE_CACHE = 256;

/** Over one belief that meets the floors: how far one vector can be above all its rivals. */
class MarginProgram extends Program {
  rivals: RowPool = new RowPool(new RowPool(new RowPool(null, SMALL_CACHE), LARGE_CACHE));
  /** Each is negated and scaled to a largest coefficient of 1, so that the highest is the worst. They form a stack. */
  floors: RowPool = new RowPool(new RowPool(null, SMALL_CACHE));
  /** The vector that is set against the rivals that are not hidden. */
  own: Floats = none<f64>();
  private vectors: Floats = none<f64>();
  vectorCount: i32 = 0;
  private familyCount: i64 = 0;

  /** Starts on the vectors from which rivals will be drawn, with no floor. */
  begin(vectors: Floats, count: i32, width: i32, maxFloors: i32): void {
    this.vectors = vectors;
    this.vectorCount = count;
    this.width = width;
    this.floors.clear(width, maxFloors, maxFloors);
  }

  @inline
  vectorOf(id: i32): Floats {
    return this.vectors.from(id * this.width);
  }

  pushFloor(floor: Floats): void {
    const depth = largestOf(-1, floor, this.width);
    // Every belief meets a floor with no negative coefficient.
    if (depth <= 0) return;
    const magnitude = max(max(depth, largestOf(1, floor, this.width)), SMALLEST_SCALE);
    this.floors.push(this.floors.count, floor, -1 / magnitude);
  }

  keepFloors(count: i32): void {
    while (this.floors.count > count) this.floors.remove(this.floors.count - 1);
  }

  /** The floors must not change while these are in use. */
  loadRivals(ids: Ints, count: i32, isSearchedOften: bool): void {
    let largest: f64 = 0;
    for (let at = 0; at < count; at++) largest = max(largest, magnitudeOf(this.vectorOf(ids[at]), this.width));
    this.setScale(largest);
    this.rivals.clear(this.width, count, this.vectorCount);
    this.rivals.load(this.vectors, ids, count, isSearchedOften);
    this.rowCount = count + this.floors.count;
    // Within a region successive LPs end at nearby vertices. Over all beliefs a warm start gains nothing.
    this.family = this.floors.count > 0 ? ++this.familyCount : 0;
  }

  /** Starts from the rival that comes closest to covering the vector, and gives the bound that this rival proves. */
  startFromClosest(): f64 {
    this.firstRow = rowName(MARGIN, this.rivals.closest(this.own));
    return -this.rivals.found;
  }

  violatedMargin(point: Point, level: f64): i32 {
    const value = point.dot(this.own);
    const rival = this.rivals.reaching(point, value - level);
    if (rival != NO_ROW) return rowName(MARGIN, rival);
    this.leastMargin = value - this.rivals.found;
    return NO_ROW;
  }

  violatedRow(point: Point, level: f64): i32 {
    const floor = this.floors.count == 0 ? NO_ROW : this.floors.reaching(point, WITNESS_SLACK);
    return floor == NO_ROW ? this.violatedMargin(point, level) : rowName(FLOOR, floor);
  }

  hasMargin(row: i32): bool {
    return this.rivals.shows(indexOf(row));
  }

  listRows(names: Ints): i32 {
    let count = 0;
    for (let slot = 0; slot < this.rivals.slotCount; slot++) {
      const id = this.rivals.ids[slot];
      if (id != NO_ROW && this.rivals.shows(id)) names[count++] = rowName(MARGIN, id);
    }
    for (let id = 0; id < this.floors.count; id++) names[count++] = rowName(FLOOR, id);
    return count;
  }

  protected writeOwnRow(row: i32, cells: Floats): void {
    if (kindOf(row) == FLOOR) this.floors.writeNegated(indexOf(row), cells);
    else scaledDifference(cells, this.inverseScale, this.own, this.vectorOf(indexOf(row)), this.width);
    cells[this.width] = 0;
  }
}

export const marginProgram = new MarginProgram();

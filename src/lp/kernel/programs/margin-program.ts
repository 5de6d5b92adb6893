// The witness LP of pruning (Lark, in White 1991): over one belief that meets the floors, how far one vector can be above
// all its rivals. Leads below the rounding of the largest value are lost on it, unless the columns are scaled.

import { FLOOR, MARGIN } from '../../row-kinds';
import { ROUNDING_SHARE, WITNESS_SLACK } from '../../tolerances';
import { largerOf, largestOf, magnitudeOf, scaledDifference } from '../loops/lines';
import { Floats, Ints, none } from '../memory';
import { ColumnScales } from './column-scales';
import { Point } from './point';
import { indexOf, kindOf, NO_ROW, Program, rowName, SMALLEST_SCALE } from './program';
import { RowPool } from '../pools/row-pool';

const SMALL_CACHE = 24;
const LARGE_CACHE = 256;

/** With scaled columns, the program's scale in tolerances. It leaves a digit between the tolerance and rounding. */
const SCALE_IN_TOLERANCES = 0.1 / ROUNDING_SHARE;
/**
 * A scaled row with a larger coefficient is distant: a trace of mass on that column meets it, and it would only spoil
 * the tableau. It is left out, which can keep a vector but never drop one.
 */
const MAX_COEFFICIENT: f64 = 16;

class MarginProgram extends Program {
  rivals: RowPool = new RowPool(new RowPool(new RowPool(null, SMALL_CACHE), LARGE_CACHE));
  /** Each is negated and divided by its size, so that the highest is the worst. They form a stack. */
  floors: RowPool = new RowPool(new RowPool(null, SMALL_CACHE));
  vectorCount: i32 = 0;
  /** The vector that is set against the rivals that are not hidden. */
  own: Floats = none<f64>();
  private vectors: Floats = none<f64>();
  private floorSizes: Floats = none<f64>();
  private familyCount: i64 = 0;
  /** 0 unless the columns are scaled. */
  private scaledTolerance: f64 = 0;
  private scales: ColumnScales = new ColumnScales();
  private distant: Ints = none<i32>();
  private distantCount: i32 = 0;
  private spare: Floats = none<f64>();

  /**
   * Starts on the vectors from which rivals will be drawn, with no floor. The columns are scaled if the tolerance would
   * otherwise be lost in rounding. A tolerance of 0 leaves them as they are.
   */
  begin(vectors: Floats, count: i32, width: i32, maxFloors: i32, tolerance: f64): void {
    this.vectors = vectors;
    this.vectorCount = count;
    this.width = width;
    this.floors.clear(width, maxFloors, maxFloors);
    this.floorSizes = this.floorSizes.withRoom(maxFloors);
    this.scaledTolerance = ROUNDING_SHARE * magnitudeOf(vectors, count * width) > tolerance ? tolerance : 0;
    if (!this.isScaled) return;
    this.scales.begin(width, tolerance);
    this.distant = this.distant.withRoom(count + maxFloors);
    this.spare = this.spare.withRoom(width + 1);
  }

  @inline
  get isScaled(): bool {
    return this.scaledTolerance > 0;
  }

  @inline
  vectorOf(id: i32): Floats {
    return this.vectors.from(id * this.width);
  }

  pushFloor(floor: Floats): void {
    const depth = largestOf(-1, floor, this.width);
    // Every belief meets a floor with no negative coefficient.
    if (depth <= 0) return;
    let size = max(depth, largestOf(1, floor, this.width));
    if (this.isScaled) size = min(size, SCALE_IN_TOLERANCES * this.scaledTolerance);
    size = this.floorSizes[this.floors.count] = max(size, SMALLEST_SCALE);
    this.floors.push(this.floors.count, floor, -1 / size);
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
    this.family = this.floors.count > 0 && !this.isScaled ? ++this.familyCount : 0;
    if (!this.isScaled) return;
    this.setScale(SCALE_IN_TOLERANCES * this.scaledTolerance);
    this.findTops(ids, count);
  }

  setOwn(own: Floats): void {
    this.own = own;
    if (this.isScaled) this.scales.fitTo(own);
  }

  /** Starts from the rival that comes closest to covering the vector, and gives the bound that this rival proves. */
  startFromClosest(): f64 {
    this.firstRow = rowName(MARGIN, this.rivals.closest(this.own));
    // Scaling shrinks a lead, and a shortfall too.
    return this.isScaled ? max(0, -this.rivals.found) : -this.rivals.found;
  }

  /** Replaces a first row that is distant. False if all are. */
  hasNearStart(): bool {
    if (!this.isDistant(this.firstRow)) return true;
    for (let slot = 0; slot < this.rivals.slotCount; slot++) {
      if (!this.isRival(slot)) continue;
      this.firstRow = rowName(MARGIN, this.rivals.ids[slot]);
      if (!this.hidesDistant(this.firstRow)) return true;
    }
    return false;
  }

  /** After each LP. */
  showDistantRows(): void {
    while (this.distantCount > 0) this.setHidden(this.distant[--this.distantCount], false);
  }

  /** Whether the vector beats every rival by more than `level` at a belief. */
  leadsAt(belief: Point, level: f64): bool {
    if (belief.size == 0) return false;
    return this.violatedMargin(belief, this.isScaled ? level * this.scales.meanAt(belief) : level) == NO_ROW;
  }

  /** The masses, by column, that a point of an LP stands for. With scaled columns they sum to less than 1. */
  massesAt(point: Point): Point {
    return this.isScaled ? this.scales.unscaled(point) : point;
  }

  violatedRow(point: Point, level: f64): i32 {
    const masses = this.massesAt(point);
    while (true) {
      const floor = this.floors.count == 0 ? NO_ROW : this.floors.reaching(masses, WITNESS_SLACK);
      const row = floor == NO_ROW ? this.violatedMargin(masses, level) : rowName(FLOOR, floor);
      if (row == NO_ROW || !this.hidesDistant(row)) return row;
    }
  }

  hasMargin(row: i32): bool {
    return this.rivals.shows(indexOf(row));
  }

  listRows(names: Ints): i32 {
    let count = 0;
    for (let slot = 0; slot < this.rivals.slotCount; slot++) {
      names[count] = rowName(MARGIN, this.rivals.ids[slot]);
      if (this.isRival(slot) && !this.isDistant(names[count])) count++;
    }
    for (let id = 0; id < this.floors.count; id++) {
      names[count] = rowName(FLOOR, id);
      if (!this.isDistant(names[count])) count++;
    }
    return count;
  }

  protected writeOwnRow(row: i32, cells: Floats): void {
    if (kindOf(row) == FLOOR) this.floors.writeNegated(indexOf(row), cells);
    else scaledDifference(cells, this.inverseScale, this.own, this.vectorOf(indexOf(row)), this.width);
    if (this.isScaled) this.scales.divide(cells);
    cells[this.width] = 0;
  }

  private violatedMargin(masses: Point, level: f64): i32 {
    const value = masses.dot(this.own);
    const rival = this.rivals.reaching(masses, value - level);
    if (rival != NO_ROW) return rowName(MARGIN, rival);
    this.leastMargin = value - this.rivals.found;
    return NO_ROW;
  }

  private findTops(ids: Ints, count: i32): void {
    const width = this.width;
    const tops = this.scales.tops;
    const floor = this.spare;
    for (let column = 0; column < width; column++) tops[column] = 0;
    for (let id = 0; id < this.floors.count; id++) {
      this.floors.writeNegated(id, floor);
      for (let column = 0; column < width; column++)
        tops[column] = max(tops[column], -floor[column] * this.floorSizes[id]);
    }
    const highest = this.spare;
    for (let at = 0; at < count; at++)
      largerOf(highest, at == 0 ? this.vectorOf(ids[0]) : highest, this.vectorOf(ids[at]), width);
    for (let column = 0; column < width; column++) tops[column] += highest[column];
  }

  private isRival(slot: i32): bool {
    const id = this.rivals.ids[slot];
    return id != NO_ROW && this.rivals.shows(id);
  }

  @inline
  private isDistant(row: i32): bool {
    if (!this.isScaled) return false;
    this.writeOwnRow(row, this.spare);
    return largestOf(1, this.spare, this.width) > MAX_COEFFICIENT;
  }

  @inline
  private hidesDistant(row: i32): bool {
    if (!this.isDistant(row)) return false;
    this.setHidden((this.distant[this.distantCount++] = row), true);
    return true;
  }

  private setHidden(row: i32, isHidden: bool): void {
    (kindOf(row) == FLOOR ? this.floors : this.rivals).setHidden(indexOf(row), isHidden);
  }
}

export const marginProgram = new MarginProgram();

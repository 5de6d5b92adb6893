// The upper bound for one stage and one visible value: a plane for each action, as in the fast informed bound
// (Hauskrecht 2000), lowered by sawtooth interpolation near the beliefs that have bounds of their own.

import type { Address } from '../memory/heap.ts';
import type { Machine } from '../memory/machine.ts';
import type { Point } from './cell.ts';

/** The place of the record's field. */
const TEETH = 5;
const TOOTH_BYTES = 24;

export class UpperBound {
  readonly address: Address;
  /** The points that have a tooth, oldest first. */
  readonly toothed = new Set<Point>();
  readonly actionCount: number;
  /** The planes go by state, with this many numbers for each. */
  readonly width: number;
  private readonly size: number;
  /** By state, the best plane. */
  readonly corners: Float64Array;
  /** After a change of them, `refresh` must come before the next question. */
  readonly planes: Float64Array;
  private readonly machine: Machine;

  constructor(size: number, actionCount: number, machine: Machine) {
    this.size = size;
    this.actionCount = actionCount;
    this.width = actionCount + (actionCount % 2);
    this.machine = machine;
    const { heap } = machine;
    const [planes, corners] = [heap.zeros(8 * size * this.width), heap.allocate(8 * size)];
    [this.planes, this.corners] = [heap.floats(planes, size * this.width), heap.floats(corners, size)];
    this.address = heap.record([size, actionCount, this.width, planes, corners, 0]);
  }

  refresh(): void {
    const { planes, corners, size, width, actionCount, machine } = this;
    for (let state = 0; state < size; state++) {
      let best = -Infinity;
      for (let at = state * width, end = at + actionCount; at < end; at++) if (planes[at] > best) best = planes[at];
      corners[state] = best;
    }
    machine.spend(2 * planes.length);
    for (const { tooth, belief } of this.toothed) machine.kernel.planesAt(this.address, belief, tooth + TOOTH_BYTES);
  }

  valueAt(belief: Address): number {
    return this.machine.kernel.upperAt(this.address, belief);
  }

  /** Makes the point's bounds on its actions count for other beliefs. */
  addTooth(point: Point): void {
    const { heap, kernel } = this.machine;
    if (heap.i32[(this.address >> 2) + TEETH] === 0) {
      const lists = heap.zeros(4 * this.size);
      heap.i32[(this.address >> 2) + TEETH] = lists;
    }
    const tooth = (point.tooth = heap.allocate(TOOTH_BYTES + 8 * this.width));
    heap.i32.set([0, point.belief, point.uppers, tooth + TOOTH_BYTES], tooth >> 2);
    kernel.addTooth(this.address, tooth);
    this.toothed.add(point);
  }

  /** Removes the point's tooth if the others give a bound of at most `upper` at its belief. */
  removeIfNeedless(point: Point, upper: number): boolean {
    const { heap, kernel } = this.machine;
    if (kernel.upperWithout(this.address, point.tooth) > upper) return false;
    kernel.removeTooth(this.address, point.tooth);
    heap.free(point.tooth, TOOTH_BYTES + 8 * this.width);
    point.tooth = 0;
    return this.toothed.delete(point);
  }
}

// Where the search keeps its bounds. There is a row for each stage, and in it a cell for each visible value. A cell holds
// a lower and an upper bound over beliefs about the hidden states, and the points, or beliefs, that trials have visited.

import type { Address } from '../memory/heap.ts';
import type { Machine } from '../memory/machine.ts';
import { REAL, WHOLE } from '../memory/workspace.ts';
import { type Plan, PlanSet } from './plan-set.ts';
import { UpperBound } from './upper-bound.ts';

/** A belief that a trial has visited. */
export interface Point {
  readonly cell: Cell;
  readonly key: number;
  /** It sums to 1. */
  readonly belief: Address;
  /** For each of the cell's actions, an upper bound on the value of taking it here. */
  readonly uppers: Address;
  /** Its tooth in the upper bound's sawtooth, or 0. */
  tooth: Address;
  /** The plan that was made for it, for as long as that is the best here. */
  plan: Plan | null;
  /** The plans, roots and trials that refer to it. */
  holders: number;
}

/** The cells of one stage, by visible value. */
export interface Row {
  readonly cells: readonly Cell[];
  /** Their list, for the kernel. */
  readonly address: Address;
}

interface CellParts {
  /** As an index into a value function's stages. */
  readonly stage: number;
  readonly visible: number;
  readonly size: number;
  readonly actions: readonly number[];
  /** Null at the last stage. */
  readonly next: Row | null;
  /** Random numbers by hidden state, which hash a belief. */
  readonly salt: Address;
}

export const CELL_BYTES = 1500;
const POINT_BYTES = 200;

/** Both bounds, and the visited beliefs, for one stage and one visible value. */
export class Cell {
  readonly address: Address;
  readonly stage: number;
  readonly visible: number;
  readonly size: number;
  readonly actions: readonly number[];
  readonly next: Row | null;
  readonly lower: PlanSet;
  readonly upper: UpperBound;
  /** The plans that the lower bound began with. */
  readonly blind: Plan[] = [];
  /** By action and sight, and then by observation: the plan that last followed them into this cell. */
  readonly lastChosen = new Map<number, (Plan | undefined)[]>();
  private readonly points = new Map<number, Point>();
  private readonly salt: Address;
  private readonly machine: Machine;

  constructor({ stage, visible, size, actions, next, salt }: CellParts, machine: Machine) {
    this.stage = stage;
    this.visible = visible;
    this.size = size;
    this.actions = actions;
    this.next = next;
    this.salt = salt;
    this.machine = machine;
    this.lower = new PlanSet(this, machine);
    this.upper = new UpperBound(size, actions.length, machine);
    this.address = machine.heap.record([this.lower.vectors.address, this.upper.address]);
    machine.objectBytes += CELL_BYTES;
  }

  /** The point for these weights once they are normalised, which is added if it is new. The caller must release it. */
  hold(weights: Address): Point {
    const { machine, upper } = this;
    const { kernel, heap } = machine;
    machine.spend(200);
    let key = Math.floor((kernel.dot(weights, this.salt) / machine.real(weights, REAL.mass)) * 2 ** 30);
    for (let known; (known = this.points.get(key)) !== undefined; key++) {
      if (!kernel.isSameBelief(known.belief, weights)) continue;
      known.holders++;
      return known;
    }
    const belief = machine.newBelief(machine.whole(weights, WHOLE.count), true);
    kernel.normalize(belief, weights);
    const uppers = heap.allocate(8 * upper.width);
    upper.valueAt(belief);
    heap.copyFloats(uppers, machine.workspace.sums, upper.width);
    const point: Point = { cell: this, key, belief, uppers, tooth: 0, plan: null, holders: 1 };
    this.points.set(key, point);
    machine.spend(600);
    machine.objectBytes += POINT_BYTES;
    return point;
  }

  /** Frees the point once neither bound rests on it. */
  release(point: Point): void {
    if (--point.holders > 0 || point.tooth !== 0) return;
    this.points.delete(point.key);
    this.machine.freeBelief(point.belief);
    this.machine.heap.free(point.uppers, 8 * this.upper.width);
    this.machine.objectBytes -= POINT_BYTES;
  }
}

import { type WeightedStates, copyOf, dot, erase, massOf, scatter, sizeOf } from './belief.ts';
import type { StageBounds } from './initial-bounds.ts';
import type { Meter } from './meter.ts';
import { type Plan, PlanSet } from './plan-set.ts';
import { Sawtooth, type Tooth } from './sawtooth.ts';
import { covers } from './vectors.ts';

/** A belief that a trial has visited. */
export interface Point {
  readonly cell: Cell;
  readonly key: number;
  /** It sums to 1. */
  readonly belief: WeightedStates;
  /** For each of the cell's actions, an upper bound on the value of taking it here. */
  readonly actionUppers: number[];
  tooth: Tooth | null;
  /** The plan that was made for it, for as long as that is the best here. */
  plan: Plan | null;
}

/** What all cells share. The arrays go by hidden state. */
export interface CellTools {
  readonly meter: Meter;
  /** Scratch space, which holds zeros between calls. */
  readonly dense: Float64Array;
  /** Random numbers that hash a belief. */
  readonly salt: Float64Array;
}

/** Beliefs whose probabilities all agree to this share are one, reached by paths that rounded differently. */
const SAME_BELIEF = 1e-11;
const POINT_BYTES = 700;

/** Both bounds, and the visited beliefs, for one stage and one visible value. */
export class Cell {
  /** As an index into a value function's stages. */
  readonly stage: number;
  readonly visible: number;
  readonly actions: readonly number[];
  readonly lower: PlanSet;
  /** The plans that the lower bound began with. */
  readonly blind: readonly Plan[];
  readonly upper: Sawtooth;
  /** The next stage's cells, by visible value. Null at the last stage. */
  readonly next: readonly Cell[] | null;
  /** By action and sight, and then by observation: the plan that last followed them into this cell. */
  readonly lastChosen = new Map<number, (Plan | undefined)[]>();
  readonly points = new Map<number, Point>();
  private readonly tools: CellTools;

  constructor(stage: number, visible: number, bounds: StageBounds, next: readonly Cell[] | null, tools: CellTools) {
    const { meter, dense } = tools;
    const own = (values: Float64Array): Float64Array =>
      values.subarray(visible * dense.length, (visible + 1) * dense.length);
    this.stage = stage;
    this.visible = visible;
    this.actions = bounds.actions;
    this.next = next;
    this.tools = tools;
    const planes = new Float64Array(bounds.actions.length * dense.length);
    bounds.upper.forEach((values, choice) => planes.set(own(values), choice * dense.length));
    this.upper = new Sawtooth(planes, dense, meter);
    this.lower = new PlanSet(dense.length, meter);
    const blind = bounds.lower.map(own);
    blind.forEach((values, choice) => {
      const beats = (other: Float64Array, place: number): boolean =>
        place !== choice && covers(other, values) && (place < choice || !covers(values, other));
      if (!blind.some(beats)) this.lower.add(values, bounds.actions[choice], [], null);
    });
    this.blind = [...this.lower.plans];
  }

  /** The point for these weights once they are normalised, which is added if it is new. */
  pointAt(weights: WeightedStates): Point {
    const mass = massOf(weights);
    this.tools.meter.work += 10 * sizeOf(weights) + 100;
    let key = Math.floor((dot(weights, this.tools.salt) / mass) * 2 ** 30);
    for (let known; (known = this.points.get(key)) !== undefined; key++) {
      if (this.isSame(known.belief, weights, mass)) return known;
    }
    const belief = copyOf(weights, 1 / mass);
    const actionUppers = this.actions.map((_, choice) => this.upper.planeAt(choice, belief));
    const point: Point = { cell: this, key, belief, actionUppers, tooth: null, plan: null };
    this.points.set(key, point);
    this.tools.meter.work += 2000;
    this.tools.meter.bytes += bytesOf(point);
    return point;
  }

  /** Frees a point on which neither bound rests. */
  forgetIfIdle(point: Point): void {
    if (point.plan !== null || point.tooth !== null || this.points.get(point.key) !== point) return;
    this.points.delete(point.key);
    this.tools.meter.bytes -= bytesOf(point);
  }

  private isSame(belief: WeightedStates, weights: WeightedStates, mass: number): boolean {
    const { dense } = this.tools;
    let same = sizeOf(belief) === sizeOf(weights);
    scatter(weights, dense);
    for (let at = belief.from; same && at < belief.to; at++) {
      same = Math.abs(dense[belief.states[at]] / mass - belief.weights[at]) <= SAME_BELIEF * belief.weights[at];
    }
    erase(weights, dense);
    return same;
  }
}

function bytesOf({ belief, actionUppers }: Point): number {
  return POINT_BYTES + 12 * sizeOf(belief) + 8 * actionUppers.length;
}

import type { FlatModel } from '../../model/flat-model.ts';
import { type Random, seededRandom } from '../../support/random.ts';
import { massOf, sparseOf } from './belief.ts';
import { Cell, type CellTools, type Point } from './cell.ts';
import { Expander } from './expander.ts';
import { finiteBounds, infiniteBounds, type StageBounds } from './initial-bounds.ts';
import type { Meter } from './meter.ts';
import type { Plan } from './plan-set.ts';
import { type Step, stepCache } from './steps.ts';

/** The initial belief, once the agent has seen one of the visible values that it allows. */
export interface Root {
  readonly point: Point;
  readonly probability: number;
}

/** The state of a point-based search. */
export interface Space {
  readonly flat: FlatModel;
  readonly discount: number;
  /** The gap between the bounds that ends the search. */
  readonly precision: number;
  /** The gap at the initial belief, as last measured. */
  gap: number;
  /** By stage as in a value function, and then by visible value. */
  readonly cells: readonly (readonly Cell[])[];
  readonly roots: readonly Root[];
  /** The plans that have a witness, oldest first. Retired ones stay until a sweep drops them. */
  plans: Plan[];
  readonly stepOf: (visible: number, action: number) => Step;
  readonly expander: Expander;
  readonly meter: Meter;
  readonly random: Random;
  /** Scratch space by next state, by hidden state and by observation. */
  readonly nextValues: Float64Array;
  readonly vector: Float64Array;
  readonly offsets: Int32Array;
}

export function createSpace(flat: FlatModel, precision: number, meter: Meter): Space {
  const random = seededRandom(1);
  const dense = new Float64Array(flat.hidden.count);
  const cells = createCells(flat, precision, { meter, dense, salt: dense.map(random) });
  const roots = cells.at(-1)!.flatMap((cell): Root[] => {
    const weights = sparseOf(flat.initial.subarray(cell.visible * dense.length, (cell.visible + 1) * dense.length));
    return weights.to === 0 ? [] : [{ point: cell.pointAt(weights), probability: massOf(weights) }];
  });
  return {
    flat,
    discount: flat.model.discount,
    precision,
    gap: Infinity,
    cells,
    roots,
    plans: [],
    stepOf: stepCache(flat, meter),
    expander: new Expander(flat, meter),
    meter,
    random,
    nextValues: new Float64Array(flat.states.count),
    vector: new Float64Array(flat.hidden.count),
    offsets: new Int32Array(flat.observations.count),
  };
}

function createCells(flat: FlatModel, precision: number, tools: CellTools): Cell[][] {
  const stages: Cell[][] = [];
  const addStage = (bounds: StageBounds): void => {
    const cells: Cell[] = [];
    const next = flat.model.horizon === null ? cells : (stages.at(-1) ?? null);
    for (let visible = 0; visible < flat.visible.count; visible++)
      cells.push(new Cell(stages.length, visible, bounds, next, tools));
    stages.push(cells);
  };
  if (flat.model.horizon === null) addStage(infiniteBounds(flat, precision, tools.meter));
  else for (const bounds of finiteBounds(flat, flat.model.horizon, tools.meter)) addStage(bounds);
  return stages;
}

/** Both hold at the initial belief. */
export function boundsOf({ roots }: Space): { lower: number; upper: number } {
  let lower = 0;
  let upper = 0;
  for (const { point, probability } of roots) {
    lower += probability * point.cell.lower.valueAt(point.belief);
    upper += probability * point.cell.upper.valueAt(point.belief);
  }
  // Rounding can cross bounds that have met.
  return { lower, upper: Math.max(lower, upper) };
}

/** The share of the gap that may be given up, over a whole run of the agent, to have fewer vectors. */
const NEGLIGIBLE_SHARE = 6e-3;

/** What a vector must gain at some belief to be worth having. It falls with the gap, so the bounds still meet. */
export function leastGain({ gap, precision, discount, flat }: Space): number {
  return NEGLIGIBLE_SHARE * Math.max(gap, precision) * Math.max(1 - discount, 1 / (flat.model.horizon ?? Infinity));
}

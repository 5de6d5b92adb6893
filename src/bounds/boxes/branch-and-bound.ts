// Branch and bound over the agent's first projected belief. E-region lets that be any belief with the right marginals.
// But the agent sees the initial belief only through the vector that it intends and a few parameters, so boxes of these
// are bounded one by one, and the worst is split. It needs an exact value function and practical schemes, and gains
// little beyond ten parameters, or where many long histories matter.

import { groupNumbering, valueAt } from '../../model/flat-numbering.ts';
import type { SparseBelief } from '../../model/sparse-belief.ts';
import type { Policy } from '../../model/value-function.ts';
import { indexOfLeast, maximum, sumAt } from '../../model/vector-math.ts';
import type { Engine } from '../../solve/engine.ts';
import { type Ceilings, ceilingsOf } from './ceilings.ts';
import { BoxedDecision, type Course, MAX_PARAMETERS } from './forks.ts';
import { type Box, boxAround, halvesOf, type Parameter, wallsOf, wholeBox, widthsOf } from './parameters.ts';
import { type Situation, situationsOf } from './situations.ts';
import { OVERHEAD, type Spend } from './work.ts';
import { type WorstCourse, worstCourse } from './worst-course.ts';

/** The initial beliefs at which one vector is intended, and whose parameters lie in a box. It is plain data. */
export interface Cell {
  /** The index of the visible variables' joint value. */
  readonly seen: number;
  readonly intended: number;
  readonly box: Box;
  /** Without the residual term. */
  readonly bound: number;
  /** The decisions that were followed for the bound. 0 where the cell has yet to be looked at. */
  readonly allowance: number;
  /** The side to split next, or null where nothing can lower the bound. */
  readonly side: number | null;
}

/** The decisions that are followed in a whole box. They double by the time that every side has been halved. */
const FIRST_ALLOWANCE = 64;
/** Ties that no box resolves would otherwise let one cell take all the work. */
const MAX_ALLOWANCE = 2048;
/** The LPs of a cell, for each decision of its allowance. Past these, halving the box gains more. */
const PROGRAMS_PER_DECISION = 1 / 2;
/** Of a cell's bound: what a history that is not followed may add. */
const NEGLIGIBLE_SHARE = 1e-5;
/** A side weighs its width times the mass that it divides at the worst belief, plus this, since that belief moves. */
const LEAST_MASS = 0.3;
/** A side that is narrower is not halved. It is far below the digits of the bound. */
const LEAST_WIDTH = 1e-7;
/** The widths of the boxes in which a belief is moved uphill, one after another. */
const CLIMBING_WIDTHS = [0.3, 0.1, 0.1, 0.03, 0.03, 0.01, 3e-3, 1e-3, 2e-4, 4e-5];
/** A climb starts no wider than this many times its cell, or it would lose the place. The last three are always tried. */
const CLIMBING_REACH = 30;
/** Of a box's width: how far inside all conditions its belief lies. It outweighs their error, which is quadratic. */
const CLEARANCE_SHARE = 0.1;

export class BranchAndBound {
  /** Ascending by bound. They cover all initial beliefs that may lose. */
  readonly cells: Cell[];
  private readonly policy: Policy;
  private readonly starts: readonly Situation[];
  private readonly ceilings: Ceilings;
  private readonly engine: Engine;
  private readonly spend: Spend;

  /**
   * `known` has E and the least bound so far, and `cells` continues an earlier search. It throws TooLargeError where the
   * method does not apply. Whatever `spend` throws, here or later, leaves the bound valid.
   */
  constructor(
    policy: Policy,
    known: { e: number; least: number; cells?: readonly Cell[] },
    engine: Engine,
    spend: Spend,
  ) {
    const { starts, all } = situationsOf(policy, spend);
    this.policy = policy;
    this.starts = starts;
    this.ceilings = ceilingsOf(policy.model, all, known.e, spend);
    this.engine = engine;
    this.spend = spend;
    this.cells = known.cells?.slice() ?? this.wholeCells(known.least);
  }

  /** No initial belief loses more, but for the residual term. */
  get bound(): number {
    return this.cells.at(-1)?.bound ?? 0;
  }

  /** Works on the worst cell. False if its bound cannot be lowered. */
  refine(): boolean {
    const cell = this.cells.at(-1);
    if (cell === undefined || cell.side === null) return false;
    const allowance = Math.min(MAX_ALLOWANCE, cell.allowance * 2 ** (1 / cell.box.lows.length));
    const parts =
      cell.allowance === 0
        ? [{ ...cell, allowance: FIRST_ALLOWANCE }]
        : halvesOf(cell.box, cell.side).map((box) => ({ ...cell, box, allowance }));
    const bounded = parts.map((part) => this.bounded(part));
    this.cells.pop();
    for (const part of bounded) if (part.bound > 0) this.cells.splice(placeIn(this.cells, part.bound), 0, part);
    return true;
  }

  /**
   * Beliefs that are likely to lose much, by LPs over smaller and smaller boxes from the worst cell uphill. The loss is
   * largest on the very edge of a decision, so each gives up a little of it to lie clear of the edge.
   */
  *suspects(): Generator<{ belief: SparseBelief; promise: number }> {
    const worstCell = this.cells.at(-1);
    if (worstCell === undefined || worstCell.allowance === 0) return;
    const start = this.starts[worstCell.seen];
    const { parameters } = start.vectors[worstCell.intended];
    let worst = this.worstCourse(worstCell);
    const widest = Math.max(CLIMBING_WIDTHS.at(-3)!, CLIMBING_REACH * maximum(widthsOf(worstCell.box)));
    for (const width of CLIMBING_WIDTHS.filter((each) => each <= widest)) {
      if (!worst?.belief) return;
      const box = boxAround(parameters, worst.belief, width);
      const found = this.worstCourse({ ...worstCell, box }, CLEARANCE_SHARE * width);
      if (!found?.belief) continue;
      worst = found;
      yield { belief: this.listed(start, found.belief), promise: found.bound };
    }
  }

  private listed({ seen: index, states }: Situation, belief: Float64Array): SparseBelief {
    const visible = groupNumbering(this.policy.model, 'visible');
    const seen = visible.variables.map((variable) => valueAt(visible, index, variable));
    const possible = [...belief.keys()].filter((state) => belief[state] > 0);
    return {
      variables: [...visible.variables, ...states.variables],
      states: possible.map((state) => [
        ...seen,
        ...states.variables.map((variable) => valueAt(states, state, variable)),
      ]),
      probabilities: possible.map((state) => belief[state]),
    };
  }

  private wholeCells(least: number): Cell[] {
    const cells = this.starts.flatMap((start, seen) =>
      start.vectors.map(({ parameters }, intended) => {
        const ceiling = maximum(this.ceilings.get(start)![intended]);
        const bound = ceiling > 0 ? Math.min(least, ceiling + start.tie) : 0;
        return { seen, intended, box: wholeBox(parameters), bound, allowance: 0, side: 0 };
      }),
    );
    return cells.filter(({ bound }) => bound > 0).sort((a, b) => a.bound - b.bound);
  }

  private bounded(cell: Cell): Cell {
    const worst = this.worstCourse(cell);
    if (worst === null) return { ...cell, bound: 0 };
    const { tie, vectors } = this.starts[cell.seen];
    const side = sideToSplit(vectors[cell.intended].parameters, cell.box, worst.belief);
    // The best vector at the initial belief may lead the intended one by a tie.
    return { ...cell, bound: Math.min(cell.bound, worst.bound + tie), side };
  }

  private worstCourse(cell: Cell, clearance = 0): WorstCourse | null {
    const { vectors, states } = this.starts[cell.seen];
    const walls = wallsOf(vectors[cell.intended].parameters, cell.box, states.count);
    const course = { ...this.courseOf(cell), conditions: this.regionOf(cell) };
    const programs = PROGRAMS_PER_DECISION * cell.allowance;
    return worstCourse(course, { walls, programs, clearance }, this.engine, this.spend);
  }

  private courseOf({ seen, intended, box, bound, allowance }: Cell): Course {
    const { ceilings, spend } = this;
    const start = this.starts[seen];
    const { parameters } = start.vectors[intended];
    if (parameters.length > MAX_PARAMETERS) return { regret: ceilings.get(start)![intended], forks: [] };
    const walk = { discount: this.policy.model.discount, ceilings, negligible: NEGLIGIBLE_SHARE * bound, spend };
    return new BoxedDecision(start, parameters, box, { depth: 0, allowance }, walk).course(intended);
  }

  /** The floors of the beliefs at which the vector is best, or ties with the best. */
  private regionOf({ seen, intended }: Cell): Float64Array[] {
    const { vectors, tie, rounding } = this.starts[seen];
    this.spend(vectors.length * (rounding.length + OVERHEAD));
    return vectors
      .filter((_, vector) => vector !== intended)
      .map(({ values }) => vectors[intended].values.map((own, state) => own - values[state] + tie + rounding[state]));
  }
}

/** Trying every side, and keeping the best, gains no more for the same work. */
function sideToSplit(parameters: readonly Parameter[], box: Box, belief: Float64Array | null): number | null {
  const widths = widthsOf(box);
  if (parameters.length > MAX_PARAMETERS || maximum(widths) < LEAST_WIDTH) return null;
  const masses = parameters.map(({ yes, no }) => (belief ? sumAt(belief, yes) + sumAt(belief, no) : 1));
  return indexOfLeast(widths.map((width, side) => -width * (masses[side] + LEAST_MASS)));
}

/** After all cells whose bounds are no larger. */
function placeIn(cells: readonly Cell[], bound: number): number {
  let [from, to] = [0, cells.length];
  while (from < to) {
    const middle = (from + to) >> 1;
    if (cells[middle].bound <= bound) from = middle + 1;
    else to = middle;
  }
  return from;
}

// Pruning within a region. Each vector, from the last to the first, is set against all that are still in, and goes
// unless it beats them somewhere by more than the tolerance. Going in that order keeps the first of equal vectors.

import { checkDeadline, type Deadline } from '../support/deadline.ts';
import type { Surface, SurfaceProblem } from './lp-engine.ts';
import { marginProgram as program } from './programs/margin-program.ts';
import { Point } from './programs/point.ts';
import { aimAtVerdict, type Goal, indexOf, MARGIN, NO_ROW, rowName, type Solver } from './programs/program.ts';

/** About a millisecond of scanning. */
const CELLS_PER_DEADLINE_CHECK = 1e6;

const hintPoint = new Point();
const insidePoint = new Point();

interface Sweep {
  readonly problem: SurfaceProblem;
  readonly solve: Solver;
  readonly goal: Goal;
  /**
   * By vector, how far above it those may be that went because of it. That much is taken from its own tolerance, so a
   * chain of nearly equal vectors cannot add up to more than one tolerance.
   */
  readonly debts: Map<number, number>;
  /** The vector that is best at the region's inner point, and its value there. */
  readonly leader: number;
  readonly leaderValue: number;
}

const GONE = undefined;

export function upperSurface(problem: SurfaceProblem, solve: Solver, deadline: Deadline): Surface {
  const { vectors, region } = problem;
  const inside = region?.inside ?? null;
  if (vectors.length <= 1) return { kept: vectors.map(() => 0), witnesses: vectors.map(() => inside) };
  program.floors.loadRegion(region, vectors[0].length);
  program.load(vectors, 1);
  if (inside !== null) insidePoint.load(inside);
  const leader = inside === null ? NO_ROW : program.rivals.highest(insidePoint, NO_ROW);
  const goal = { threshold: 0.5, gap: 0.5, deadline };
  const sweep = { problem, solve, goal, debts: new Map(), leader, leaderValue: program.rivals.found };
  const checkEvery = Math.ceil(CELLS_PER_DEADLINE_CHECK / (program.rowCount * program.width * 16));
  const kept: number[] = [];
  const witnesses: (Float64Array | null)[] = [];
  for (let index = vectors.length - 1; index >= 0; index--) {
    if (index % checkEvery === 0) checkDeadline(deadline);
    const witness = program.rivals.count === 1 ? inside : witnessOf(sweep, index);
    if (witness === GONE) program.remove(index);
    else {
      kept.push(index);
      witnesses.push(witness);
    }
  }
  return { kept: kept.reverse(), witnesses: witnesses.reverse() };
}

function witnessOf(sweep: Sweep, index: number): Float64Array | null | typeof GONE {
  const { problem, goal, debts } = sweep;
  const debt = debts.size === 0 ? 0 : (debts.get(index) ?? 0);
  aimAtVerdict(goal, problem.tolerance - debt, program.scale);
  program.challenge(index);
  const hint = index === sweep.leader ? problem.region!.inside : (problem.hints?.[index] ?? null);
  if (hint !== null) {
    hintPoint.load(hint);
    if (program.violatedMargin(hintPoint, goal.threshold) === NO_ROW) return hint;
  }
  // Vectors come to a region already pruned over all beliefs, so none covers another, and the leader is the best start.
  program.firstRow = rowName(MARGIN, sweep.leader);
  const excess = sweep.leader !== NO_ROW && program.hasMargin(program.firstRow) ? Infinity : program.startFromClosest();
  if (excess <= goal.threshold) {
    if (debt + excess > 0) charge(debts, [program.firstRow], debt + excess);
    return GONE;
  }
  const proof = sweep.solve(program, goal);
  if (proof.upper <= goal.threshold) {
    if (debt + proof.upper > ROUNDING * program.scale) charge(debts, proof.marginsUsed(), debt + proof.upper);
    return GONE;
  }
  return proof.lower > 0 ? drawnInwards(sweep, index, proof.point.slice(0, program.width), proof.lower) : null;
}

const ROUNDING = 1e-14;

function charge(debts: Map<number, number>, margins: readonly number[], debt: number): void {
  for (const margin of margins) debts.set(indexOf(margin), Math.max(debt, debts.get(indexOf(margin)) ?? 0));
}

/** An LP's witness lies on the region's walls. This moves it off them, at the cost of half its margin at most. */
function drawnInwards(sweep: Sweep, index: number, witness: Float64Array, margin: number): Float64Array {
  const inside = sweep.problem.region?.inside ?? null;
  if (inside === null) return witness;
  const shortfall = sweep.leaderValue - insidePoint.dot(sweep.problem.vectors[index]);
  const share = margin / (2 * (margin + shortfall));
  for (let column = 0; column < witness.length; column++) witness[column] += share * (inside[column] - witness[column]);
  return witness;
}

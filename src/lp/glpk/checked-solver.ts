// The reference path: each program from scratch on a general solver, whose answer is checked like the kernel's.

import { checkDeadline, secondsLeft, shareOf } from '../../support/deadline.ts';
import { sumsToOne, upperBound } from '../programs/certificate.ts';
import { Point } from '../programs/point.ts';
import {
  EQUATION,
  FLOOR,
  type Goal,
  kindOf,
  MARGIN,
  meetsGoal,
  NO_ROW,
  type Program,
  type Proof,
  rowName,
  type Solver,
  TOTAL,
  writeRow,
} from '../programs/program.ts';
import type { Claim, GeneralSolver, LinearProgram, WrittenRow } from './linear-program.ts';

/** No one stretch suits every program. These are tried in turn, until the bounds meet the goal. */
const STRETCHES = [1e5, 1e7, 1e3, 1];

/** After this long on one program, it stays undecided. */
const MAX_SECONDS = 20;

/** glpk.js takes an object for each coefficient. A program with more gets its margins in rounds, the worst first. */
const MAX_WHOLE_CELLS = 2e5;
const MARGINS_PER_ROUND = 24;

const point = new Point();

interface NamedRow extends WrittenRow {
  readonly name: number;
}

export function checkedSolver(solve: GeneralSolver): Solver {
  return (program, goal) => {
    const totals = Array.from({ length: program.beliefCount }, (_, belief) => rowName(TOTAL, belief));
    const rows = writeOut(program, [...program.allRows(), ...totals]);
    const proof: Proof = { lower: -Infinity, upper: Infinity, point, marginsUsed: () => [] };
    const deadline = shareOf(goal.deadline, 1, MAX_SECONDS);
    for (const stretch of STRETCHES) {
      const solveRows = (some: readonly WrittenRow[]): Claim | null => {
        checkDeadline(goal.deadline);
        const seconds = secondsLeft(deadline);
        const written: LinearProgram = {
          columnCount: program.beliefCount * program.width,
          rows: some,
          stretch,
          seconds,
        };
        return seconds > 0 ? solve(written) : null;
      };
      if (!tighten(proof, program, goal, rows, solveRows) && isInfeasible(program, rows, solveRows))
        proof.upper = -Infinity;
      if (meetsGoal(proof, goal)) break;
    }
    return proof;
  };
}

type SolveRows = (rows: readonly WrittenRow[]) => Claim | null;

/** False if the solver found no optimum. */
function tighten(proof: Proof, program: Program, goal: Goal, all: readonly NamedRow[], solve: SolveRows): boolean {
  const isWhole = all.reduce((cells, row) => cells + row.columns.length, 0) <= MAX_WHOLE_CELLS;
  const rows = all.filter((row) => isWhole || row.kind !== MARGIN || row.name === program.firstRow);
  for (let claim = solve(rows); claim !== null; claim = solve(rows)) {
    const { weights } = claim;
    const upper = boundFrom(program, rows, weights);
    if (upper < proof.upper) {
      const used = rows.filter(({ kind }, row) => kind === MARGIN && weights[row] > 0).map(({ name }) => name);
      Object.assign(proof, { upper, marginsUsed: () => used });
    }
    takeIfBetter(proof, program, claim.point);
    const missing = isWhole || meetsGoal(proof, goal) ? [] : missedMargins(all, rows, claim.point);
    if (missing.length === 0) return true;
    rows.push(...missing);
  }
  return false;
}

function takeIfBetter(proof: Proof, program: Program, candidate: Float64Array): void {
  const earlier = point.slice(0, candidate.length);
  point.load(candidate);
  const isFeasible = sumsToOne(program, point) && program.violatedRow(point, -Infinity) === NO_ROW;
  if (isFeasible && program.leastMargin > proof.lower) proof.lower = program.leastMargin;
  else point.load(earlier);
}

function missedMargins(all: readonly NamedRow[], present: readonly NamedRow[], at: Float64Array): NamedRow[] {
  const valueOf = ({ columns, coefficients }: WrittenRow): number =>
    coefficients.reduce((sum, coefficient, entry) => sum + coefficient * at[columns[entry]], 0);
  const d = Math.min(...present.filter(({ kind }) => kind === MARGIN).map(valueOf));
  return all
    .filter(({ kind }) => kind === MARGIN)
    .map((row) => ({ row, value: valueOf(row) }))
    .filter(({ value }) => value < d)
    .sort((a, b) => a.value - b.value)
    .slice(0, MARGINS_PER_ROUND)
    .map(({ row }) => row);
}

/** No belief meets the floors if, taken as margins, they have a negative optimum. */
function isInfeasible(program: Program, all: readonly WrittenRow[], solve: SolveRows): boolean {
  const rows = all.filter(({ kind }) => kind !== MARGIN);
  if (!rows.some(({ kind }) => kind === FLOOR)) return false;
  const claim = solve(rows.map((row) => (row.kind === FLOOR ? { ...row, kind: MARGIN } : row)));
  return claim !== null && boundFrom(program, rows, claim.weights) === -Infinity;
}

function boundFrom(program: Program, rows: readonly WrittenRow[], weights: Float64Array): number {
  const sum = new Float64Array(program.beliefCount * program.width + 1);
  let marginWeight = 0;
  let absoluteWeight = 0;
  rows.forEach(({ kind, columns, coefficients, constant }, row) => {
    const weight = kind >= EQUATION ? weights[row] : Math.max(0, weights[row]);
    for (let entry = 0; entry < columns.length; entry++) sum[columns[entry]] += weight * coefficients[entry];
    sum[sum.length - 1] += weight * constant;
    if (kind === MARGIN) marginWeight += weight;
    absoluteWeight += Math.abs(weight);
  });
  return upperBound(program, sum, marginWeight, absoluteWeight);
}

function writeOut(program: Program, names: readonly number[]): NamedRow[] {
  const columnCount = program.beliefCount * program.width;
  const cells = new Float64Array(columnCount + 1);
  const columns = new Int32Array(columnCount);
  return names.map((name) => {
    writeRow(program, name, cells, 0);
    let count = 0;
    for (let column = 0; column < columnCount; column++) {
      if (cells[column] === 0) continue;
      cells[count] = cells[column];
      columns[count++] = column;
    }
    const constant = cells[columnCount];
    return {
      name,
      kind: kindOf(name),
      columns: columns.slice(0, count),
      coefficients: cells.slice(0, count),
      constant,
    };
  });
}

// The kernel's LP in hand, from scratch on a general solver. The kernel checks each claim as it checks its own.

import { checkDeadline, type Deadline, isExpired, shareOf } from '../../support/deadline.ts';
import type { Instance } from '../instance.ts';
import { FLOOR, KIND_COUNT, MARGIN } from '../row-kinds.ts';
import type { Claim, GeneralSolver, Scaling, WrittenRow } from './linear-program.ts';

/** No one scaling suits every program. These are tried in turn, until the LP is settled. */
const SCALINGS: readonly Scaling[] = [1e5, 1e7, 1e3, 1].flatMap((stretch) =>
  [true, false].map((evensMargins) => ({ stretch, evensMargins })),
);

/** After this long on one program, it stays undecided. */
const MAX_SECONDS = 20;

/** glpk.js takes an object for each coefficient. A program with more gets its margins in rounds, the worst first. */
const MAX_WHOLE_CELLS = 2e5;
const MARGINS_PER_ROUND = 24;

interface NamedRow extends WrittenRow {
  readonly name: number;
}

type SolveRows = (rows: readonly WrittenRow[]) => Claim | null;

export function solveChecked(kernel: Instance, general: GeneralSolver, deadline: Deadline): void {
  const columnCount = kernel.exports.columnCount();
  const all = writeOut(kernel, columnCount);
  const ownDeadline = shareOf(deadline, 1, MAX_SECONDS);
  for (const scaling of SCALINGS) {
    const solve: SolveRows = (rows) => {
      checkDeadline(deadline);
      return isExpired(ownDeadline) ? null : general({ columnCount, rows, ...scaling, deadline: ownDeadline });
    };
    if (!tighten(kernel, all, solve)) tryInfeasibility(kernel, all, solve);
    if (kernel.exports.isSettled()) return;
  }
  checkDeadline(deadline);
}

/** False if the solver found no optimum. */
function tighten(kernel: Instance, all: readonly NamedRow[], solve: SolveRows): boolean {
  const { exports } = kernel;
  const isWhole = all.reduce((cells, row) => cells + row.columns.length, 0) <= MAX_WHOLE_CELLS;
  const rows = all.filter((row) => isWhole || row.kind !== MARGIN || row.name === exports.firstRow());
  for (let claim = solve(rows); claim !== null; claim = solve(rows)) {
    claimWeights(kernel, rows, claim);
    exports.claimPoint(kernel.put('claimed point', claim.point));
    const missing = isWhole || exports.isSettled() ? [] : missedMargins(all, rows, claim.point);
    if (missing.length === 0) return true;
    rows.push(...missing);
  }
  return false;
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
function tryInfeasibility(kernel: Instance, all: readonly NamedRow[], solve: SolveRows): void {
  const rows = all.filter(({ kind }) => kind !== MARGIN);
  if (!rows.some(({ kind }) => kind === FLOOR)) return;
  const claim = solve(rows.map((row) => (row.kind === FLOOR ? { ...row, kind: MARGIN } : row)));
  if (claim !== null) claimWeights(kernel, rows, claim);
}

function claimWeights(kernel: Instance, rows: readonly NamedRow[], { weights }: Claim): void {
  const names = Int32Array.from(rows, ({ name }) => name);
  kernel.exports.claimWeights(kernel.put('claimed rows', names), kernel.put('claimed weights', weights), rows.length);
}

function writeOut(kernel: Instance, columnCount: number): NamedRow[] {
  const list = kernel.exports.listRows();
  const [rowCount] = kernel.integers(list, 1);
  const columns = new Int32Array(columnCount);
  const coefficients = new Float64Array(columnCount);
  return Array.from(kernel.integers(list, 1 + rowCount).slice(1), (name) => {
    const cells = kernel.floats(kernel.exports.writeRow(name), columnCount + 1);
    let count = 0;
    for (let column = 0; column < columnCount; column++) {
      if (cells[column] === 0) continue;
      coefficients[count] = cells[column];
      columns[count++] = column;
    }
    return {
      name,
      kind: name % KIND_COUNT,
      columns: columns.slice(0, count),
      coefficients: coefficients.slice(0, count),
      constant: cells[columnCount],
    };
  });
}

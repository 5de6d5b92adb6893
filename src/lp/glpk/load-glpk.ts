import type { GLPK, LP, Result } from 'glpk.js/node';
import { largestMagnitude } from '../../model/vector-math.ts';
import { secondsLeft } from '../../support/deadline.ts';
import { EQUATION, MARGIN } from '../row-kinds.ts';
import { ROUNDING_SHARE } from '../tolerances.ts';
import type { Claim, GeneralSolver, LinearProgram, WrittenRow } from './linear-program.ts';

/** GLPK cycles on some nearly degenerate programs. It solves the others in far fewer pivots than this. */
const PIVOTS_PER_VARIABLE = 10;

export async function loadGlpk(): Promise<GeneralSolver> {
  const { default: createGlpk } = await import('glpk.js/node');
  const glpk = await createGlpk();
  return (program) => solve(glpk, program);
}

function solve(glpk: GLPK, { columnCount, rows, stretch, evensMargins, deadline }: LinearProgram): Claim | null {
  const sizes = rows.map((row) =>
    evensMargins && row.kind === MARGIN ? Math.max(largestMagnitude([row.coefficients]), ROUNDING_SHARE) : 1,
  );
  // d is counted in the least size, which it cannot exceed.
  const unit = sizes.reduce((least, size) => Math.min(least, size));
  const lp: LP = {
    name: 'margin',
    objective: { direction: glpk.GLP_MAX, name: 'margin', vars: [{ name: 'd', coef: stretch }] },
    subjectTo: rows.map((row, index) => ({
      name: `r${index}`,
      vars: termsOf(row, sizes[index], unit),
      bnds: boundsOf(glpk, row, stretch),
    })),
    bounds: [{ name: 'd', type: glpk.GLP_FR, lb: -Number.MAX_VALUE, ub: Number.MAX_VALUE }],
  };
  const result = solveWithin(glpk, lp, PIVOTS_PER_VARIABLE * (rows.length + columnCount), secondsLeft(deadline));
  if (result?.status !== glpk.GLP_OPT) return null;
  return {
    point: Float64Array.from({ length: columnCount }, (_, column) => (result.vars[column] ?? 0) / stretch),
    weights: Float64Array.from(rows, (_, row) => -(result.dual?.[`r${row}`] ?? 0) / (stretch * sizes[row])),
  };
}

/** glpk.js limits pivots only between calls of a callback, and goes on unless that throws. */
function solveWithin(glpk: GLPK, lp: LP, pivots: number, seconds: number): Result['result'] | null {
  const stop = Symbol('stop');
  let reached: Result['result'] | null = null;
  const call = (progress: unknown): never => {
    reached = progress as Result['result'];
    throw stop;
  };
  try {
    glpk.solve(lp, { msglev: glpk.GLP_MSG_OFF, tmlim: seconds, cb: { call, each: Math.ceil(pivots / 2) } });
  } catch (error) {
    if (error !== stop) throw error;
  }
  return reached;
}

type Constraint = LP['subjectTo'][number];

function termsOf({ kind, columns, coefficients }: WrittenRow, size: number, unit: number): Constraint['vars'] {
  const terms = Array.from(columns, (column, entry) => ({ name: String(column), coef: coefficients[entry] / size }));
  if (kind === MARGIN) terms.push({ name: 'd', coef: -unit / size });
  return terms;
}

function boundsOf(glpk: GLPK, { kind, constant }: WrittenRow, stretch: number): Constraint['bnds'] {
  const bound = -constant * stretch;
  if (kind >= EQUATION) return { type: glpk.GLP_FX, lb: bound, ub: bound };
  return { type: glpk.GLP_LO, lb: bound, ub: Number.MAX_VALUE };
}

import type { GLPK, LP, Result } from 'glpk.js/node';
import { EQUATION, MARGIN } from '../programs/program.ts';
import type { Claim, GeneralSolver, LinearProgram, WrittenRow } from './linear-program.ts';

/** GLPK cycles on some nearly degenerate programs. It solves the others in far fewer pivots than this. */
const PIVOTS_PER_VARIABLE = 10;

export async function loadGlpk(): Promise<GeneralSolver> {
  const { default: createGlpk } = await import('glpk.js/node');
  const glpk = await createGlpk();
  return (program) => solve(glpk, program);
}

function solve(glpk: GLPK, { columnCount, rows, stretch, seconds }: LinearProgram): Claim | null {
  const lp: LP = {
    name: 'margin',
    objective: { direction: glpk.GLP_MAX, name: 'margin', vars: [{ name: 'd', coef: stretch }] },
    subjectTo: rows.map((row, index) => constraintOf(glpk, row, index, stretch)),
    bounds: [{ name: 'd', type: glpk.GLP_FR, lb: -Number.MAX_VALUE, ub: Number.MAX_VALUE }],
  };
  const result = solveWithin(glpk, lp, PIVOTS_PER_VARIABLE * (rows.length + columnCount), seconds);
  if (result?.status !== glpk.GLP_OPT) return null;
  return {
    point: Float64Array.from({ length: columnCount }, (_, column) => (result.vars[column] ?? 0) / stretch),
    weights: Float64Array.from(rows, (_, row) => -(result.dual?.[`r${row}`] ?? 0) / stretch),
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

function constraintOf(glpk: GLPK, row: WrittenRow, index: number, stretch: number): LP['subjectTo'][number] {
  const vars = Array.from(row.columns, (column, entry) => ({ name: String(column), coef: row.coefficients[entry] }));
  if (row.kind === MARGIN) vars.push({ name: 'd', coef: -1 });
  const bound = -row.constant * stretch;
  const bnds =
    row.kind >= EQUATION
      ? { type: glpk.GLP_FX, lb: bound, ub: bound }
      : { type: glpk.GLP_LO, lb: bound, ub: Number.MAX_VALUE };
  return { name: `r${index}`, vars, bnds };
}

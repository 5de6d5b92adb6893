import type { GLPK, LP } from 'glpk.js/node';
import { EQUATION, MARGIN } from '../programs/program.ts';
import type { Claim, GeneralSolver, LinearProgram, WrittenRow } from './linear-program.ts';

export async function loadGlpk(): Promise<GeneralSolver> {
  const { default: createGlpk } = await import('glpk.js/node');
  const glpk = await createGlpk();
  return (program) => solve(glpk, program);
}

function solve(glpk: GLPK, { columnCount, rows, stretch, seconds }: LinearProgram): Claim | null {
  const { result } = glpk.solve(
    {
      name: 'margin',
      objective: { direction: glpk.GLP_MAX, name: 'margin', vars: [{ name: 'd', coef: stretch }] },
      subjectTo: rows.map((row, index) => constraintOf(glpk, row, index, stretch)),
      bounds: [{ name: 'd', type: glpk.GLP_FR, lb: -Number.MAX_VALUE, ub: Number.MAX_VALUE }],
    },
    { msglev: glpk.GLP_MSG_OFF, presol: false, tmlim: seconds },
  );
  if (result.status !== glpk.GLP_OPT) return null;
  return {
    point: Float64Array.from({ length: columnCount }, (_, column) => (result.vars[column] ?? 0) / stretch),
    weights: Float64Array.from(rows, (_, row) => -(result.dual?.[`r${row}`] ?? 0) / stretch),
  };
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

import type { GLPK, LP } from 'glpk.js/node';
import type { LinearProgram, ProgramSolution, ProgramSolver } from './linear-program.ts';
import type { SparseRow } from './lp-engine.ts';
import { largestMagnitude } from './tolerances.ts';

/**
 * GLPK's tolerances are fixed at 1e-7, and ours are finer. Stretching the point and the margins by these factors makes
 * its tolerances that much smaller in our units.
 */
const STRETCHES = [1e4, 1e2, 1];

/** GLPK can cycle on degenerate programs. */
const MAX_SECONDS = 10;

export async function loadGlpk(): Promise<ProgramSolver> {
  const { default: createGlpk } = await import('glpk.js/node');
  const glpk = await createGlpk();
  return (program) => {
    let solution: ProgramSolution = { status: 'failed' };
    for (const stretch of STRETCHES) {
      solution = solve(glpk, program, stretch);
      if (solution.status === 'optimal') break;
    }
    return solution;
  };
}

function solve(glpk: GLPK, program: LinearProgram, stretch: number): ProgramSolution {
  const { margins, floors, equations } = program;
  const marginFactor = stretch / (largestMagnitude(margins.map((row) => row.coefficients)) || 1);
  const ownFactor = (row: SparseRow): number => 1 / (largestMagnitude([row.coefficients]) || 1);
  const factors = [...margins.map(() => marginFactor), ...floors.map(ownFactor), ...equations.map(ownFactor)];
  const subjectTo = [...margins, ...floors, ...equations].map((row, index): LP['subjectTo'][number] => {
    const vars = termsOf(row, factors[index]);
    if (index < margins.length) vars.push({ name: 'd', coef: -1 });
    const equation = equations[index - margins.length - floors.length];
    const bound = equation === undefined ? 0 : equation.equals * factors[index] * stretch;
    const type = equation === undefined ? glpk.GLP_LO : glpk.GLP_FX;
    return {
      name: `r${index}`,
      vars,
      bnds: { type, lb: bound, ub: equation === undefined ? Number.MAX_VALUE : bound },
    };
  });
  const { result } = glpk.solve(
    {
      name: 'margin',
      objective: { direction: glpk.GLP_MAX, name: 'margin', vars: [{ name: 'd', coef: 1 }] },
      subjectTo,
      bounds: [{ name: 'd', type: glpk.GLP_FR, lb: -Number.MAX_VALUE, ub: Number.MAX_VALUE }],
    },
    { msglev: glpk.GLP_MSG_OFF, presol: false, tmlim: MAX_SECONDS },
  );
  if (result.status !== glpk.GLP_OPT) return { status: result.status === glpk.GLP_NOFEAS ? 'infeasible' : 'failed' };
  return {
    status: 'optimal',
    point: Float64Array.from({ length: program.columnCount }, (_, column) => (result.vars[column] ?? 0) / stretch),
    weights: Float64Array.from(factors, (factor, row) => (-(result.dual?.[`r${row}`] ?? 0) * factor) / marginFactor),
  };
}

function termsOf({ columns, coefficients }: SparseRow, factor: number): { name: string; coef: number }[] {
  const terms = [];
  for (let entry = 0; entry < columns.length; entry++) {
    if (coefficients[entry] !== 0) terms.push({ name: String(columns[entry]), coef: coefficients[entry] * factor });
  }
  return terms;
}

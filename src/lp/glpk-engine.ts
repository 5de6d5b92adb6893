import type { LinearProgram, ProgramSolver } from './linear-program.ts';
import type { Equation, LpEngine, SparseRow } from './lp-engine.ts';

function dot({ columns, coefficients }: SparseRow, point: Float64Array): number {
  let sum = 0;
  for (let entry = 0; entry < columns.length; entry++) sum += coefficients[entry] * point[columns[entry]];
  return sum;
}

/** The reference engine: each LP whole, from scratch. */
export function createGlpkEngine(solve: ProgramSolver): LpEngine {
  const counts = { solved: 0, fallbacks: 0 };
  return {
    counts,
    maximizeMargin({ margins, floors }) {
      counts.solved++;
      const columns = Array.from(margins[0].keys());
      const sparse = (coefficients: Float64Array): SparseRow => ({ columns, coefficients });
      const program: LinearProgram = {
        columnCount: columns.length,
        margins: margins.map(sparse),
        floors: floors.map(sparse),
        equations: [{ columns, coefficients: columns.map(() => 1), equals: 1 }],
      };
      const solution = solve(program);
      if (solution.status !== 'optimal') {
        return { lower: -Infinity, upper: solution.status === 'failed' ? Infinity : -Infinity, belief: null };
      }
      const belief = solution.point.map((mass) => Math.max(0, mass));
      const lower = Math.min(...program.margins.map((row) => dot(row, belief)));
      return { lower, upper: lower, belief };
    },
    switchTest(vectors, { blocks, balance, shared }, tolerance) {
      const width = blocks.length;
      const all = Array.from(blocks.keys());
      const shift = (columns: ArrayLike<number>): number[] => Array.from(columns, (column) => column + width);
      const own = balance ?? [{ columns: all, coefficients: all.map(() => 1), equals: 1 }];
      const equations: Equation[] = [
        ...own,
        ...own.map((row) => ({ ...row, columns: shift(row.columns) })),
        ...shared.map(({ columns, coefficients }) => ({
          columns: [...Array.from(columns), ...shift(columns)],
          coefficients: [...Array.from(coefficients), ...Array.from(coefficients, (value) => -value)],
          equals: 0,
        })),
      ];
      const marginsOf = (best: number, columns: number[]): SparseRow[] =>
        vectors
          .filter((_, other) => other !== best)
          .map((rival) => ({
            columns,
            coefficients: Float64Array.from(blocks, (block) => (block < 0 ? 0 : vectors[best][block] - rival[block])),
          }));
      return (from, to) => {
        counts.solved++;
        const margins = [...marginsOf(from, all), ...marginsOf(to, shift(all))];
        const solution = solve({ columnCount: 2 * width, margins, floors: [], equations });
        if (solution.status !== 'optimal') return { kind: 'undecided' };
        const point = solution.point.map((mass) => Math.max(0, mass));
        if (margins.some((row) => dot(row, point) <= tolerance)) return { kind: 'stays' };
        return { kind: 'switches', before: point.slice(0, width), after: point.slice(width) };
      };
    },
  };
}

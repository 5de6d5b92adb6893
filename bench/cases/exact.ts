// Exact solving on short runs beside another solver, and what threads and SIMD gain.
import type { Bench } from '../support/case.ts';
import { printTable } from '../support/tables.ts';
import { compareSolvers, peakOf, type Solve, solveOnEachCount, workOf } from './exact/compare.ts';
import { threadedProblems, problems } from './exact/problems.ts';
import { compareSimd } from './exact/simd.ts';

async function compareThreads(): Promise<Solve[]> {
  const rows = [];
  const all: Solve[] = [];
  for (const problem of threadedProblems()) {
    const runs = await solveOnEachCount(problem, 3);
    rows.push([
      problem.name,
      ...runs.map(({ seconds }) => seconds),
      runs[0].seconds / runs[1].seconds,
      ...workOf(runs),
    ]);
    all.push(...runs);
  }
  console.log('Longer horizons, in seconds for the whole process:\n');
  printTable(['Model, horizon', '1 thread', '2 threads', 'Ratio', 'LPs', 'Fell back', 'Peak MB'], rows);
  return all;
}

export async function run(bench: Bench): Promise<void> {
  const short = await compareSolvers(problems(), { mean: 10, each: 3 }, bench);
  const longer = await compareThreads();
  await compareSimd(problems());

  bench.target({
    name: 'Peak memory',
    value: peakOf([...short, ...longer]),
    unit: 'MB',
    atMost: 500,
  });
}

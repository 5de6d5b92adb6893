// Exact solving on four runs that take pomdp-solve about five minutes in all. `--only` picks among them.
import type { Bench } from '../support/case.ts';
import { compareSolvers } from './exact/compare.ts';
import { longProblems } from './exact/problems.ts';

export async function run(bench: Bench): Promise<void> {
  const chosen = longProblems().filter(({ name }) => bench.portion.only.test(name));
  await compareSolvers(chosen, { mean: 100, each: 25 }, bench);
}

// Point-based solving: beside SARSOP, on the largest models that it lists, and on two threads. `--only` picks parts.
import type { Bench } from '../support/case.ts';
import { besideSarsop, tightestUpperBounds } from './point/classic.ts';
import { firstValues, largeModels } from './point/large.ts';
import { twoThreads } from './point/threads.ts';

const PARTS = {
  first: firstValues,
  large: largeModels,
  threads: twoThreads,
  sarsop: besideSarsop,
  upper: tightestUpperBounds,
};

export async function run(bench: Bench): Promise<void> {
  for (const [name, part] of Object.entries(PARTS)) if (bench.portion.only.test(name)) await part(bench);
}

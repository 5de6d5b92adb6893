import assert from 'node:assert/strict';
import { compileKernel, type KernelBuild } from '../../../scripts/build/kernel.ts';
import { fastEngine } from '../../../src/pruning/engines.ts';
import { loadGlpk } from '../../../src/lp/glpk/load-glpk.ts';
import { valueAtStart } from '../../../src/model/evaluate.ts';
import { solveExact } from '../../../src/solve/exact/value-iteration.ts';
import { NO_DEADLINE } from '../../../src/support/deadline.ts';
import { modelIn } from '../../../test/support/model-in.ts';
import { geometricMean, printTable } from '../../support/tables.ts';
import { timed } from '../../support/timing.ts';
import type { Problem } from './problems.ts';

const RUNS = 5;

function scalarIn(file: string): KernelBuild {
  return { edit: (source, path) => (path.endsWith(file) ? source.replaceAll('ASC_FEATURE_SIMD', 'false') : source) };
}

const OTHER_BUILDS: Readonly<Record<string, KernelBuild>> = {
  'Scalar pivots': scalarIn('loops/lines.ts'),
  'Scalar scans': scalarIn('loops/scans.ts'),
  'No SIMD': { simd: false },
};

/** Solving alone, in this process, on the kernel as shipped and on builds with scalar loops. */
export async function compareSimd(problems: readonly Problem[]): Promise<void> {
  const glpk = await loadGlpk();
  const lps = [fastEngine(glpk)];
  for (const build of Object.values(OTHER_BUILDS)) {
    lps.push(fastEngine(glpk, new WebAssembly.Module(await compileKernel(build))));
  }
  const results = [];
  for (const { name, path, horizon } of problems) {
    const model = await modelIn(path, { horizon });
    const least = lps.map(() => Infinity);
    for (let run = 0; run < RUNS; run++) {
      const solves = lps.map((lp) => timed(() => solveExact(model, {}, { lp, deadline: NO_DEADLINE, pool: null })));
      assert.equal(new Set(solves.map(({ result }) => valueAtStart(model, result.valueFunction))).size, 1, name);
      solves.forEach(({ seconds }, build) => (least[build] = Math.min(least[build], seconds)));
    }
    results.push({ name, milliseconds: 1000 * least[0], ratios: least.slice(1).map((seconds) => seconds / least[0]) });
  }
  const means = results[0].ratios.map((_, build) => geometricMean(results.map(({ ratios }) => ratios[build])));
  console.log(`Solving alone, best of ${RUNS}, and how many times as long it takes with scalar loops:\n`);
  printTable(
    ['Model, horizon', 'With SIMD (ms)', ...Object.keys(OTHER_BUILDS)],
    [
      ...results.map(({ name, milliseconds, ratios }) => [name, milliseconds, ...ratios]),
      ['Geometric mean', '', ...means],
    ],
  );
}

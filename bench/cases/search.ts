// The search for schemes, against the paper's algorithm as written. Both start from the same solved model.

import assert from 'node:assert/strict';
import { uBound } from '../../src/bounds/u-bound.ts';
import { createEngine } from '../../src/node/threads/create-engine.ts';
import { searchSchemes } from '../../src/search/worst-case/search.ts';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { assertClose } from '../../test/support/close.ts';
import { exampleFile } from '../../test/support/files.ts';
import type { Bench } from '../support/case.ts';
import { modelIn } from '../../test/support/model-in.ts';
import { medianRun, timeCli } from '../support/processes.ts';
import { printTable } from '../support/tables.ts';
import { timed } from '../support/timing.ts';
import { paperSearch } from './search/paper.ts';

const CONSTRAINTS = 6;

export async function run(bench: Bench): Promise<void> {
  const file = exampleFile('network');
  const model = await modelIn(file);
  const { valueFunction } = solveExact(model, {}, await createEngine());
  const subject = { model, valueFunction, switchTest: 'lp', visits: null } as const;
  const engine = await createEngine();
  const options = { limits: { constraints: CONSTRAINTS, marginal: 3 }, guide: 'bound' } as const;
  const ours = timed(() => uBound(model, searchSchemes(subject, options, engine)));
  const whole = await medianRun(3, () =>
    timeCli(['analyze', file, '--max-constraints', `${CONSTRAINTS}`, '--quick', '--json']),
  );
  const paper = timed(() => paperSearch(model, valueFunction, CONSTRAINTS));
  assertClose(JSON.parse(whole.stdout).bounds.u, ours.result, 1e-9, "The command line's bound");
  assert.ok(ours.result <= paper.result.u + 1e-6, `Our bound ${ours.result} is worse than ${paper.result.u}.`);

  const { solved, fallbacks } = engine.lp.counts;
  printTable(
    ['Search', 'Seconds', 'Ratio', 'U', 'LPs', 'Fell back', 'MB'],
    [
      ["The paper's, on glpk.js", paper.seconds, 1, paper.result.u.toFixed(5), paper.result.lps, NaN, NaN],
      [
        'Ours, first run on one thread',
        ours.seconds,
        paper.seconds / ours.seconds,
        ours.result.toFixed(5),
        solved,
        fallbacks,
        NaN,
      ],
      [
        'Ours, the whole `analyze --quick`',
        whole.seconds,
        paper.seconds / whole.seconds,
        ours.result.toFixed(5),
        NaN,
        NaN,
        whole.megabytes,
      ],
    ],
  );
  bench.target({ name: "Search against the paper's", value: paper.seconds / ours.seconds, unit: '×', atLeast: 100 });
  bench.target({ name: 'Peak memory of the search', value: whole.megabytes, unit: 'MB', atMost: 500 });
}

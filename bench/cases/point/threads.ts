// Threads do not change the result of a given amount of work, so its time is the time to the same lower bound.
import assert from 'node:assert/strict';
import { createEngine } from '../../../src/node/threads/create-engine.ts';
import { solvePointBased } from '../../../src/solve/point/solve-point-based.ts';
import { NO_DEADLINE } from '../../../src/support/deadline.ts';
import type { Bench } from '../../support/case.ts';
import { modelIn } from '../../../test/support/model-in.ts';
import { printTable } from '../../support/tables.ts';
import { RING, ROCKS } from './large.ts';

/** Each takes about ten seconds on one thread. */
const MODELS = [
  { name: 'Ring of 16', file: RING, overrides: { constants: { N: 16 }, horizon: null }, maxWork: 1.4e10 },
  { name: 'RockSample(11, 11)', file: ROCKS, overrides: {}, maxWork: 1e10 },
];

export async function twoThreads(bench: Bench): Promise<void> {
  const rows = [];
  const engine = await createEngine({ threads: 2 });
  for (const { name, file, overrides, maxWork } of MODELS) {
    const model = await modelIn(file, overrides);
    const [two, one] = [engine.pool, null].map((pool) => {
      const started = performance.now();
      const { lower } = solvePointBased(model, { maxWork, pool }, NO_DEADLINE);
      return { lower, seconds: (performance.now() - started) / 1000 };
    });
    assert.equal(two.lower, one.lower);
    rows.push([name, one.lower.toFixed(4), one.seconds, two.seconds]);
    bench.target({
      name: `${name}: two threads against one`,
      value: one.seconds / two.seconds,
      unit: '×',
      atLeast: 1.5,
    });
  }
  engine.close();
  printTable(['Model', 'Lower bound', 'Seconds on one thread', 'On two'], rows);
}

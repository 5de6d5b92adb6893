// Public models by other people, which lie outside the project, against figures from other solvers.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readModel } from '../../src/formats/read.ts';
import { readTextFile } from '../../src/node/files.ts';
import { solvePointBased } from '../../src/solve/point/solve-point-based.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { inCorpus, textOf, withCorpus } from '../support/files.ts';
import { assertEarned } from './beliefs.ts';

const entries = JSON.parse(textOf('test/reference/corpus.json'));

async function load(name, overrides?) {
  const file = inCorpus(name);
  return (await readModel(file, readTextFile(file), overrides)).problem.model;
}

/**
 * SARSOP's upper figure for this file, 133.769, is no bound. Taking a0 on islands 0 and 2, and a2 elsewhere, earns
 * 133.77328 by the policy's linear equations, or 133.77295 if the rows are not rescaled.
 */
const CORRECTED = { 'pomdpx/Mosquito1.pomdpx': { lower: 133.77328, upper: 133.77328 } };

for (const { file, ...bracket } of entries.filter((entry) => 'lower' in entry)) {
  test(`${file}: our bracket overlaps SARSOP's, and the policy earns its lower end`, withCorpus, async () => {
    const { lower, upper } = CORRECTED[file] ?? bracket;
    const model = await load(file);
    const ours = solvePointBased(model, { maxWork: file.includes('7_8') ? 1e9 : 1e8 }, NO_DEADLINE);
    // The bracket is given to six digits.
    const slack = 5e-6 * Math.abs(upper);
    assert.ok(ours.lower <= upper + slack && ours.upper >= lower - slack, `${ours.lower} to ${ours.upper}`);
    assertEarned(model, ours, { runs: 2, steps: 20 });
  });
}

test('the values on finite horizons lie within our brackets', withCorpus, async () => {
  for (const { file, horizon, value } of entries.filter((entry) => 'value' in entry && entry.states < 500)) {
    const { lower, upper } = solvePointBased(await load(file, { horizon }), { maxWork: 1e8 }, NO_DEADLINE);
    const slack = 1e-4 * Math.max(1, Math.abs(value));
    assert.ok(Math.abs(lower - value) <= 10 * slack, `${file}: ${lower} is not ${value}`);
    assert.ok(lower <= value + slack && upper >= value - slack, `${file}: ${value} is not in [${lower}, ${upper}]`);
  }
});

// The generated agents against the runtime, along 1,000 runs of each example and of one competition instance. The C is
// run under the sanitisers, and also compiled as optimised C++. Unlike `npm test`, this fails if a compiler is missing.

import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../../scripts/project.ts';
import { analyze, loadModel } from '../../src/library/index.ts';
import { KINDS, randomPolicy } from './random-policies.ts';
import { CXX, record, replayInC, replayInPython, run, SANITISERS, STRICT, withoutRepeats } from './replay.ts';

const RUNS = 1000;
/** Longer runs end here. */
const STEPS = 12;

/** Any policy will do, so these are not solved for long. */
const FACTORED = { method: 'factored', timeLimit: 3 };
const OPTIONS = { 'pumps.fpomdp': { horizon: 3 }, 'fleet.fpomdp': FACTORED, 'rocks.fpomdp': FACTORED };

async function check(path, options) {
  const { policy } = await analyze(await loadModel(path), { quick: true, ...options });
  assert.ok(policy, 'There is no policy.');
  const recording = record(policy, { runs: RUNS, steps: STEPS, asks: 0.01 });
  const folder = replayInC(recording, SANITISERS);
  run(folder, CXX, ['-x', 'c++', '-O2', ...STRICT, '-c', 'agent.c']);
  replayInPython(withoutRepeats(recording));
}

for (const name of readdirSync(join(ROOT, 'examples')).filter((file) => file.endsWith('.fpomdp'))) {
  test(name, () => check(join(ROOT, 'examples', name), OPTIONS[name]));
}

test('wrong calls on every kind of policy', () => {
  for (const kind of Object.keys(KINDS))
    replayInC(record(randomPolicy(kind, 7), { runs: 100, steps: 8, slips: 0.15, asks: 0.3 }), SANITISERS);
});

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readModelAt } from '../../src/node/folder.ts';
import { modelOf } from '../formats/helpers.ts';
import { inCorpus, withCorpus } from '../support/files.ts';
import { learntPolicy } from '../support/learnt-policy.ts';
import { checkLongRuns, EXAMPLES, FACTORED_EXAMPLES } from './long-runs.ts';
import { KINDS, randomPolicy } from './random-policies.ts';
import { record, replayInC, SANITISERS } from './replay.ts';

/** Enough for a policy that takes many different actions. */
const LEARNING_STEPS = 2000;

async function check(path) {
  checkLongRuns(learntPolicy(modelOf(await readModelAt(path)), LEARNING_STEPS));
}

for (const name of readdirSync(EXAMPLES).filter((file) => FACTORED_EXAMPLES.includes(file))) {
  test(name, () => check(join(EXAMPLES, name)));
}

test('a competition instance', withCorpus, () => check(inCorpus('rddl/Tamarisk/instance1.rddl')));

test('wrong calls, on these and every other kind of policy', () => {
  for (const kind of Object.keys(KINDS))
    replayInC(record(randomPolicy(kind, 7), { runs: 100, steps: 8, slips: 0.15, asks: 0.3 }), SANITISERS);
});

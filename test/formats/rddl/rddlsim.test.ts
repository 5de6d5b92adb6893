// Needs Java, and FPOMDP_RDDLSIM as the path of a compiled checkout of ssanner/rddlsim.
// FPOMDP_RDDLSIM_RUNS is the number of runs of each plan on a competition instance.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../../../scripts/project.ts';
import { inCorpus, scratch, withCorpus } from '../../support/files.ts';
import { samplePath } from '../helpers.ts';
import { comparisons } from './replay.ts';

const { FPOMDP_RDDLSIM: rddlsim, FPOMDP_RDDLSIM_RUNS = '20' } = process.env;
const withRddlsim = { skip: !rddlsim && 'FPOMDP_RDDLSIM is not set' };

/** Of ten thousand normal figures, one is this far off in one trial out of 170. */
const MOST_STANDARD_ERRORS = 5;

async function check(t, files, runs) {
  const figures = await comparisons(rddlsim, files, runs, scratch(t));
  const largest = Math.max(...figures.map(({ distance }) => distance));
  t.diagnostic(
    `${figures.length} figures of ${files.length} instances, at most ${largest.toFixed(2)} standard errors apart`,
  );
  assert.deepEqual(
    figures.filter(({ distance }) => !(distance < MOST_STANDARD_ERRORS)),
    [],
  );
}

test('our own models behave as in rddlsim', withRddlsim, (t) =>
  check(t, [path.join(ROOT, 'examples', 'orchard.rddl'), samplePath('pump.rddl'), samplePath('depot.rddl')], 400),
);

test(
  'instances 1 and 5 of each public domain behave as in rddlsim',
  { skip: withRddlsim.skip || withCorpus.skip },
  (t) => check(t, fs.globSync(inCorpus('rddl/*/instance[015].rddl')).sort(), Number(FPOMDP_RDDLSIM_RUNS)),
);

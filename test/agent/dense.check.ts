import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { analyze, loadModel } from '../../src/library/index.ts';
import { checkLongRuns, EXAMPLES, FACTORED_EXAMPLES } from './long-runs.ts';

/** The pumps' fourth stage takes longer to solve than all the rest. */
const OPTIONS = { 'pumps.fpomdp': { horizon: 3 } };

for (const name of readdirSync(EXAMPLES).filter((file) => !FACTORED_EXAMPLES.includes(file))) {
  test(name, async () => {
    const { policy } = await analyze(await loadModel(join(EXAMPLES, name)), {
      quick: true,
      threads: 1,
      ...OPTIONS[name],
    });
    checkLongRuns(policy);
  });
}

// The generated agents against the runtime, along 1,000 runs. The C is run under the sanitisers, and also compiled as
// optimised C++. Unlike `npm test`, the checks that use this fail if a compiler is missing.

import { join } from 'node:path';
import { ROOT } from '../../scripts/project.ts';
import { CXX, record, replayInC, replayInPython, run, SANITISERS, STRICT, withoutRepeats } from './replay.ts';

const RUNS = 1000;
/** Longer runs end here. */
const STEPS = 12;

export const EXAMPLES = join(ROOT, 'examples');
export const FACTORED_EXAMPLES = ['fleet.fpomdp', 'rocks.fpomdp', 'orchard.rddl'];

export function checkLongRuns(policy) {
  const recording = record(policy, { runs: RUNS, steps: STEPS, asks: 0.01 });
  const folder = replayInC(recording, SANITISERS);
  run(folder, CXX, ['-x', 'c++', '-O2', ...STRICT, '-c', 'agent.c']);
  replayInPython(withoutRepeats(recording));
}

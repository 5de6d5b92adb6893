// A factored policy of the largest expected size: writing its file, opening it, and deciding.

import { createAgent } from '../../src/agent/agent.ts';
import { parsePolicy } from '../../src/agent/policy-file/parse.ts';
import { serializePolicy } from '../../src/agent/policy-file/serialize.ts';
import { seededRandom } from '../../src/support/random.ts';
import { exampleFile } from '../../test/support/files.ts';
import { randomTerms, termPolicy } from '../../test/support/term-sets.ts';
import type { Bench } from '../support/case.ts';
import { modelIn } from '../../test/support/model-in.ts';
import { printTable } from '../support/tables.ts';
import { timed } from '../support/timing.ts';

const SHAPE = { terms: 3000, vectors: 600, filled: 1 };
const ACTIONS = 4423;
const DECISIONS = 200;

export async function run(bench: Bench): Promise<void> {
  const ring = await modelIn(exampleFile('network'), { constants: { N: 80 }, horizon: null });
  const actions = Array.from({ length: ACTIONS }, (_, at) => ({
    ...ring.actions[at % ring.actions.length],
    name: `A${at}`,
  }));
  const model = { ...ring, actions };
  const written = timed(() => serializePolicy(termPolicy(model, randomTerms(model, seededRandom(0), SHAPE))));
  const opened = timed(() => createAgent(parsePolicy(written.result)));
  const seen = Object.fromEntries(model.observations.map(({ name, values }) => [name, values[0]]));
  const { seconds } = timed(() => {
    for (let decision = 0; decision < DECISIONS; decision++) {
      opened.result.act();
      opened.result.observe(seen);
    }
  });
  const milliseconds = (1e3 * seconds) / DECISIONS;
  printTable(
    ['Policy', 'MB', 'Seconds to open', 'ms to decide'],
    [
      [
        `${SHAPE.vectors} vectors of ${SHAPE.terms} terms, ${ACTIONS} actions`,
        written.result.length / 1e6,
        opened.seconds,
        milliseconds,
      ],
    ],
  );
  bench.target({ name: 'One decision', value: milliseconds, unit: 'ms', atMost: 5 });
}

// Cost follows the distinctions that the value function makes: long lines are cheap, and no structure costs no more.

import assert from 'node:assert/strict';
import { jointSize, type Model } from '../../src/model/model.ts';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { createEngine } from '../../src/node/threads/create-engine.ts';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { assertClose } from '../../test/support/close.ts';
import { exampleFile } from '../../test/support/files.ts';
import type { Bench } from '../support/case.ts';
import { modelIn } from '../../test/support/model-in.ts';
import { medianRun, type Timed, timeCli } from '../support/processes.ts';
import { printTable } from '../support/tables.ts';
import { timed } from '../support/timing.ts';
import { flatValue } from './structure/flat.ts';
import { denseText, tangledText } from './structure/unstructured.ts';

const ROUNDS = 7;

export async function run(bench: Bench): Promise<void> {
  const [short, long] = [await analysedLine(40), await analysedLine(400)];
  printTable(
    ['`analyze line.fpomdp`', 'Seconds', 'MB'],
    [
      ['N = 40', short.seconds, short.megabytes],
      ['N = 400', long.seconds, long.megabytes],
    ],
  );
  bench.target({ name: 'Time at N = 400 over N = 40', value: long.seconds / short.seconds, unit: '×', atMost: 10 });
  bench.target({
    name: 'Memory at N = 400 over N = 40',
    value: long.megabytes / short.megabytes,
    unit: '×',
    atMost: 10,
  });
  bench.target({ name: 'Memory at N = 40', value: short.megabytes, unit: 'MB', atMost: 300 });

  const models = {
    'One dense variable': await modelIn('dense.pomdp', { horizon: 3 }, denseText(600)),
    'Eight tangled variables': await modelIn('tangled.fpomdp', {}, tangledText(8, 3)),
    'Ten tangled variables, two stages': await modelIn('tangled.fpomdp', {}, tangledText(10, 2)),
    'network.fpomdp, N = 6': await modelIn(exampleFile('network'), { constants: { N: 6 } }),
  };
  const rows = [];
  for (const [name, model] of Object.entries(models)) {
    const [flat, structured] = await solvedBothWays(model);
    rows.push([name, jointSize(model.states), flat, structured, structured / flat]);
    bench.target({ name: `Structured over flat: ${name}`, value: structured / flat, unit: '×', atMost: 1.1 });
  }
  printTable(['No structure', 'States', 'Flat (s)', 'Structured (s)', 'Ratio'], rows);
}

async function analysedLine(stations: number): Promise<Timed> {
  const timing = await medianRun(3, () =>
    timeCli(['analyze', exampleFile('line'), '--set', `N=${stations}`, '--json']),
  );
  const { value, schemes, measured } = JSON.parse(timing.stdout);
  assertClose(value, 18.75977043, 1e-9, 'The value');
  assertClose(schemes[0].bounds.u, 331.035, 1e-5, 'U for {}');
  assert.ok(measured.exact);
  return timing;
}

/** The best times of some rounds in turn. Each gets a copy of the model, so that nothing is remembered about it. */
async function solvedBothWays(model: Model): Promise<[number, number]> {
  const best: [number, number] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    const engine = await createEngine();
    const flat = timed(() => flatValue({ ...model }, engine));
    const { seconds, result } = timed(() => solveExact({ ...model }, {}, engine).valueFunction);
    assertClose(valueAtStart(model, result), flat.result, 1e-8, 'The structured value');
    assert.equal(result.stages.at(-1)!.sets[0].blockCount, jointSize(model.states));
    [best[0], best[1]] = [Math.min(best[0], flat.seconds), Math.min(best[1], seconds)];
  }
  return best;
}

// Models that can be listed only because their networks are not multiplied out, with the default method and threads.
import { join } from 'node:path';
import { ROOT } from '../../../scripts/project.ts';
import { BUILT_SERVER } from '../../../test/server/support.ts';
import { assertClose } from '../../../test/support/close.ts';
import { example, exampleFile } from '../../../test/support/files.ts';
import { LspClient } from '../../../test/support/lsp-client.ts';
import type { Bench } from '../../support/case.ts';
import { printTable } from '../../support/tables.ts';
import { cellsOf, HEADINGS, MAX_MEGABYTES, solved } from './solve.ts';

export const RING = exampleFile('network');
export const ROCKS = join(import.meta.dirname, 'rocks.fpomdp');

const ring = (machines: number): string[] => ['--set', `N=${machines}`, '--horizon', 'infinite'];

/** The lower bounds lie just below rebooting the machines in turn, and SARSOP's published figure for the rocks. */
const MODELS = [
  { name: 'Ring of 12', file: RING, flags: ring(12), lower: 89 },
  { name: 'Ring of 16', file: RING, flags: ring(16), lower: 103 },
  { name: 'RockSample(11, 11)', file: ROCKS, flags: [], lower: 21.5, upper: 30 },
];

export async function largeModels(bench: Bench): Promise<void> {
  const rows = [];
  for (const { name, file, flags, lower, upper } of MODELS) {
    const own = await solved(file, 30, ...flags);
    rows.push([name, ...cellsOf(own)]);
    bench.target({ name: `${name}: lower bound after 30 s`, value: own.lower, atLeast: lower });
    if (upper !== undefined) bench.target({ name: `${name}: upper bound`, value: own.upper, atMost: upper });
    bench.target({ name: `${name}: peak memory`, value: own.megabytes, unit: 'MB', atMost: MAX_MEGABYTES });
  }
  printTable(['Model', ...HEADINGS], rows);
}

export async function firstValues(bench: Bench): Promise<void> {
  const walk = await solved(join(ROOT, 'test', 'cases', 'walk.fpomdp'), 30);
  assertClose(walk.lower, 18.0031, 5e-6, 'The value of the walk');
  bench.target({ name: 'The walk along 12 Boolean cells', value: walk.seconds, unit: 's', atMost: 1 });

  const client = await LspClient.start(BUILT_SERVER);
  try {
    for (const horizon of ['horizon 4', '']) {
      const text = example('network').replace('N = 4', 'N = 12').replace('horizon 4', horizon);
      const started = performance.now();
      const model = client.open(`ring${horizon.length}.fpomdp`, text);
      await client.until(() => model.published !== null && /Optimal value/.test(model.diagnostics.join()));
      const name = `Opening the ring of 12 to a value, ${horizon || 'infinite horizon'}`;
      bench.target({ name, value: (performance.now() - started) / 1000, unit: 's', atMost: 2 });
      model.close();
    }
  } finally {
    await client.stop();
  }
}

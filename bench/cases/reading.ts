// Reading and validating: the examples, files of growing size in every format, and files past each limit.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DIST } from '../../scripts/project.ts';
import { OVERSIZED } from '../../test/language/oversized.ts';
import { exampleFile } from '../../test/support/files.ts';
import {
  LARGE_FILES,
  LARGE_POLICIES,
  LONG_EXPRESSIONS,
  OVERSIZED_FILES,
  OVERSIZED_POLICY,
} from '../../test/support/generated-files.ts';
import type { Bench } from '../support/case.ts';
import { medianRun, type Timed, timeNode } from '../support/processes.ts';
import { printTable } from '../support/tables.ts';

interface Input {
  readonly extension?: string;
  /** For a policy: the .pomdp model that it is read for. */
  readonly model?: string;
  readonly text: (scale: number) => string;
}

const CLI = join(DIST, 'cli.cjs');
const SCALES = [1, 10, 20];
/** From 10× to 20×, linear growth keeps the cost of a byte the same, and quadratic growth doubles it. */
const MOST_GROWTH = 1.25;

export async function run(bench: Bench): Promise<void> {
  await timeExamples(bench);
  await timeGrowth(bench);
  await timeRefusals(bench);
}

async function valid(command: string[]): Promise<Timed> {
  const timed = await timeNode(command);
  assert.match(timed.stdout, /is valid/);
  return timed;
}

async function timeExamples(bench: Bench): Promise<void> {
  const bare = await medianRun(5, () => timeNode([CLI, '--version']));
  const rows: [string, number, number][] = [['--version', bare.seconds, bare.megabytes]];
  for (const name of ['factory', 'line', 'countdown']) {
    const { seconds, megabytes } = await medianRun(5, () => valid([CLI, 'check', exampleFile(name)]));
    rows.push([`check ${name}.fpomdp`, seconds, megabytes]);
  }
  printTable(['fpomdp', 'Seconds', 'MB'], rows);
  const slowest = Math.max(...rows.slice(1).map(([, seconds]) => seconds));
  bench.target({ name: 'Checking an example, up to 2^41 states', value: slowest, unit: 's', atMost: 0.5 });
}

/** Writes the files, and gives the command that reads them. */
function commandFor({ scratch }: Bench, { extension = 'fpomdp', model }: Input, text: string): string[] {
  const [path, modelPath] = [join(scratch, `input.${extension}`), join(scratch, 'model.pomdp')];
  writeFileSync(path, text);
  if (model === undefined) return [CLI, 'check', path];
  writeFileSync(modelPath, model);
  return [join(import.meta.dirname, 'reading', 'import-policy.ts'), modelPath, path];
}

async function timeGrowth(bench: Bench): Promise<void> {
  const inputs: Record<string, Input> = { ...LARGE_FILES, ...LONG_EXPRESSIONS, ...LARGE_POLICIES };
  const rows: (string | number)[][] = [];
  const worst = { seconds: 0, megabytes: 0 };
  for (const [name, input] of Object.entries(inputs)) {
    const runs: (Timed & { size: number })[] = [];
    for (const scale of SCALES) {
      const text = input.text(scale);
      const command = commandFor(bench, input, text);
      runs.push({ ...(await valid(command)), size: text.length / 1e6 });
    }
    const [, large, largest] = runs;
    const growth = (['seconds', 'megabytes'] as const).map((cost) => {
      const ratio = largest[cost] / largest.size / (large[cost] / large.size);
      worst[cost] = Math.max(worst[cost], ratio);
      return ratio;
    });
    rows.push([name, large.size, ...runs.map((one) => one.seconds), ...runs.map((one) => one.megabytes), ...growth]);
  }
  const at = (unit: string): string[] => SCALES.map((scale) => `${unit} at ${scale}×`);
  printTable(['File', 'Size at 10×, MB', ...at('s'), ...at('MB'), 'Growth of time', 'Growth of memory'], rows);
  bench.target({ name: 'Time for a byte at 20×, over that at 10×', value: worst.seconds, atMost: MOST_GROWTH });
  bench.target({ name: 'Memory for a byte at 20×, over that at 10×', value: worst.megabytes, atMost: MOST_GROWTH });
}

async function timeRefusals(bench: Bench): Promise<void> {
  const inputs: [string, Input & { limit: RegExp }][] = [
    ...Object.entries(OVERSIZED),
    ...Object.entries(OVERSIZED_FILES),
    ['a hundred million numbers', OVERSIZED_POLICY],
  ];
  const rows: [string, number, number][] = [];
  for (const [name, input] of inputs) {
    const command = commandFor(bench, input, input.text(1));
    const { seconds, megabytes, stdout, stderr } = await timeNode(command, { statuses: [1, 2, 3] });
    assert.match(stdout + stderr, input.limit, name);
    rows.push([`.${input.extension ?? 'fpomdp'}: ${name}`, seconds, megabytes]);
  }
  printTable(['Refused', 'Seconds', 'MB'], rows);
  const most = (column: 1 | 2): number => Math.max(...rows.map((row) => row[column]));
  bench.target({ name: `The slowest of ${rows.length} refusals`, value: most(1), unit: 's', atMost: 2 });
  bench.target({ name: `The largest of ${rows.length} refusals`, value: most(2), unit: 'MB', atMost: 500 });
}

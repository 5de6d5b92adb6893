// How close the tightest bound is to the worst loss that really happens, on the reference's random models.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from '../../scripts/project.ts';
import type { Bench } from '../support/case.ts';
import { timeCli } from '../support/processes.ts';
import { median, printTable } from '../support/tables.ts';

const TIME_LIMIT = 10;

interface Reference {
  readonly file: string;
  readonly scheme: string;
  /** The largest loss over 4,000 random initial beliefs, by an independent implementation. */
  readonly worstLossSeen: number;
}

async function analysed(path: string, scheme: string) {
  const args = ['analyze', join(ROOT, path), '--scheme', scheme, '--time-limit', `${TIME_LIMIT}`, '--threads', '1'];
  const { stdout, seconds } = await timeCli([...args, '--json']);
  const { bounds, worst } = JSON.parse(stdout);
  assert.ok(worst.loss <= bounds.tightest, `${path} with ${scheme} loses more than its bound.`);
  return {
    tightest: bounds.tightest as number,
    eRegion: bounds.eRegion as number,
    worst: worst.loss as number,
    seconds,
  };
}

export async function run(bench: Bench): Promise<void> {
  const cases: Reference[] = JSON.parse(readFileSync(join(ROOT, 'test/reference/analysis.json'), 'utf8'));
  const results = [];
  for (const { file, scheme, worstLossSeen } of cases.filter((each) => each.file.includes('random'))) {
    const found = await analysed(join('test', file), scheme);
    assert.ok(worstLossSeen <= found.tightest, `The bound of ${file} with ${scheme} is below the reference's loss.`);
    results.push({ ...found, name: `${basename(file, '.fpomdp')}, \`${scheme}\``, sampled: worstLossSeen });
  }
  printTable(
    ['Case', 'E-region', 'Tightest', 'Worst loss found', 'Worst of 4,000 random beliefs', 'Seconds'],
    results.map(({ name, eRegion, tightest, worst, sampled, seconds }) => [
      name,
      eRegion,
      tightest,
      worst,
      sampled,
      seconds,
    ]),
  );

  const ratios = {
    'the worst loss found': results.map(({ tightest, worst }) => tightest / worst),
    'the worst of the random beliefs': results.map(({ tightest, sampled }) => tightest / sampled),
  };
  for (const [loss, each] of Object.entries(ratios)) {
    bench.target({ name: `Tightest bound over ${loss}, median`, value: median(each), atMost: 2 });
  }
  const { tightest } = await analysed('examples/factory.fpomdp', 'Closest');
  bench.target({ name: "Tightest bound of the factory's Closest", value: tightest, atMost: 1.25 });
}

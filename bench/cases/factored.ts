// The factored solver: on models too large to list, and beside certified policies on models that are not.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parsePolicy } from '../../src/agent/policy-file/parse.ts';
import { measureValue } from '../../src/evaluate/measure-value.ts';
import { isAllowed, type Model } from '../../src/model/model.ts';
import { createEngine } from '../../src/node/threads/create-engine.ts';
import { seededRandom } from '../../src/support/random.ts';
import { exampleFile } from '../../test/support/files.ts';
import { type Bench, corpusFile } from '../support/case.ts';
import { modelIn } from '../../test/support/model-in.ts';
import { timeCli } from '../support/processes.ts';
import { returnOf } from '../support/returns.ts';
import { printTable } from '../support/tables.ts';
import { timed } from '../support/timing.ts';

const SECONDS = 60;
const SMALL_SECONDS = 10;
const BLIND_RUNS = 200;
/** A run ends where the discount leaves this share of a reward. */
const LAST_WEIGHT = 1e-3;

const ring = (size: number): string[] => [exampleFile('network'), '--set', `N=${size}`, '--horizon', 'infinite'];
const fleet = (size: number): string[] => [exampleFile('fleet'), '--set', `N=${size}`];
const rocks = (): string[] => [join(corpusFile('rddl'), '..', '..', 'examples', 'rocks.fpomdp')];

async function solved(model: string[], method: string, seconds: number) {
  const flags = ['--method', method, '--time-limit', String(seconds), '--threads', '1', '--json'];
  const { stdout, megabytes } = await timeCli(['solve', ...model, ...flags]);
  return { ...JSON.parse(stdout), megabytes };
}

/** What repeating one action earns, by simulation. */
function blindValue(model: Model, action: number): number {
  const weighty = model.discount < 1 ? Math.ceil(Math.log(LAST_WEIGHT) / Math.log(model.discount)) : Infinity;
  const steps = Math.min(model.horizon ?? Infinity, weighty);
  let total = 0;
  for (let run = 0; run < BLIND_RUNS; run++) total += returnOf(model, steps, seededRandom(0, run), () => action);
  return total / BLIND_RUNS;
}

async function tooLargeToList({ portion, target }: Bench): Promise<void> {
  const cases = [
    { name: 'fleet, N = 20', model: () => fleet(20), least: -63 },
    { name: 'ring of 30', model: () => ring(30), least: 156 },
    { name: 'rocks', model: rocks, least: 20 },
  ].filter(({ name }) => portion.only.test(name));
  const rows = [];
  for (const { name, model, least } of cases) {
    const { value, valueInterval, megabytes } = await solved(model(), 'factored', SECONDS);
    rows.push([name, value.toFixed(2), valueInterval.map((end: number) => end.toFixed(2)).join(' to '), megabytes]);
    target({ name: `What the agent earns on ${name}`, value, atLeast: least });
  }
  if (rows.length > 0) printTable(['Model', 'Measured value', '95 % interval', 'MB'], rows);
}

async function besideCertified({ portion, target }: Bench): Promise<void> {
  const fromCorpus = (name: string) => ({ name, path: () => corpusFile(name), size: undefined });
  const cases = [
    { name: 'ring of 8', path: () => exampleFile('network'), size: 8 },
    { name: 'fleet, N = 4', path: () => exampleFile('fleet'), size: 4 },
    ...['pomdpx/RockSample_7_8.pomdpx', 'spudd/coffee.90.SPUDD', 'rddl/Elevators/instance1.rddl'].map(fromCorpus),
  ].filter(({ name }) => portion.only.test(name));
  const rows = [];
  for (const { name, path, size } of cases) {
    const args = size === undefined ? [path()] : [path(), '--set', `N=${size}`, '--horizon', 'infinite'];
    const model = await modelIn(path(), size === undefined ? {} : { constants: { N: size }, horizon: null });
    const blind = Math.max(
      ...model.actions.flatMap((action, at) => (isAllowed(action, null) ? blindValue(model, at) : [])),
    );
    const [point, factored] = [
      await solved(args, 'point', SMALL_SECONDS / 2),
      await solved(args, 'factored', SMALL_SECONDS),
    ];
    const share = (100 * (factored.value - blind)) / (point.value - blind);
    rows.push([name, blind, point.value, point.upper, factored.value, share]);
    target({ name: `Of the certified gain on ${name}`, value: share, unit: '%', atLeast: 95 });
  }
  if (rows.length > 0)
    printTable(['Model', 'Best single action', 'Certified', 'Upper bound', 'Factored', '% of the gain'], rows);
}

async function tenTimesTheFleet({ portion, scratch, target }: Bench): Promise<void> {
  if (!portion.only.test('fleet, N = 200')) return;
  const engine = await createEngine({});
  const rows: [string, number, number, number][] = [];
  for (const [size, seconds] of [
    [20, 3],
    [200, SECONDS],
  ]) {
    const file = join(scratch, `fleet-${size}.json`);
    const { megabytes } = await timeCli([
      'export',
      ...fleet(size),
      file,
      '--time-limit',
      String(seconds),
      '--threads',
      '1',
    ]);
    const policy = parsePolicy(readFileSync(file, 'utf8'));
    measureValue(policy, { runs: 20 }, engine);
    const { seconds: spent, result } = timed(() => measureValue(policy, { runs: 400 }, engine));
    rows.push([`N = ${size}, ${seconds} s`, result.value, (1000 * spent) / result.runs, megabytes]);
  }
  printTable(['fleet', 'Measured value', 'Milliseconds for a run', 'MB'], rows);
  target({ name: 'A step at N = 200 over one at N = 20', value: rows[1][2] / rows[0][2], atMost: 100 });
}

export async function run(bench: Bench): Promise<void> {
  await tooLargeToList(bench);
  await besideCertified(bench);
  await tenTimesTheFleet(bench);
}

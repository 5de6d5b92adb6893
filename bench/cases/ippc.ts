// The planning competitions' instances: a minute on one thread for each, and then the exported policy in rddlsim.

import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parsePolicy } from '../../src/agent/policy-file/parse.ts';
import type { Policy } from '../../src/model/value-function.ts';
import { writeTextFile } from '../../src/node/files.ts';
import { type Bench, Skipped } from '../support/case.ts';
import { timeCli } from '../support/processes.ts';
import { figure, printTable } from '../support/tables.ts';
import { atEqualCost, type Earning } from './ippc/equal-cost.ts';
import { type Instance, instances, scores } from './ippc/instances.ts';
import { type Judged, judged } from './ippc/judge.ts';
import { type OwnRuns, ownRuns } from './ippc/own-runs.ts';

const SECONDS = 60;
/** The four domains of 2011 alone have no published score, and need only show that they get a policy. */
const UNSCORED_SECONDS = 15;
/** As in the competition. */
const JUDGED_RUNS = 30;
/** Of each domain's instances, the one on which schemes are compared. */
const COMPARED = / [56]$/;

interface Result extends Instance, OwnRuns {
  readonly method: string;
  readonly megabytes: number;
  readonly rddlsim: Judged | null;
  readonly compared: readonly Earning[] | null;
}

async function resultOf(instance: Instance, { peers, portion, scratch }: Bench): Promise<Result> {
  const stem = join(portion.results, instance.name.replace(' ', '-'));
  const kept = async <Value>(name: string, make: () => Promise<Value>): Promise<Value> => {
    const file = `${stem}.${name}.json`;
    if (!existsSync(file)) writeTextFile(file, JSON.stringify(await make()), { overwrite: true });
    return JSON.parse(readFileSync(file, 'utf8'));
  };
  const file = `${stem}.policy.json`;
  const policy = (): Policy => parsePolicy(readFileSync(file, 'utf8'));
  const megabytes = await kept('memory', async () => {
    const flags = [
      '--time-limit',
      String(instance.published ? SECONDS : UNSCORED_SECONDS),
      '--threads',
      '1',
      '--force',
    ];
    return (await timeCli(['export', instance.path, file, ...flags], { limit: 3 * SECONDS })).megabytes;
  });
  const own = await kept('runs', async () => ({ method: policy().valueFunction.origin, ...ownRuns(policy()) }));
  const isScored = instance.published !== null;
  const rddlsim = isScored
    ? await kept('rddlsim', () => judged(peers.rddlsim!, instance.path, file, JUDGED_RUNS, scratch))
    : null;
  const compared = isScored && COMPARED.test(instance.name) ? await kept('schemes', () => atEqualCost(policy())) : null;
  return { ...instance, ...own, megabytes, rddlsim, compared };
}

export async function run(bench: Bench): Promise<void> {
  if (bench.peers.rddlsim === null) throw new Skipped('It needs --rddlsim.');
  mkdirSync(bench.portion.results, { recursive: true });
  const results: Result[] = [];
  for (const instance of instances().filter(({ name }) => bench.portion.only.test(name))) {
    results.push(await resultOf(instance, bench));
    console.error(`${instance.name}: ${figure(results.at(-1)!.earned)}`);
  }
  if (results.length === 0) throw new Skipped('No instance matches --only.');

  const scoresOf = ({ published, rddlsim }: Result): number[] =>
    published ? scores(published, rddlsim!.mean) : [NaN, NaN];
  const withError = (mean: number, halfWidth: number): string => `${figure(mean)} ± ${figure(halfWidth)}`;
  printTable(
    [
      'Instance',
      'Method',
      'In rddlsim',
      'In our runs',
      'noop',
      'Winner',
      'Our score',
      "Winner's",
      'MB',
      'Decision (ms)',
    ],
    results.map((result) => {
      const { name, method, rddlsim, earned, noop, published, megabytes, decision } = result;
      const played = rddlsim ? withError(rddlsim.mean, rddlsim.halfWidth) : NaN;
      return [name, method, played, earned, noop, published?.winner ?? NaN, ...scoresOf(result), megabytes, decision];
    }),
  );
  const compared = results.filter((result) => result.compared !== null);
  printTable(
    ['Instance', '{} earns', 'Numbers', "KL's earns", 'Numbers', 'Ours earns', 'Numbers'],
    compared.map((result) => [
      result.name,
      ...result.compared!.flatMap(({ value, halfWidth, numbers }) => [withError(value, halfWidth), numbers]),
    ]),
  );

  const scored = results.filter(({ published }) => published !== null).map(scoresOf);
  const [ours, winner] = [0, 1].map((side) => scored.reduce((sum, pair) => sum + pair[side], 0) / scored.length);
  const most = (field: 'megabytes' | 'decision'): number => Math.max(...results.map((result) => result[field]));
  if (scored.length > 0)
    bench.target({
      name: `Our score on ${scored.length} instances, against the winner's`,
      value: ours,
      atLeast: winner,
    });
  bench.target({
    name: 'Instances measurably worse than noop',
    value: results.filter(({ gainAtMost }) => gainAtMost < 0).length,
    atMost: 0,
  });
  bench.target({ name: 'Peak memory', value: most('megabytes'), unit: 'MB', atMost: 1024 });
  bench.target({ name: 'The 99th percentile of decisions, at most', value: most('decision'), unit: 'ms', atMost: 5 });
}

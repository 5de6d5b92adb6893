// Point-based solving beside SARSOP, with ten seconds each. Ours include start-up and reading; SARSOP's do not.
import assert from 'node:assert/strict';
import { basename, join } from 'node:path';
import { type Bench, corpusFile } from '../support/case.ts';
import { type Timed, timeCli, timeProcess } from '../support/processes.ts';
import { printTable } from '../support/tables.ts';

const MODELS = ['pomdp/Hallway.pomdp', 'pomdp/Hallway2.pomdp', 'pomdp/TagAvoid.pomdp', 'pomdpx/RockSample_7_8.pomdpx'];
const SECONDS = '10';
const MAX_MEGABYTES = 1024;

interface Run extends Timed {
  readonly lower: number;
  readonly upper: number;
  readonly vectors: number;
}

async function ours(file: string): Promise<Run> {
  const args = ['solve', file, '--method', 'point', '--time-limit', SECONDS, '--json'];
  const timed = await timeCli(args);
  const { value, upper, stages } = JSON.parse(timed.stdout);
  return { ...timed, lower: value, upper, vectors: stages[0].vectorCount };
}

async function sarsop(program: string, file: string, scratch: string): Promise<Run> {
  const timed = await timeProcess(program, [file, '--timeout', SECONDS, '--output', join(scratch, 'out.policy')]);
  // Its last row of progress: time, trials, backups, lower, upper, gap, vectors and beliefs.
  const rows = timed.stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  const last = rows.findLast((row) => row.length === 8 && row.every(Number.isFinite));
  assert.ok(last !== undefined, `SARSOP printed no bounds for ${file}:\n${timed.stdout}`);
  return { ...timed, lower: last[3], upper: last[4], vectors: last[6] };
}

export async function run(bench: Bench): Promise<void> {
  const rows = [];
  for (const file of MODELS.map(corpusFile)) {
    const model = basename(file);
    const own = await ours(file);
    const peer = bench.peers.sarsop === null ? null : await sarsop(bench.peers.sarsop, file, bench.scratch);
    const runs = Object.entries(peer === null ? { fpomdp: own } : { fpomdp: own, SARSOP: peer });
    for (const [solver, { lower, upper, vectors, seconds, megabytes }] of runs) {
      for (const [other, run] of runs) {
        assert.ok(lower <= run.upper, `On ${model}, ${solver}'s lower bound ${lower} is above ${other}'s upper bound.`);
      }
      rows.push([model, solver, lower.toFixed(4), upper.toFixed(4), vectors, seconds, megabytes]);
    }
    if (peer !== null) {
      bench.target({ name: `${model}: our lower bound less SARSOP's`, value: own.lower - peer.lower, atLeast: 0 });
    }
    bench.target({ name: `${model}: our peak memory`, value: own.megabytes, unit: 'MB', atMost: MAX_MEGABYTES });
  }
  printTable(['Model', 'Solver', 'Lower bound', 'Upper bound', 'Vectors', 'Seconds', 'MB'], rows);
  if (bench.peers.sarsop === null) console.log('Give --sarsop with the path of pomdpsol to compare the bounds.');
}

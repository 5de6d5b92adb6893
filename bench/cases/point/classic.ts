// The field's usual models, on one thread. Our times include start-up and reading, and SARSOP's do not.
import assert from 'node:assert/strict';
import { basename, join } from 'node:path';
import { type Bench, corpusFile } from '../../support/case.ts';
import { timeProcess } from '../../support/processes.ts';
import { printTable } from '../../support/tables.ts';
import { cellsOf, HEADINGS, type Run, solved } from './solve.ts';

const MODELS = ['pomdp/Hallway.pomdp', 'pomdp/Hallway2.pomdp', 'pomdp/TagAvoid.pomdp', 'pomdpx/RockSample_7_8.pomdpx'];
const OUR_SECONDS = 1.5;
/** The limit starts once Node has, and the result is printed after it. */
const OUR_TIME_LIMIT = 1.3;
const SARSOP_SECONDS = 10;
/** NativeSARSOP after an hour, from the tighter informed bounds (Krale and others 2025). */
const PUBLISHED_UPPER_BOUNDS = { 'pomdp/Hallway.pomdp': 1.149, 'pomdp/Hallway2.pomdp': 0.848 };
const FLAGS = ['--method', 'point', '--threads', '1'];

async function sarsop(program: string, file: string, scratch: string): Promise<Run> {
  const args = [file, '--timeout', String(SARSOP_SECONDS), '--output', join(scratch, 'out.policy')];
  const timed = await timeProcess(program, args);
  // Its last row of progress: time, trials, backups, lower, upper, gap, vectors and beliefs.
  const rows = timed.stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  const last = rows.findLast((row) => row.length === 8 && row.every(Number.isFinite));
  assert.ok(last !== undefined, `SARSOP printed no bounds for ${file}:\n${timed.stdout}`);
  return { ...timed, lower: last[3], upper: last[4], vectors: last[6] };
}

export async function besideSarsop(bench: Bench): Promise<void> {
  const rows = [];
  for (const file of MODELS.map(corpusFile)) {
    const model = basename(file);
    const own = await solved(file, OUR_TIME_LIMIT, ...FLAGS);
    rows.push([model, 'fpomdp', ...cellsOf(own)]);
    bench.target({ name: `${model}: our time`, value: own.seconds, unit: 's', atMost: OUR_SECONDS });
    if (bench.peers.sarsop === null) continue;
    const peer = await sarsop(bench.peers.sarsop, file, bench.scratch);
    assert.ok(own.lower <= peer.upper && peer.lower <= own.upper, `On ${model}, the two brackets do not overlap.`);
    rows.push([model, 'SARSOP', ...cellsOf(peer)]);
    bench.target({ name: `${model}: our lower bound less SARSOP's`, value: own.lower - peer.lower, atLeast: 0 });
  }
  printTable(['Model', 'Solver', ...HEADINGS], rows);
  if (bench.peers.sarsop === null) console.log('Give --sarsop with the path of pomdpsol to compare the bounds.');
}

export async function tightestUpperBounds(bench: Bench): Promise<void> {
  const rows = [];
  for (const [file, published] of Object.entries(PUBLISHED_UPPER_BOUNDS)) {
    const own = await solved(corpusFile(file), 60, ...FLAGS);
    rows.push([basename(file), ...cellsOf(own)]);
    bench.target({ name: `${basename(file)}: upper bound after a minute`, value: own.upper, atMost: published });
  }
  printTable(['Model', ...HEADINGS], rows);
}

// The language server, through LSP and with its default settings: how soon it answers, and what it holds.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { MEGABYTE } from '../../src/node/machine.ts';
import { BUILT_SERVER, LONG_MODEL } from '../../test/server/support.ts';
import { example } from '../../test/support/files.ts';
import { LspClient } from '../../test/support/lsp-client.ts';
import type { Bench } from '../support/case.ts';
import { median, printTable } from '../support/tables.ts';
import { milliseconds } from '../support/timing.ts';

const IDLE_SECONDS = 10;
/** V8 compacts its heaps once, within this time after the last work. */
const TIDYING_SECONDS = 25;

async function repeat(count: number, sample: (index: number) => Promise<number>): Promise<number[]> {
  const samples = [];
  for (let index = 0; index < count; index++) samples.push(await sample(index));
  return samples;
}

/** Sets what rejecting the last two parts earns. From 4 on they are always rejected, so the value is 8.8 more. */
function setReward(factory, reward: number): void {
  factory.replace(
    /RejectP34 at 1 \{ reward [\d.]+/.exec(factory.text.getText())![0],
    `RejectP34 at 1 { reward ${reward}`,
  );
}

/** Waits for the end of the analysis, and gives the milliseconds until its first bound showed. */
async function newBounds(factory, reward: number): Promise<number> {
  const first = await milliseconds(() => {
    setReward(factory, reward);
    const isBound = (text: string): boolean => /Closest.*at most \d/.test(text);
    return factory.client.until(
      () => factory.published.version === factory.text.version && factory.diagnostics.some(isBound),
    );
  });
  const { label } = (await factory.reaches('done')).status;
  assert.equal(label.split(',')[0], `Optimal value ${Number((reward + 8.8).toFixed(4))}`);
  assert.match(factory.diagnostics[1], /Closest is lossy: .*at most \d/);
  return first;
}

async function edits(client: LspClient, bench: Bench): Promise<void> {
  const factory = await client.open('factory.fpomdp', example('factory')).reaches('done');
  const firsts: number[] = [];
  const times = await repeat(20, (index) =>
    milliseconds(async () => firsts.push(await newBounds(factory, 4 + index / 10))),
  );
  bench.target({
    name: 'Edit of the factory to its first bounds, median of 20',
    value: median(firsts),
    unit: 'ms',
    atMost: 300,
  });
  bench.target({
    name: 'Edit of the factory to its tightest bounds, median of 20',
    value: median(times),
    unit: 'ms',
    atMost: 500,
  });
  bench.target({ name: 'The same, slowest', value: Math.max(...times), unit: 'ms', atMost: 500 });
}

async function largeModel(client: LspClient, bench: Bench): Promise<void> {
  const line = client.open('line.fpomdp', example('line'));
  const value = await milliseconds(() => client.until(() => line.published?.diagnostics.length === 2));
  assert.match(line.diagnostics[0], /Optimal value 18\.7598; start with /);
  assert.match(await line.hover('scheme Independent'), /Bound: at most \d/);
  bench.target({ name: 'Opening line.fpomdp to its bounds', value: value / 1000, unit: 's', atMost: 10 });
  await client.untilIdle();
}

/** Idle and busy rounds take turns, so that neither has the warmer server. */
async function responsiveness(client: LspClient, bench: Bench): Promise<void> {
  client.configure({ trigger: 'manual' });
  const factory = client.open('factory.fpomdp', example('factory'));
  const long = client.open('long.fpomdp', LONG_MODEL);
  await factory.command('analyze');
  const hover = async () => assert.match(await factory.hover('action StampP4'), /itself only/);
  const mistype = async (model): Promise<number> => {
    const time = await milliseconds(async () => {
      model.replace('horizon', 'horizon =');
      await client.until(() => model.published.version === model.text.version);
    });
    assert.match(model.diagnostics[0], /^error/);
    model.replace('horizon =', 'horizon');
    await model.request('codeLens');
    return time;
  };
  const probes = {
    Hover: () => repeat(20, () => sleep(20).then(() => milliseconds(hover))),
    'Syntax error in another model': () => repeat(10, () => sleep(20).then(() => mistype(factory))),
    // It comes last, since it ends the solve.
    'Syntax error in the model being solved': () => repeat(1, () => sleep(20).then(() => mistype(long))),
  };
  const rows = Object.entries(probes).map(([name, probe]) => ({ name, probe, idle: [], busy: [] }));
  for (let round = 0; round < 15; round++) {
    for (const { probe, idle } of rows) idle.push(...(await probe()));
    const solving = long.command('analyze');
    await sleep(500);
    for (const { probe, busy } of rows) {
      assert.equal(long.status.state, 'running');
      busy.push(...(await probe()));
    }
    await solving;
    await client.untilIdle();
  }
  printTable(
    ['Median, ms', 'Idle', 'During a solve'],
    rows.map(({ name, idle, busy }) => [name, median(idle), median(busy)]),
  );
  for (const { name, idle, busy } of rows) {
    bench.target({ name: `${name}, against idle`, value: median(busy) / median(idle), unit: '×', atMost: 2 });
  }
}

async function longSolve(client: LspClient): Promise<void> {
  const long = client.open('long.fpomdp', LONG_MODEL);
  await client.until(() => long.status !== null && long.status.state !== 'running');
  assert.match(long.diagnostics[0], /^information.*Optimal value/);
}

/** Each edit is read, and every tenth is analysed to its end. */
async function endurance(client: LspClient, bench: Bench): Promise<void> {
  const factory = client.open('factory.fpomdp', example('factory'));
  const usages = [];
  for (let edit = 1; edit <= 1000; edit++) {
    if (edit % 10 === 0) await newBounds(factory, 4 + edit / 1000);
    else {
      setReward(factory, 4 + edit / 1000);
      await factory.reaches('running');
    }
    if (edit !== 100 && edit !== 1000) continue;
    const { rss } = await client.usage();
    usages.push({ rss, heapUsed: (await client.usage({ collect: true })).heapUsed });
  }
  const [early, late] = usages;
  const kinds = Object.entries({ 'Resident memory': 'rss', 'Live heap': 'heapUsed' });
  printTable(
    ['MB', 'After 100 edits', 'After 1,000'],
    kinds.map(([name, kind]) => [name, early[kind] / MEGABYTE, late[kind] / MEGABYTE]),
  );
  for (const [name, kind] of kinds) {
    bench.target({ name: `${name}, 1,000 edits against 100`, value: late[kind] / early[kind], unit: '×', atMost: 1.2 });
  }
}

async function idleness(client: LspClient, bench: Bench): Promise<void> {
  await client.open('factory.fpomdp', example('factory')).reaches('done');
  await sleep(TIDYING_SECONDS * 1000);
  const before = await client.usage();
  await sleep(IDLE_SECONDS * 1000);
  const value = (await client.usage()).cpuMs - before.cpuMs;
  bench.target({ name: `CPU time in ${IDLE_SECONDS} idle seconds`, value, unit: 'ms', atMost: 20 });
}

export async function run(bench: Bench): Promise<void> {
  const peaks = [];
  for (const scenario of [edits, largeModel, responsiveness, longSolve, endurance, idleness]) {
    const client = await LspClient.start(BUILT_SERVER);
    try {
      await scenario(client, bench);
      peaks.push((await client.usage()).peakRss / MEGABYTE);
    } finally {
      await client.stop();
    }
  }
  bench.target({
    name: "The server's peak memory in any of these",
    value: Math.max(...peaks),
    unit: 'MB',
    atMost: 500,
  });
}

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { getPriority } from 'node:os';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { JobRunner } from '../../src/node/jobs/job-runner.ts';
import { thisMachine } from '../../src/node/machine.ts';

const runner = new JobRunner(new URL('../support/faulty-worker.ts', import.meta.url));

function start(name, { seconds = Infinity, options = {}, lowPriority } = {}) {
  const { promise: working, resolve } = Promise.withResolvers();
  const updates = [];
  const job = runner.start(
    { kind: 'analyze', problem: { model: { name } }, options, seconds, lowPriority },
    (analysis) => {
      updates.push(analysis);
      resolve();
    },
  );
  return { ...job, working, updates };
}

test('updates stream in, and the next job reuses the thread', async () => {
  const first = start('Quick');
  const { phase } = await first.result;
  assert.deepEqual(
    first.updates.map(({ status }) => status),
    ['running', 'done'],
  );
  assert.equal((await start('Quick').result).phase, phase);
});

test('a cancelled job hands in its best result, and its thread stays warm', async () => {
  const { phase: thread } = await start('Quick').result;
  const job = start('Slow');
  await job.working;
  job.cancel(60);
  assert.partialDeepStrictEqual(await job.result, { status: 'cancelled', phase: 'best so far' });
  assert.equal((await start('Quick').result).phase, thread);
});

test('work that throws at its deadline ends as out of budget', async () => {
  const { status, notes } = await start('ThrowsAtDeadline', { seconds: 0.05 }).result;
  assert.deepEqual({ status, notes }, { status: 'outOfBudget', notes: ['Stage 1 is solved.'] });
});

test('work that ignores a cancellation is ended', async () => {
  const job = start('NeverStops');
  await job.working;
  job.cancel(0.05);
  assert.partialDeepStrictEqual(await job.result, { status: 'cancelled', notes: ['Stage 1 is solved.'] });
});

test('work that ignores its time limit is ended', async () => {
  assert.equal((await start('NeverStops', { seconds: 0.05 }).result).status, 'outOfBudget');
});

const FAULTS = [
  ['Throws', 'failed', /a wheel came off/],
  ['Exits', 'failed', /thread stopped/],
  ['TooLarge', 'tooLarge', /Stage 3 grew/],
  ['FillsHeap', 'tooLarge', /memory limit of 32 MB \(solving stage 2\)/],
  ['GrowsOneTable', 'tooLarge', /memory limit of 32 MB \(solving stage 2\)/],
  ['FillsBuffers', 'tooLarge', /memory limit of 32 MB \(solving stage 2\)/],
  ['HelperFillsBuffers', 'tooLarge', /memory limit of 32 MB \(solving stage 2\)/],
];

for (const [name, status, note] of FAULTS) {
  test(`${name} ends as ${status} and keeps what had arrived`, async () => {
    const options = { memoryMegabytes: 32 };
    const ended = await start(name, { options }).result;
    assert.equal(ended.status, status);
    assert.equal(ended.notes[0], 'Stage 1 is solved.');
    assert.match(ended.notes[1], note);
    assert.equal((await start('Quick').result).status, 'done');
  });
}

test('where Node cannot look into a thread, the growth of the process ends the job', async (t) => {
  t.mock.method(Worker.prototype, 'getHeapStatistics', async () => undefined);
  assert.equal((await start('FillsHeap', { options: { memoryMegabytes: 32 } }).result).status, 'tooLarge');
});

test("a job is not blamed for what its host's other threads hold", async (t) => {
  const censuses = t.mock.method(process.report, 'getReport').mock;
  const job = start('Slow', { options: { memoryMegabytes: 32 } });
  await job.working;
  const hoard = `globalThis.kept = [];
    const port = require('node:worker_threads').parentPort;
    port.on('message', () => port.postMessage(kept.push(new Uint8Array(100 << 20).fill(1))));`;
  const host = new Worker(hoard, { eval: true });
  t.after(() => host.terminate());
  for (let times = 0; times < 8 && censuses.callCount() === 0; times++) {
    host.postMessage('more');
    await once(host, 'message');
    await sleep(100);
  }
  job.cancel(60);
  assert.equal((await job.result).status, 'cancelled');
  assert.ok(censuses.callCount() > 0);
});

test("a container's memory lowers the limit, and the note says so", async (t) => {
  t.mock.property(thisMachine(), 'megabytes', 352);
  const { notes } = await start('FillsBuffers').result;
  assert.match(notes.join(' '), /memory limit of 64 MB .* container has 352 MB in all/);
});

test('a thread that holds much memory is not kept warm', async () => {
  const bloated = await start('Bloats').result;
  assert.equal(bloated.status, 'done');
  assert.notEqual((await start('Quick').result).phase, bloated.phase);
});

test("a job's low priority is its thread's alone", { skip: process.platform !== 'linux' }, async () => {
  const own = getPriority();
  assert.equal((await start('TellsPriority', { lowPriority: true }).result).phase, `${Math.max(own, 5)}`);
  assert.equal(getPriority(), own);
});

test('a thread that is killed from outside fails its job', async (t) => {
  const posted = t.mock.method(Worker.prototype, 'postMessage');
  const job = start('NeverStops');
  await job.working;
  await posted.mock.calls[0].this.terminate();
  assert.equal((await job.result).status, 'failed');
});

test('a worker that cannot load fails its job', async () => {
  const broken = new JobRunner(new URL('missing-worker.ts', import.meta.url));
  broken.warmUp();
  const { status, notes } = await broken.start({ kind: 'analyze', problem: {}, options: {}, seconds: 60 }).result;
  assert.equal(status, 'failed');
  assert.match(notes[0], /missing-worker.* mark fpomdp as external/);
});

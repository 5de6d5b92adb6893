import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { folder, fpomdp, start } from '../support/cli.ts';

const FACTORY = 'examples/factory.fpomdp';
const write = (name, text) => writeFileSync(join(folder, name), text);

async function check(args, status, message) {
  const result = await fpomdp(...args);
  const output = result.stdout + result.stderr;
  assert.match(output, message);
  assert.doesNotMatch(output, /^\s+at .*:\d+/m);
  assert.equal(result.status, status, output);
}

test('an error in the model is shown with its place and its line, and ends with 1', async () => {
  write('a b.fpomdp', 'model M\nhorizon 1\nstate Open: bool\naction Go { reward if Opne then 1 else 0 }\n');
  for (const command of ['check', 'solve']) {
    await check([command, 'a b.fpomdp'], 1, /a b\.fpomdp:4:23: error: .*Opne.*Open.*\n.*action Go \{ reward/);
  }
});

test('an unmet requirement ends with 1', () =>
  check(['analyze', FACTORY, '--max-constraints', '5'], 1, /factory\.fpomdp:44:1: error: .*violated/));

for (const [args, message] of [
  [['solve', 'absent.fpomdp'], /absent\.fpomdp/],
  [['check', 'examples'], /examples/],
  [['solve', FACTORY, '--horizon', '0'], /--horizon .* whole number/],
  [['solve', FACTORY, '--set', 'N=3'], /--set does not fit/],
  [['analyse', FACTORY], /Did you mean analyze/],
  [['analyze', FACTORY, '--scheme', '{F1, F9}'], /F9/],
  [['convert', FACTORY, 'out.txt'], /must be \.fpomdp, \.pomdp or \.pomdpx/],
]) {
  test(`a wrong call ends with 2: ${args.join(' ')}`, () => check(args, 2, message));
}

test('with --json a failure is one JSON object too', async () => {
  assert.match(JSON.parse((await fpomdp('solve', 'absent.fpomdp', '--json')).stdout).error, /absent\.fpomdp/);
});

test('a limit that leaves no value ends with 3', () =>
  check(
    ['solve', 'examples/network.fpomdp', '--set', 'N=30', '--method', 'exact', '--memory-limit', '128'],
    3,
    /2 to go is too large/,
  ));

test('nothing is overwritten unasked, and no temporary file is left', async () => {
  write('kept.json', 'mine');
  const before = readdirSync(folder);
  await check(['export', FACTORY, 'kept.json'], 2, /exists already\. Pass --force/);
  assert.equal(readFileSync(join(folder, 'kept.json'), 'utf8'), 'mine');
  await check(['export', FACTORY, 'kept.json', '--force'], 0, /Wrote kept\.json/);
  assert.deepEqual(readdirSync(folder), before);
});

test('a folder in the place of the output is refused before the work', () =>
  check(['export', 'absent.fpomdp', mkdirSync(join(folder, 'out.py'), { recursive: true })], 2, /It is a folder/));

test('output that does not fit on the disk ends with 2', async () => {
  const full = "process.stdout.write = () => process.stdout.emit('error', { code: 'ENOSPC' })";
  const { stderr, status } = await start(['check', FACTORY], ['--import', `data:text/javascript,${full}`]).result;
  assert.deepEqual([stderr, status], ['fpomdp: Cannot write the standard output. The disk is full.\n', 2]);
});

test('a policy for another model, or from a later version, is refused with the reason', async () => {
  await fpomdp('export', FACTORY, 'factory.json');
  await check(['simulate', 'examples/coins.fpomdp', '--policy', 'factory.json'], 2, /another model/);
  const policy = JSON.parse(readFileSync(join(folder, 'factory.json'), 'utf8'));
  write('later.json', JSON.stringify({ ...policy, formatVersion: 3 }));
  await check(['simulate', FACTORY, '--policy', 'later.json'], 2, /version 3/);
});

test('control codes in a file do not reach the terminal', async () => {
  write('codes.fpomdp', 'model M\nhorizon 1\nstate A: bool\naction Go { reward B } // \u001b[2J\n');
  const { stdout } = await fpomdp('check', 'codes.fpomdp');
  assert.ok(stdout.includes('error') && !stdout.includes('\u001b'));
});

test('Ctrl-C prints the best result so far', { skip: process.platform === 'win32' }, async () => {
  // Standard error poses as a terminal, and the signal comes once the progress line shows a bracket.
  const interrupter = `
    import { isMainThread } from 'node:worker_threads';
    if (isMainThread) {
      const write = (text) => {
        if (!text.includes('between')) return;
        process.stderr.write = () => {};
        process.kill(process.pid, 'SIGINT');
      };
      Object.assign(process.stderr, { isTTY: true, write });
    }`;
  const args = ['solve', 'examples/network.fpomdp', '--set', 'N=8', '--horizon', 'infinite', '--method', 'point'];
  const flags = ['--import', `data:text/javascript,${encodeURIComponent(interrupter)}`];
  const { stdout, status } = await start(args, flags).result;
  assert.match(stdout, /Optimal value between [\d.]+ and [\d.]+[^]*interrupted/);
  assert.equal(status, 0);
});

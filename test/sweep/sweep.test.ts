import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { analyze, parseModel, sweep, sweepCsv } from '../../dist/library.cjs';
import { readValues } from '../../src/options/sweep-rules.ts';
import { aspectsOf, axisOf, changesOf, dimensionsOf, slicesOf } from '../../src/report/views/sweep-slices.ts';
import { affordableJobs } from '../../src/sweep/run-here.ts';
import { folder, fpomdp, start } from '../support/cli.ts';
import { WAGER, wagerValue } from './samples.ts';

const wager = await parseModel(WAGER, { fileName: 'wager.fpomdp' });
const ONE_BY_ONE = { jobs: 1, threads: 1 };
writeFileSync(join(folder, 'wager.fpomdp'), WAGER);

test('values are lists and ranges', () => {
  assert.deepEqual(readValues('2..4, 8,infinite'), [2, 3, 4, 8, null]);
  assert.deepEqual(readValues('-0.3..0.3:0.1'), [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]);
  assert.deepEqual(readValues('1e-3..3.5e-3:1e-3,true'), [0.001, 0.002, 0.003, true]);
  for (const wrong of ['', '1,', '6..2', '0.1..0.5', '1..5:0', '1...3', '1..1e9', '1e999', 'x', '1..2..3', '1:2'])
    assert.equal(readValues(wrong), undefined, wrong);
});

test('each combination has the figures of its own analysis, and one that fails says why', async () => {
  const phases = [];
  const vary = { horizon: [1, 3], P: [0.9, 0.5, 1.5] };
  const result = await sweep(wager, { ...ONE_BY_ONE, vary, onProgress: (phase) => phases.push(phase) });
  const { rows } = result;
  assert.deepEqual(
    rows.map(({ constants, status, firstAction, recommended }) => [constants, status, firstAction, recommended?.text]),
    [1, 3].flatMap((horizon) => [
      [{ horizon, P: 0.9 }, 'done', 'Bet', '{A, B}'],
      [{ horizon, P: 0.5 }, 'done', 'Pass', '{}'],
      [{ horizon, P: 1.5 }, 'failed', null, undefined],
    ]),
  );
  for (const { value, constants } of rows.filter(({ status }) => status === 'done'))
    assert.ok(Math.abs(value - wagerValue(constants.P, constants.horizon)) < 1e-9);
  assert.match(rows[2].notes[0], /^wager\.fpomdp:11:\d+: error: The probability -0\.5 is outside/);
  assert.deepEqual([phases[0], phases.at(-1)], ['6 points: 1 done and 5 waiting', '6 points: 4 done and 2 failed']);
  const alone = JSON.parse(JSON.stringify(await analyze(wager, { horizon: 3, threads: 1 })));
  assert.deepEqual([rows[3].bounds, rows[3].recommended.cost], [alone.bounds, alone.recommended.cost]);

  const dimensions = dimensionsOf(result);
  const axis = axisOf(result, dimensions[0]);
  const [, slice] = slicesOf(result, axis, dimensions);
  assert.equal(slice.label, 'horizon = 3');
  assert.deepEqual(
    aspectsOf(result).flatMap((aspect) => changesOf(axis, slice, aspect)),
    [
      { x: 0.7, text: 'Between P = 0.5 and 0.9, the first action changes from Pass to Bet.' },
      { x: 0.7, text: 'Between P = 0.5 and 0.9, the recommendation changes from {} to {A, B}.' },
    ],
  );
});

test('a kept result is used only for the same problem and options', async () => {
  const results = join(folder, 'kept');
  const again = async (text, more = {}) =>
    sweep(await parseModel(text), { ...ONE_BY_ONE, vary: { P: [0.9] }, results, ...more });
  await again(WAGER);
  const [file] = readdirSync(results);
  assert.equal((await again(`// A comment\n${WAGER.replace('P = 0.9', 'P = 0.1')}`, { jobs: 2 })).reused, 1);
  assert.equal((await again(WAGER, { vary: { P: [0.8, 0.9] } })).reused, 1);

  const changes = [
    [WAGER.replace('0.25', '5'), {}, (row) => row.value === 10],
    [WAGER.replace('Bet', 'Play'), {}, (row) => row.firstAction === 'Play'],
    [WAGER, { constants: { STAKE: 0 } }, (row) => row.value === 0.5],
    [WAGER, { maxMarginal: 1 }, (row) => row.recommended.text === '{}'],
    [WAGER, { scheme: '{}' }, (row) => row.givenScheme === '{}' && row.measured.loss > 1],
  ];
  for (const [text, more, holds] of changes) {
    const { reused, rows } = await again(text, more);
    assert.ok(reused === 0 && holds(rows[0]), JSON.stringify(rows[0]));
  }

  const whole = readFileSync(join(results, file), 'utf8');
  writeFileSync(join(results, file), whole.slice(0, 200));
  assert.equal((await again(WAGER)).reused, 0);
  assert.equal(readFileSync(join(results, file), 'utf8'), whole);
  writeFileSync(join(results, file), whole.replace('"done"', '"outOfBudget"'));
  assert.equal((await again(WAGER)).rows[0].status, 'outOfBudget');
  assert.equal((await again(WAGER, { retry: true })).rows[0].status, 'done');
});

test('a sweep that is stopped keeps only whole results', async () => {
  const stopping = new AbortController();
  const options = { ...ONE_BY_ONE, vary: { P: [0.7, 0.8, 0.9] }, results: join(folder, 'stopped') };
  const { rows, complete } = await sweep(wager, {
    ...options,
    signal: stopping.signal,
    onProgress: () => stopping.abort(),
  });
  assert.deepEqual([complete, ...rows.map(({ status }) => status)], [false, 'done', 'cancelled', 'cancelled']);
  assert.equal(readdirSync(options.results).length, 1);
});

test('the rows are the same alone, side by side, and killed and resumed', async () => {
  const { rows } = await sweep(wager, { jobs: 1, vary: { P: readValues('0..1:0.2') } });
  const args = ['sweep', 'wager.fpomdp', '--vary', 'P=0..1:0.2', '--jobs', '2', '--json', '--csv', 'rows.csv'];
  const dying = "process.stderr.write = (line) => line.startsWith('2 of') && process.kill(process.pid, 'SIGKILL')";
  await start(args, ['--import', `data:text/javascript,${dying}`]).result;
  assert.ok(!existsSync(join(folder, 'rows.csv')));

  const { stdout, stderr, status } = await fpomdp(...args);
  const resumed = JSON.parse(stdout);
  assert.ok(status === 0 && resumed.reused === 2, stderr);
  assert.match(stderr, /^6 of 6, done: P = /m);
  assert.deepEqual(resumed.rows, rows);
  assert.equal(readFileSync(join(folder, 'rows.csv'), 'utf8'), sweepCsv(resumed));
});

test('CSV keeps text from becoming a formula, and numbers as they are', async () => {
  const text = WAGER.replace('Pass { reward 0.25', '"=1+1, \\"a\\";@b" { reward -0.5').replaceAll('STAKE', '"-S"');
  const model = await parseModel(text, { fileName: '+a.fpomdp' });
  const [header, row] = sweepCsv(await sweep(model, { ...ONE_BY_ONE, vary: { '-S': [-2] } })).split('\n');
  assert.match(header, /^file,'-S,status,method,value,/);
  assert.ok(row.startsWith(`'+a.fpomdp,-2,done,exact,-1,,,"'=1+1, ""a"";'@b",`), row);
});

test('the first action is the commonest where visible variables decide it, in any of several files', async () => {
  const text = `model Light horizon 1 visible state On: bool initial { On ~ bernoulli(0.9) }
    action Stay { cost if On then 2 else 1 } action Go { cost if On then 1 else 2 }`;
  const { rows } = await sweep([await parseModel(text), join(folder, 'wager.fpomdp')], ONE_BY_ONE);
  assert.deepEqual(
    rows.map(({ firstAction }) => firstAction),
    ['Go', 'Bet'],
  );
  assert.match(rows[0].notes.at(-1), /may also be Stay/);
});

test('a wrong call is refused before any work', async () => {
  const range = readValues('1..101');
  const calls = [
    [{ vary: { STAKES: [1] } }, /does not fit wager\.fpomdp: .* Did you mean STAKE\?/],
    [{ vary: { P: [] } }, /The option vary must be/],
    [{ vary: { horizon: [2.5] } }, /horizon must be a whole number from 1 up, not 2\.5/],
    [{ vary: { P: [null] } }, /P must be a number, true or false, not infinite/],
    [{ vary: { P: [1] }, constants: { P: 0 } }, /P is both varied and set/],
    [{ vary: { P: range, STAKE: range } }, /10,201 points, and the limit is 10,000/],
    [{ results: join(folder, 'wager.fpomdp') }, /It is not a folder/],
    [{ sbatch: ['--time=1'] }, /need the option slurm/],
    [{ slurm: true, sbatch: ['--time=1 --mem=2G'] }, /one option in each item/],
    [{ slurm: true, sbatch: ['script.sh'] }, /one option in each item/],
    [{ slurm: true, sbatch: ['--array=1-3'] }, /cannot pass --array=1-3/],
  ];
  for (const [options, message] of calls) await assert.rejects(sweep(wager, options), message);
});

test('no more points run at once than the cores and the memory allow', () => {
  assert.equal(affordableJobs(1, 1024, { cores: 8, megabytes: 64_000 }), 8);
  assert.equal(affordableJobs(4, 1024, { cores: 8, megabytes: 64_000 }), 2);
  assert.equal(affordableJobs(1, 1024, { cores: 8, megabytes: 4000 }), 2);
  assert.equal(affordableJobs(1, 1024, { cores: 8, megabytes: 500 }), 1);
});

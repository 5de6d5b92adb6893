import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { readPolicy, writePolicy } from '../../src/formats/policies/policy.ts';
import { isStaged } from '../../src/formats/writing/clock.ts';
import { readFpomdp } from '../../src/language/read.ts';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { jointSize } from '../../src/model/model.ts';
import { exportPolicy, importPolicy } from '../../src/node/policy-files.ts';
import { assertClose } from '../support/close.ts';
import { scratch } from '../support/files.ts';
import { randomModel } from '../support/random-model.ts';
import { converted, exampleModel, modelOf, samplePath, sampleText, solve, valueOf } from './helpers.ts';

const tiger = await exampleModel('tiger');

/** Reads the first of the files. */
function read(model, files) {
  const [[path, text]] = Object.entries(files);
  return readPolicy({ path, text }, model, (sibling) => files[sibling] ?? null);
}

const byPath = (files) => Object.fromEntries(files.map((file) => [file.path, file.text]));
const vectorsOf = ({ valueFunction }, set = 0) =>
  valueFunction.stages.at(-1).sets[set].vectors.map(({ action, values }) => [action, ...values]);
const isLinked = ({ valueFunction }) => valueFunction.stages.at(-1).sets[0].vectors[0].successors !== null;

for (const name of ['run.alpha', 'run.policy']) {
  test(`value functions of random models come back from ${name}`, () => {
    for (let seed = 0; seed < 80; seed++) {
      const model = randomModel(seed, { visible: seed % 3 });
      const solved = solve(model);
      const files = byPath(writePolicy(name, model, solved).files);
      const imported = read(model, { [name]: files[name], ...files });
      assert.equal(imported.valueFunction.origin, 'imported');
      solved.stages.forEach((_, at) => {
        const [before, after] = [solved, imported.valueFunction].map((one) =>
          valueAtStart(model, { ...one, stages: one.stages.slice(0, at + 1) }),
        );
        assertClose(after, before, 1e-9, `seed ${seed}`);
      });
      assert.equal(isLinked(imported), name === 'run.alpha' && model.horizon > 1, `seed ${seed}: ${imported.notes}`);
    }
  });
}

test('vectors that were solved on our .pomdp file fit the model, although the file has more states', async () => {
  let larger = 0;
  for (let seed = 0; seed < 12; seed++) {
    const model = randomModel(seed, { variables: 2, visible: seed % 2, horizon: 2, staged: seed % 4 < 3 });
    const flat = await converted(model, 'pomdp');
    larger += Number(flat.states[0].values.length > jointSize(model.states));
    const files = byPath(writePolicy('run.alpha', flat, solve(flat)).files);
    const last = { 'run.alpha': files['run.alpha'] };
    for (const given of [{ ...last, ...files }, ...(isStaged(model) ? [last] : [])]) {
      assertClose(valueAtStart(model, read(model, given).valueFunction), valueOf(model), 1e-9, `seed ${seed}`);
    }
  }
  assert.ok(larger > 6);
});

test('a converged graph is kept, from either of the two files', async () => {
  for (const name of ['tiger.alpha', 'tiger.pg']) {
    const imported = await importPolicy(samplePath(name), tiger);
    assertClose(valueAtStart(tiger, imported.valueFunction), 19.3714, 1e-5);
    assert.deepEqual([vectorsOf(imported).length, isLinked(imported), imported.notes], [9, true, []]);
  }
  assert.throws(() => read(tiger, { 'a.pg': '0 0 0 0' }), /Its vectors, a.alpha, are missing/);
});

test('the files of a run may differ in the case of their extensions', async (t) => {
  const folder = scratch(t);
  for (const name of ['tiger.alpha', 'tiger.PG'])
    fs.writeFileSync(path.join(folder, name), sampleText(name.toLowerCase()));
  for (const name of ['tiger.alpha', 'tiger.PG'])
    assert.ok(isLinked(await importPolicy(path.join(folder, name), tiger)));
});

test('a graph that points at the wrong vectors, or at none, is not used', () => {
  for (const edges of ['0 0', '7 99']) {
    const imported = read(tiger, { 'a.alpha': '0\n-1 -1\n', 'a.pg': `0 0 ${edges}` });
    assert.deepEqual(
      [isLinked(imported), /does not earn what its vectors promise/.test(imported.notes)],
      [false, true],
    );
  }
  for (const edges of ['0 0', 'X -', '-2 0'])
    assert.ok(isLinked(read(tiger, { 'a.alpha': '0\n-20 -20\n', 'a.pg': `0 0 ${edges}` })));
});

test('an .alpha file is a stream of numbers', () => {
  for (const text of ['0\n1 2\n\n2\n3 4\n\n', '0 1 2 2 3 4', '0\n1\n2\n2\n3\n4']) {
    assert.deepEqual(vectorsOf(read(tiger, { 'a.alpha': text })), [
      [0, 1, 2],
      [2, 3, 4],
    ]);
  }
});

test('a policy for another model is refused with the reason', () => {
  const five = modelOf(readFpomdp('model M discount 0.9 state S: 1..5 action Go {}'));
  const refuses = (model, files, message) => assert.throws(() => read(model, files), { name: 'FpomdpError', message });
  refuses(
    tiger,
    { 'a.alpha': '0\n1 2 0 4 5\n\n' },
    /^a.alpha:1: This vector has 5 numbers, but the model has 2 states. It was solved for another model/,
  );
  refuses(five, { 'a.alpha': '0\n1 2\n\n0\n3 4\n\n' }, /has 2 numbers, but the model has 5 states/);
  refuses(tiger, { 'a.alpha': '0\n1 2\n\n1\n3' }, /^a.alpha:4: .*cut short/);
  refuses(tiger, { 'a.alpha': '3\n1 2' }, /action 3, counting from 0, but the model has 3 actions/);
  refuses(tiger, { 'a.alpha': '0\n1,5 2' }, /decimal point/);
  refuses(tiger, { 'a.alpha': '' }, /no vector/);
  refuses(
    tiger,
    { 'a.alpha': '0\n1 2', 'a.pg': '0 0 0 0 0' },
    /^a.pg:1: This node has 3 successors, but the model has 2 observations/,
  );
  refuses(tiger, { 'a.pg': '0 1 0 0', 'a.alpha': '0\n1 2' }, /not from the same run/);
  refuses(
    five,
    { 'a.policy': sampleText('tiger-sparse.policy') },
    /^a.policy:3: The policy is for 2 hidden states and 1 visible value, but the model has 5 hidden states/,
  );
  refuses(
    tiger,
    { 'a.policy': sampleText('tiger-sparse.policy').replace('numVectors="3"', 'numVectors="4"') },
    /cut short/,
  );
});

test('one set of vectors serves every stage of a finite horizon, and a note says so', async () => {
  const { valueFunction, notes } = await importPolicy(
    samplePath('tiger.alpha'),
    await exampleModel('tiger', { horizon: 3 }),
  );
  assert.deepEqual(
    valueFunction.stages.map(({ stagesToGo, sets }) => [stagesToGo, sets[0].vectors.length]),
    [
      [1, 9],
      [2, 9],
      [3, 9],
    ],
  );
  assert.match(notes.join(), /used at every stage.*-save_all/);
  const factory = await exampleModel('factory');
  assert.throws(
    () => read(factory, { 'a.alpha': `0\n${'0 '.repeat(32)}` }),
    /no vector whose action is allowed with 1 to go/,
  );
});

test('the files of each epoch are found beside the one named, and none is overwritten unasked', async (t) => {
  const folder = scratch(t);
  const [two, three, four] = await Promise.all([2, 3, 4].map((horizon) => exampleModel('tiger', { horizon })));
  const file = path.join(folder, 'run.alpha');
  await exportPolicy(file, three, solve(three));
  assert.deepEqual(
    fs.readdirSync(folder).sort(),
    ['alpha', 'pg'].flatMap((kind) => ['', 1, 2, 3].map((epoch) => `run.${kind}${epoch}`)),
  );
  assertClose(valueAtStart(two, (await importPolicy(path.join(folder, 'run.pg3'), two)).valueFunction), -1.95);
  await assert.rejects(importPolicy(file, four), /run.alpha4 is missing. Pass --horizon 3/);
  await assert.rejects(exportPolicy(file, four, solve(four)), { name: 'FileExistsError' });
  assert.equal(fs.readdirSync(folder).length, 8);
  await assert.rejects(exportPolicy(file, four, solve(three)), /Only 3 of 4 stages/);
  await assert.rejects(exportPolicy(path.join(folder, 'run.txt'), three, solve(three)), /no policy format/);
});

test("in SARSOP's XML an absent entry is 0, and in the older syntax the plane does not apply", () => {
  assert.deepEqual(vectorsOf(read(tiger, { a: sampleText('tiger-sparse.policy') })), [
    [0, 15, 15],
    [1, -81.5, 28.5],
    [2, 28.5, 0],
  ]);
  const older = read(tiger, { a: sampleText('tiger-braces.policy') });
  assertClose(vectorsOf(older).flat(), [0, 15, 15.5, 1, -2000, 28.5]);
  assert.match(older.notes.join(), /1 plane of the policy does not apply to every state/);
});

test('obsValue counts the visible variables and a vector the hidden ones, the last fastest', () => {
  const model = modelOf(
    readFpomdp(`model M discount 0.9 state H: bool visible state V: bool state I: bool visible state W: 0..2
    initial { H = true V = true I = false W = 1 } action Go {}`),
  );
  const vectors = Array.from(
    { length: 6 },
    (_, seen) =>
      `<Vector action="0" obsValue="${seen}">${[0, 1, 2, 3].map((hidden) => 10 * seen + hidden).join(' ')}</Vector>`,
  );
  const policy = (list) => ({
    a: `<Policy><AlphaVector vectorLength="4" numObsValue="6">${list.join('')}</AlphaVector></Policy>`,
  });
  assert.equal(valueAtStart(model, read(model, policy(vectors)).valueFunction), 42);
  assert.throws(() => read(model, policy(vectors.slice(1))), /no vector for the visible value not-V_W-0/);
});

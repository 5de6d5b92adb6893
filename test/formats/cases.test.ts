// Files as other tools accept or leave them. Each comment in test/cases says where its right result comes from.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../../scripts/project.ts';
import { readPolicy, writePolicy } from '../../src/formats/policies/policy.ts';
import { readModel } from '../../src/formats/read.ts';
import { writeModel } from '../../src/formats/write.ts';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { lineAt } from '../../src/support/finding.ts';
import { assertClose } from '../support/close.ts';
import { converted, exampleModel, matrices, modelOf, problemOf, sampleText, solve, valueOf } from './helpers.ts';

const textOf = (name) => fs.readFileSync(path.join(ROOT, 'test', 'cases', name), 'utf8');
const modelIn = async (name, overrides?) => modelOf(await readModel(name, textOf(name), overrides));

/** Each finding, as `severity on line N: message`, matches its pattern. */
async function check(name, text, ...patterns) {
  const reading = await readModel(name, text);
  const found = reading.findings.map(
    ({ severity, span, message }) => `${severity} on line ${lineAt(text, span.start)}: ${message}`,
  );
  assert.equal(found.length, patterns.length, found.join('\n'));
  patterns.forEach((pattern, at) => assert.match(found[at], pattern));
  return reading.problem?.model;
}

const checkCase = (name, ...patterns) => check(name, textOf(name), ...patterns);
const PLAIN = textOf('commas.pomdpx').replace('0.9, 0.1, 0.2, 0.8', '0.9 0.1 0.2 0.8');
const checkPlain = (old, changed, ...patterns) => check('m.pomdpx', PLAIN.replace(old, changed), ...patterns);
const plain = await check('m.pomdpx', PLAIN);
const assertPlain = (model) => assert.deepEqual({ ...model, name: 'm' }, plain);
const FLAT = textOf('twice-discount.pomdp').replace('discount: 0.5', '');

test('a row within 0.001 of 1 is rescaled with a warning, in every format and kind of table', async () => {
  const model = await checkCase(
    'rounded-row.pomdpx',
    /^warning on line 18: .* m_1 = ok sum to 0.9999, not 1 .* rescaled/,
  );
  assertClose(matrices(model).O[0][0], [0.9 / 0.9999, 0.0999 / 0.9999], 1e-9);
  await checkPlain('0.9 0.1', '0.9 0.0989', /^error on line 18: .* sum to 0.9989/);

  const rounded = FLAT.replace('start: 1 0 0', 'start: 0.333 0.333 0.333').replace('0 0.7 0.3', '0 0.667 0.334');
  const { start, T } = matrices(await check('m.pomdp', rounded, /^warning on line 8/, /^warning on line 11/));
  assertClose([...start, ...T[0][1]], [1 / 3, 1 / 3, 1 / 3, 0, 0.667 / 1.001, 0.334 / 1.001], 1e-9);

  const spudd = (other) =>
    `(variables (x a b))\naction go x (x (a (x' (a (0.2)) (b (0.7995)))) (b (x' (a (${other})) (b (0)))))\nendaction discount 0.9`;
  const diagram = matrices(await check('m.spudd', spudd(1), /^warning on line 2: .* x = a sum to 0.9995/));
  assertClose(diagram.T[0].flat(), [0.2 / 0.9995, 0.7995 / 0.9995, 1, 0], 1e-9);
  await check('m.spudd', spudd(0.9), /^warning/, /^error .* x = b sum to 0.9,/);
});

test('a comma after a number is passed over, and a decimal comma is still refused', async () => {
  assertPlain(await checkCase('commas.pomdpx', /^warning on line 18: Numbers are separated by spaces/));
  assertPlain(await checkPlain('5 -5', '5 ; -5;', /^warning on line 21/));
  await checkPlain('0.9 0.1 0.2 0.8', '0,9; 0,1; 0,2; 0,8', /^warning/, /^error .* write a decimal point/);
});

test('what is no part of POMDPX is passed over, unless a part of the model would be lost with it', async () => {
  assertPlain(await checkCase('horizon-tag.pomdpx', /^warning on line 4: <Horizon> .* pass --horizon/));
  assertPlain(await checkPlain('<Var>o</Var>', '$&<Note><By>me</By></Note>', /^warning on line 17: <Note>/));
  assertPlain(await checkPlain('vname="o"', '$& unit="dB"', /^warning on line 7: .*"unit"/));
  await checkPlain(/RewardFunction/g, 'Payoffs', /^error on line 20: <Payoffs> cannot stand/);
  await checkPlain(/Discount/g, 'discount', /^error on line 4: .*"Discount"/);
  await checkPlain('fullyObs="false"', 'observable="true"', /^error on line 6: .*"observable"/);
});

test('a repeated discount is read as the tools of its format read it', async () => {
  const model = await checkCase('twice-discount.pomdp', /^warning on line 3: .* on line 2. This one replaces it/);
  assert.equal(model.discount, 0.9);
  const costs = await check('m.pomdp', FLAT.replace('values:', 'values: cost $&'), /^warning on line 4/);
  assert.equal(costs.objective, 'reward');
  assertPlain(await checkPlain('</Discount>', '$&<Discount>0.5</Discount>', /^warning .* Only the first/));
  assert.equal((await check('m.spudd', `${sampleText('relay.spudd')}\ndiscount 0.25`, /replaces it/)).discount, 0.25);
});

test('a count in place of names, and names in place of a count, are met where they stand', async () => {
  const text = textOf('valueenum-count.pomdpx');
  const [first] = (await readModel('m.pomdpx', text)).findings;
  assert.match(`${lineAt(text, first.span.start)}: ${first.message}`, /^6: .*write <NumValues>2<\/NumValues>/);
  await checkPlain('<ValueEnum>ok worn</ValueEnum>', '<NumValues>ok worn</NumValues>', /line 6: .*<ValueEnum>/);
  await check('m.pomdp', FLAT.replace('ok worn dead', '0 1 2'), /^error on line 5: .*write "states: 3"/);
  await check('m.pomdp', FLAT.replace('quiet loud', '1 2'), /^error on line 7: .*from 0 to 1, write "observations: 2"/);
});

test('XML that is cut short is said to end early, wherever it stops', async () => {
  await checkCase('cut-short.pomdpx', /^error on line 11: The file ends early, inside <InitialStateBelief>/);
  for (let end = PLAIN.indexOf('<Discount>'); end < PLAIN.trimEnd().length; end += 7)
    await check('m.pomdpx', PLAIN.slice(0, end), /ends early/);
  await checkPlain('</Variable>', '', /Missing end tag for element Variable/);
  const [policy, tiger] = [sampleText('tiger-sparse.policy').slice(0, -40), await exampleModel('tiger')];
  assert.throws(() => readPolicy({ path: 'a.policy', text: policy }, tiger, () => null), /ends early/);
});

test('an undiscounted value is not called infinite, and the horizon that is advised gives it', async () => {
  const endless = await modelIn('goal-undiscounted.pomdp');
  assert.throws(() => solve(endless), /need not be finite.* --horizon 100/);
  assertClose(valueOf(await modelIn('goal-undiscounted.pomdp', { horizon: 100 })), -4);
});

const filesOf = (model) =>
  Object.fromEntries(writePolicy('run.alpha', model, solve(model)).files.map((file) => [file.path, file.text]));
const imported = (model, files) =>
  readPolicy({ path: 'run.alpha', text: files['run.alpha'] }, model, (sibling) => files[sibling] ?? null);
const valueFrom = (model, files) => valueAtStart(model, imported(model, files).valueFunction);

test('the last epoch of a run that converged serves the remaining stages', async () => {
  const [two, three, ten] = await Promise.all(
    [2, 3, 10].map((horizon) => modelIn('converges-early.pomdp', { horizon })),
  );
  const { valueFunction, notes } = imported(ten, filesOf(three));
  assert.match(notes.join(), /converged by then, so run.alpha3 also serves/);
  assert.deepEqual(
    valueFunction.stages.map((_, at, stages) => valueAtStart(ten, { stages: stages.slice(0, at + 1) })),
    [-1, ...Array(9).fill(9)],
  );
  assert.throws(() => imported(ten, filesOf(two)), /run.alpha3 is missing/);
});

test('files that an older run left do not override the one that is named', async () => {
  const [short, model] = await Promise.all([2, 3].map((horizon) => exampleModel('tiger', { horizon })));
  const own = filesOf(model);
  const older = [
    await exampleModel('tiger', { horizon: 3, discount: 0.5 }),
    await exampleModel('coins', { horizon: 3 }),
  ];
  for (const files of older.map((other) => ({ ...filesOf(other), 'run.alpha': own['run.alpha'] }))) {
    assertClose(valueFrom(model, files), valueOf(model));
    assert.match(imported(model, files).notes[0], /run.alpha1 .* from another run than run.alpha/);
  }
  assertClose(valueFrom(model, { ...filesOf(older[0]), ...filesOf(short) }), valueOf(short));
  assertClose(valueFrom(short, own), valueOf(short));
  const { notes } = imported(await exampleModel('tiger'), { 'run.alpha': own['run.alpha'], 'run.pg': own['run.pg1'] });
  assert.match(notes[0], /not from the same run.* The graph is not used/);
});

test('vectors that do not fit the converted file come with a note, whose advice gives some that do', async () => {
  const notesOf = (model) => writePolicy('x.alpha', model, solve(model)).notes.join();
  const opening = await modelIn('opening-step.fpomdp', { horizon: 2 });
  assert.match(notesOf(opening), /model's 4 states. They do not fit .* has an opening step, and so has 9/);
  assert.match(
    notesOf(await exampleModel('factory')),
    /32 states. They do not fit .* counts the stages, and so has 256/,
  );
  assert.equal(notesOf(await exampleModel('tiger', { horizon: 2 })), '');
  const flat = await converted(opening, 'pomdp');
  assert.equal(notesOf(flat), '');
  assert.equal(filesOf(flat)['run.alpha'].split('\n')[1].trim().split(' ').length, 9);
});

test('an event so rare that SARSOP loses it is named in a note', async () => {
  const notesOf = (model, format) => writeModel(problemOf(model), format).notes.join();
  const safe = modelOf(await readModel('m.fpomdp', textOf('rare-move.fpomdp').replace('0.0000005', '0.00001')));
  for (const format of ['pomdp', 'pomdpx']) {
    assert.match(notesOf(await modelIn('rare-move.fpomdp'), format), /Y = true after A .* 5e-7. SARSOP takes/);
    assert.doesNotMatch(notesOf(safe, format), /SARSOP/);
  }
});

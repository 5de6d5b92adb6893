import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as library from '../../src/library/index.ts';
import * as runtime from '../../src/library/runtime.ts';
import { assertClose } from '../support/close.ts';
import { exampleFile } from '../support/files.ts';

const { analyze, createAgent, loadModel, ModelError, parseModel, serializePolicy, simulate, solve } = library;
const example = (name, overrides = {}) => loadModel(exampleFile(name), overrides);

test('the entry points export what they have promised', () => {
  const ofRuntime = ['FpomdpError', 'ImpossibleObservationError', 'PolicyFileError', 'createAgent', 'parsePolicy'];
  const others = [
    'ModelError',
    'analyze',
    'generateAgent',
    'loadModel',
    'parseModel',
    'serializePolicy',
    'simulate',
    'solve',
    'sweep',
    'sweepCsv',
  ];
  assert.deepEqual(Object.keys(runtime), ofRuntime);
  assert.deepEqual(Object.keys(library), [...ofRuntime, ...others].sort());
});

test("an analysis gives an agent, which acts the same from the policy's file", async () => {
  const { value, policy } = await analyze(await example('factory'));
  assertClose(value, 12.1);
  for (const agent of [createAgent(policy), createAgent(runtime.parsePolicy(serializePolicy(policy)))]) {
    const actions = [];
    while (!agent.done) actions.push(agent.act());
    assert.deepEqual(actions.slice(4), ['ProcessP1', 'ProcessP2', 'RejectP34']);
  }
});

test('any linear map is judged and measured', async () => {
  const model = await example('coins', { horizon: 1 });
  const mapTo = (row) => ({ matrix: [0, 1, 2, 3].map(row) });
  const identity = mapTo((from) => [0, 1, 2, 3].map((to) => Number(from === to)));
  const forgetful = mapTo(() => [0.25, 0.25, 0.25, 0.25]);
  assert.equal((await analyze(model, { scheme: identity })).bounds.u, 0);
  assertClose((await analyze(model, { scheme: forgetful })).bounds.u, 0.99);
  assertClose((await simulate(model, { scheme: forgetful })).loss, 0.99);
  await assert.rejects(analyze(model, { scheme: mapTo(() => [1, 1, 0, 0]) }), /Row 0 of the linear map/);
});

test('errors in a model come with their places', async () => {
  const error = await parseModel('model M\nhorizon 1\naction Go { reward X }', { fileName: 'm.fpomdp' }).catch(
    (e) => e,
  );
  assert.ok(error instanceof ModelError);
  assert.match(error.message, /^m\.fpomdp:3:20: error: .*X/m);
});

test('a wrong call is named', async () => {
  const model = await example('tiger');
  await assert.rejects(solve(model, { timeLimit: -1 }), /timeLimit must be a number above 0/);
  await assert.rejects(solve(model, { timeLimit: '10' }), /not "10"/);
  await assert.rejects(solve(model, { signal: new AbortController() }), /signal must be an AbortSignal/);
  await assert.rejects(solve(model, { onProgress: true }), /onProgress must be a function/);
  await assert.rejects(solve(model, null), /must be an object/);
  await assert.rejects(solve(example('tiger')), /after awaiting it/);
});

test('a signal stops the work with the best result so far', async () => {
  const model = await example('network', { constants: { N: 8 }, horizon: null });
  const controller = new AbortController();
  const onProgress = (phase) => phase.includes('between') && controller.abort();
  const { status, value, upper } = await solve(model, { method: 'point', signal: controller.signal, onProgress });
  assert.equal(status, 'cancelled');
  assert.ok(value < upper);
});

test("a call's overrides give what the same overrides give at loading, and leave the model as it was", async () => {
  const model = await example('network', { constants: { N: 3 }, horizon: 1 });
  const loaded = await solve(await example('network', { constants: { N: 3 }, horizon: 2, discount: 0.5 }));
  assert.deepEqual(await solve(model, { horizon: 2, discount: 0.5, constants: {} }), loaded);
  assert.equal((await solve(model)).stages.length, 1);
  await assert.rejects(solve(model, { constants: { M: 1 } }), ModelError);
});

test('particles choose the particle filter, as the flag does', async () => {
  const model = await example('coins');
  const spelt = await simulate(model, { monitor: { kind: 'particles', count: 3 }, runs: 50 });
  assert.equal(spelt.monitor, 'particles');
  assert.deepEqual(await simulate(model, { particles: 3, runs: 50 }), spelt);
  const { notes } = await simulate(model, { monitor: 'exact', particles: 3, runs: 50 });
  assert.equal(notes[0], 'The exact monitor uses no option particles.');
});

test('an option that is unknown or has no effect is named in the notes', async () => {
  const model = await example('coins', { horizn: 1, threads: 1 });
  const { notes } = await solve(model, { maxConstraint: 3, memoryMegabytes: 99, quick: true, threads: 1 });
  assert.deepEqual(notes, [
    'loadModel has no option "horizn", and ignored it. The nearest known option is horizon.',
    'solve has no option "maxConstraint", and ignored it. The nearest known option is maxConstraints.',
    'solve has no option "memoryMegabytes", and ignored it. The nearest known option is memoryLimit.',
    'The option quick has no effect in solve.',
  ]);
});

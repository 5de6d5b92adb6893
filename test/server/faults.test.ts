// The worker here is the real one, except that a model's name can pick a fault.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { example } from '../support/files.ts';
import { FAULTY_SERVER, useServer } from './support.ts';

const server = useServer(FAULTY_SERVER);
const named = (name) => example('coins').replace('model Coins', `model ${name}`);
const open = (name, file = name) => server.client.open(`${file}.fpomdp`, named(name));
const working = (model) => server.client.until(() => model.status?.label === 'solving stage 2');

const FAULTS = [
  ['Throws', 'failed', /a wheel came off/],
  ['Exits', 'failed', /thread stopped/],
  ['GrowsOneTable', 'tooLarge', /memory limit of 64 MB/],
];

for (const [name, state, cause] of FAULTS) {
  test(`a worker that ${name} is reported on the model, and the next edit is analysed`, async () => {
    server.configure({ memoryMegabytes: 64 });
    const model = await open(name).reaches(state);
    assert.match(model.diagnostics[0], /^warning/);
    assert.match(model.diagnostics[0], cause);
    assert.match(await model.hover(`model ${name}`), /Stage 1 is solved/);
    model.replace(name, 'Quick');
    await model.reaches('done');
  });
}

test('a worker that ignores an edit is ended, and the command that waited for it is told', async () => {
  server.configure({ trigger: 'manual' });
  const model = open('NeverStops');
  const answer = model.command('analyze');
  await working(model);
  model.replace('NeverStops', 'Quick');
  assert.match((await answer).message, /edited/);
  await model.command('analyze');
  await model.reaches('done');
});

test('a long job gives way to another model, and goes on afterwards', async () => {
  const slow = open('Slow');
  await working(slow);
  await open('Quick').reaches('done');
  assert.deepEqual(new Set(slow.states), new Set(['running']));
  await working(slow);
});

test('a file that is closed or deleted during a solve loses its diagnostics and its job', async () => {
  const model = open('NeverStops');
  await working(model);
  const answer = model.command('simulate', { scheme: 'Independent' });
  await model.request('codeLens');
  server.client.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: model.uri, type: 3 }] });
  model.close();
  await answer;
  await server.client.untilIdle();
  assert.deepEqual(model.history.at(-1).params, { uri: model.uri, diagnostics: [] });
  assert.equal(await model.request('codeLens'), null);
});

test('a file that is renamed during a solve gets its results under the new name alone', async () => {
  const before = open('Slow', 'before');
  await working(before);
  before.close();
  const after = await open('Coins', 'after').reaches('done');
  assert.match(after.diagnostics[0], /Optimal value 2/);
  assert.deepEqual(before.history.at(-1).params, { uri: before.uri, diagnostics: [] });
});

test('a file that is closed and opened again at once starts afresh', async () => {
  const first = open('Slow', 'same');
  await working(first);
  first.close();
  await open('Quick', 'same').reaches('done');
});

const DEEP = {
  parentheses: `${'('.repeat(5000)}1${')'.repeat(5000)}`,
  conditions: `${'if A then '.repeat(5000)}1${' else 0'.repeat(5000)}`,
  negations: `${'- '.repeat(20_000)}1`,
  'a long sum': `1${' + 1'.repeat(20_000)}`,
};

for (const [shape, expression] of Object.entries(DEEP)) {
  test(`${shape} that would overflow the stack end no request, and the parser still works`, async () => {
    const model = server.client.open('deep.fpomdp', named('Quick').replace('0.01', expression));
    const position = model.rangeOf(expression).end;
    for (const method of ['hover', 'completion', 'documentSymbol', 'foldingRange', 'semanticTokens/full']) {
      await model.request(method, { position });
    }
    await model.request('formatting', { options: { tabSize: 2, insertSpaces: true } });
    assert.doesNotMatch(model.diagnostics.join(), /defect|stack/);
    model.replace(expression, '0.02');
    await model.reaches('done');
  });
}

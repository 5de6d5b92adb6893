import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { applyChanges } from '../../server/snapshot-codec.ts';
import { parsePolicy } from '../../src/agent/policy-file/parse.ts';
import { example, scratch } from '../support/files.ts';
import { useServer } from './support.ts';

const server = useServer();
const open = (name) => server.client.open(`${name}.fpomdp`, example(name));
const folder = scratch({ after });

test('"Why does this lose?" gives a history, both actions and the loss', async () => {
  const { message, detail } = await open('factory').command('explain', { scheme: 'Closest' });
  assert.equal(message, 'Why does Closest lose?');
  assert.match(detail, /takes ProcessP34 where the exact agent takes RejectP34\.\s+That loses 1\.[^]*start by StampP1/);
});

test('a lossless scheme has nothing to explain', async () => {
  assert.match((await open('factory').command('explain', { scheme: 'Directed' })).message, /Directed is lossless/);
});

test('a scheme and a particle filter are simulated', async () => {
  const factory = open('factory');
  assert.match((await factory.command('simulate', { scheme: 'Closest' })).message, /Closest: 1, by enumeration/);
  const coins = server.client.open('coins.fpomdp', example('coins').replace('model Coins', 'model Coins horizon 2'));
  const { message } = await coins.command('simulate', { particles: 'plain' });
  assert.match(message, /particle.*95 % interval.* 500 runs/);
  assert.doesNotMatch(message, /time limit/);
});

test('a model with one variable is offered the other monitors', async () => {
  const subjects = await server.client.request('fpomdp/subjects', { uri: open('tiger').uri, command: 'simulate' });
  assert.deepEqual(
    subjects.map(({ subject }) => subject),
    [{ particles: 'plain' }, { particles: 'valueDirected' }],
  );
});

test('a wrong request is refused with its reason', async () => {
  const factory = open('factory');
  await assert.rejects(factory.command('simulate', { scheme: 'Nearest' }), /no scheme or monitor .*Nearest/);
  await assert.rejects(factory.command('dance'), /no command fpomdp\.dance/);
  await assert.rejects(server.client.request('workspace/executeCommand', { command: 'fpomdp.analyze' }), /open model/);
});

const exported = (model, target, file) =>
  server.client.request('fpomdp/export', { uri: model.uri, target, path: join(folder, file) });

test('the policy is exported, after an analysis if none has run', async () => {
  server.configure({ trigger: 'manual' });
  assert.match((await exported(open('factory'), 'policy', 'a.json')).message, /^Wrote a\.json\. Optimal value 12\.1: /);
  assert.equal(parsePolicy(readFileSync(join(folder, 'a.json'), 'utf8')).valueFunction.stages.length, 7);
});

for (const target of ['pomdp', 'pomdpx']) {
  test(`a model converted to ${target} keeps its value`, async () => {
    await exported(open('tiger'), target, target);
    const converted = server.client.open(`tiger.${target}`, readFileSync(join(folder, target), 'utf8'), target);
    assert.match((await converted.reaches('done')).status.label, /19\.371/);
  });
}

test('a file that cannot be written is named', async () => {
  await assert.rejects(exported(open('tiger'), 'pomdp', join('tiger', '..', 'pomdp', 'a.pomdp')), /a\.pomdp/);
});

test('a watched model sends snapshots, and its analysis goes as far as loss against cost', async () => {
  const factory = await open('factory').reaches('done');
  const snapshot = () =>
    factory.history
      .filter(({ method }) => method === 'fpomdp/snapshot')
      .reduce((before, { params }) => applyChanges(params.first ? null : before, params.changes), null);
  assert.equal(snapshot(), null);
  server.client.notify('fpomdp/watch', { uri: factory.uri, watching: true });
  await server.client.until(() => snapshot()?.status.state === 'done' && snapshot().analysis.tradeOffs.length > 0);
  assert.ok(snapshot().analysis.solution.valueFunction.stages[0].sets[0].vectors[0].values instanceof Float64Array);
  factory.replace('horizon 7', 'horizon');
  await factory.reaches('broken');
  assert.partialDeepStrictEqual(snapshot(), { version: 2, problem: null, analysis: null });
  server.client.notify('fpomdp/watch', { uri: factory.uri, watching: false });
});

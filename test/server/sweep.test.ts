import assert from 'node:assert/strict';
import { test } from 'node:test';
import { WAGER, wagerValue } from '../sweep/samples.ts';
import { LONG_MODEL, useServer } from './support.ts';

const server = useServer();

test('each constant has a lens, and a sweep reads the text as the editor has it', async () => {
  const { client } = server;
  const wager = await client.open('wager.fpomdp', WAGER.replace('STAKE = 1', 'STAKE = 40')).reaches('done');
  const { uri } = wager;
  assert.deepEqual((await wager.lenses()).slice(-2), ['4: Sweep', '5: Sweep']);
  const offers = (await client.request('fpomdp/sweepables', { uri })).map(({ name, offer }) => `${name}=${offer}`);
  assert.deepEqual(offers.slice(0, 3), ['P=0.5..1:0.1', 'STAKE=10..80:10', 'horizon=1..4']);

  wager.replace('STAKE = 40', 'STAKE = 1');
  const { rows } = await client.request('fpomdp/sweep', { uri, vary: { P: [0.5, 1] }, token: 'a' });
  assert.deepEqual(
    rows.map(({ value }) => value),
    [0.5, 1].map((p) => wagerValue(p)),
  );
});

test('Cancel Analysis stops a sweep', async () => {
  server.configure({ trigger: 'manual' });
  const model = await server.client.open('long.fpomdp', LONG_MODEL).reaches('idle');
  const started = new Promise((resolve) => server.client.connection.onUnhandledProgress(resolve));
  const sweeping = server.client.request('fpomdp/sweep', { uri: model.uri, vary: { N: [4, 5] }, token: 'b' });
  await started;
  assert.match((await model.command('cancel')).message, /^Cancelled/);
  const { complete, rows } = await sweeping;
  assert.deepEqual([complete, ...rows.map(({ status }) => status)], [false, 'cancelled', 'cancelled']);
});

// Many edits and many models. What concerns time or memory is measured by bench/cases/editor.ts.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { LspClient } from '../support/lsp-client.ts';
import { BUILT_SERVER, LONG_MODEL, useServer } from './support.ts';

const server = useServer();
const worth = (value) =>
  `model M horizon 1 state A, B: bool action Go { reward if A and B then 0 else ${value} / 0.75 }`;
const valueIn = (text) => /Optimal value (\d+)/.exec(text)?.[1];

test("1,000 rapid edits never show one version's result as another's", async () => {
  const model = server.client.open('edited.fpomdp', worth(1));
  for (let version = 2; version <= 1001; version++) {
    model.replace(`else ${version - 1}`, `else ${version}`);
    // Some edits come around the end of the debounce, and so meet a job at any point of its life.
    if (version % 100 === 0) await sleep(140 + version / 20);
    else if (version % 250 === 1) await model.reaches('done');
    else if (version % 7 === 0) await model.request('codeLens');
  }
  let version = 0;
  const shown = model.history.flatMap(({ params }) => {
    assert.ok((params.version ?? version) >= version);
    version = params.version ?? version;
    const value = valueIn(JSON.stringify(params));
    return value === undefined ? [] : [[Number(value), version]];
  });
  assert.deepEqual(shown.at(-1), [1001, 1001]);
  for (const [value, shownFor] of shown) assert.equal(value, shownFor);
});

test('20 open models each get their own result, and then the server is idle', async () => {
  const models = Array.from({ length: 20 }, (_, index) => server.client.open(`${index}.fpomdp`, worth(index + 1)));
  for (const [index, model] of models.entries()) {
    assert.equal(valueIn((await model.reaches('done')).diagnostics[0]), `${index + 1}`);
  }
  await server.client.untilIdle();
  assert.equal((await server.client.usage({ collect: true })).threads, 1);
});

const DEPARTURES = {
  'says goodbye': (client) => client.stop(),
  'closes the pipe': (client) => client.process.stdin.end(),
};

for (const [how, leave] of Object.entries(DEPARTURES)) {
  test(`the server ends in the middle of a solve when its editor ${how}`, { timeout: 30_000 }, async (t) => {
    const client = await LspClient.start(BUILT_SERVER, { settings: { backgroundSeconds: 600, threads: 2 } });
    t.after(() => client.process.kill());
    const model = client.open('long.fpomdp', LONG_MODEL);
    await client.until(() => model.status?.label.startsWith('solving'));
    await leave(client);
    const [, signal] = await client.exited;
    assert.equal(signal, null);
  });
}

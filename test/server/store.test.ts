// Work that the server keeps: across edits, closed files, and other servers on one folder.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Shelf } from '../../server/store/shelf.ts';
import { WorkStore } from '../../server/store/work-store.ts';
import { example, scratch } from '../support/files.ts';
import { LspClient } from '../support/lsp-client.ts';
import { BUILT_SERVER, LONG_MODEL, SETTINGS } from './support.ts';

async function withServer(options, use) {
  const client = await LspClient.start(BUILT_SERVER, { settings: SETTINGS, ...options });
  try {
    await use(client);
  } finally {
    await client.stop();
  }
}

/** The steps of the jobs that have ended since the last call. */
function stepsRun(client) {
  const logged = client.received.splice(0).filter(({ method }) => method === 'window/logMessage');
  return logged.map(({ params }) => /Steps run: (.*)\./.exec(params.message)[1]).join(' | ');
}

test('a model is solved once, whatever is renamed and whichever server opens it, until the store is cleared', async (t) => {
  const storeFolder = scratch(t);
  let diagnostics;
  await withServer({ storeFolder }, async (client) => {
    const factory = await client.open('factory.fpomdp', example('factory')).reaches('done');
    ({ diagnostics } = factory);
    assert.match(stepsRun(client), /^solving/);
    factory.replace('constraints 6', 'constraints 7');
    await factory.reaches('done');
    assert.match(stepsRun(client), /^the search for schemes/);
    const renamed = example('factory').replaceAll(/F3|Closest|RejectP34|Factory/g, 'My$&');
    assert.match(
      (await client.open('copy.fpomdp', renamed).reaches('done')).diagnostics[1],
      /MyClosest is lossy.*MyF3/,
    );
    assert.equal(stepsRun(client), 'none');
  });
  await withServer({ storeFolder }, async (client) => {
    const factory = await client.open('factory.fpomdp', example('factory')).reaches('done');
    assert.deepEqual([stepsRun(client), factory.diagnostics], ['none', diagnostics]);
    factory.replace('reward 3.3', 'reward 5.3');
    assert.equal((await factory.reaches('done')).status.label, 'Optimal value 14.1, up 2 from 12.1');
    assert.match(stepsRun(client), /^solving/);
    assert.match((await factory.command('clearStore')).message, /^Cleared the stored results, which took 0\.\d MB/);
    assert.deepEqual(readdirSync(storeFolder), []);
    await client.open('copy.fpomdp', example('factory')).reaches('done');
    assert.match(stepsRun(client), /^solving/);
  });
});

test('a solve that the time limit ended is continued by Analyze Model, and not by an edit to a scheme', () =>
  withServer(
    { settings: { ...SETTINGS, backgroundSeconds: 0.3, commandSeconds: 0.3, method: 'exact' } },
    async (client) => {
      // With four machines, an idle processor solves it within the test.
      const text = `${LONG_MODEL.replace('N = 4', 'N = 6')}\nscheme Mine = {}`;
      const model = await client.open('long.fpomdp', text).reaches('outOfBudget');
      // A first job on a busy machine may spend its time starting.
      for (let tries = 0; tries < 20 && !model.status.detail.includes('stages were solved'); tries++)
        await model.command('analyze');
      client.configure({ ...SETTINGS, backgroundSeconds: 0.05, commandSeconds: 0.3, method: 'exact' });
      stepsRun(client);
      model.replace('Mine', 'Ours');
      await model.reaches('outOfBudget');
      assert.doesNotMatch(stepsRun(client), /solving/);
      client.configure({ ...SETTINGS, backgroundSeconds: 0.05, commandSeconds: 60, method: 'exact' });
      const answer = model.command('analyze');
      await client.until(() => model.status.label.startsWith('solving'));
      await model.command('cancel');
      assert.match((await answer).message, /stages were solved/);
    },
  ));

const entry = (text, label = null) => ({ label, bytes: Buffer.from(text) });
const shelfIn = (folder, { version = '1', maxMegabytes = 1 } = {}) =>
  new Shelf(version, () => ({ folder, maxMegabytes }));

async function stored(shelf, entries) {
  for (const [name, one] of Object.entries(entries)) shelf.put(name, one);
  await shelf.flush();
}

test('an entry that is damaged, or from another version, counts as missing', async (t) => {
  const folder = scratch(t);
  await stored(shelfIn(folder), { a: entry('some bytes', 12) });
  assert.deepEqual(await shelfIn(folder).get('a'), entry('some bytes', 12));
  assert.equal(await shelfIn(folder, { version: '2' }).get('a'), null);
  const path = join(folder, readdirSync(folder)[0]);
  const whole = readFileSync(path);
  for (let at = 0; at < whole.length; at++) {
    for (const damaged of [whole.subarray(0, at), whole.with(at, whole[at] ^ 1)]) {
      writeFileSync(path, damaged);
      assert.equal(await shelfIn(folder).get('a'), null);
    }
  }
});

test('over the size limit the entries used longest ago go, and files of others stay', async (t) => {
  const folder = scratch(t);
  const shelf = shelfIn(folder);
  const large = entry('x'.repeat(400_000));
  writeFileSync(join(folder, 'notes.txt'), 'mine');
  await stored(shelf, { a: large, b: large });
  for (const [at, name] of readdirSync(folder).entries()) utimesSync(join(folder, name), at + 1, at + 1);
  await shelf.get('a');
  await stored(shelf, { c: large, huge: entry('x'.repeat(2 ** 21)) });
  assert.deepEqual(readdirSync(folder), ['a.kept', 'c.kept', 'notes.txt']);
  assert.notEqual(await shelf.get('huge'), null);
  await shelf.clear();
  assert.deepEqual([readdirSync(folder), await shelf.get('huge')], [['notes.txt'], null]);
});

test('where the folder cannot be written, entries are held in memory', async (t) => {
  const file = join(scratch(t), 'file');
  writeFileSync(file, '');
  const shelf = shelfIn(file);
  await stored(shelf, { a: entry('kept') });
  assert.deepEqual(await shelf.get('a'), entry('kept'));
});

test('two windows that write one entry at once leave one of the two, whole', async (t) => {
  const folder = scratch(t);
  const texts = ['a', 'b'].map((letter) => letter.repeat(300_000));
  await Promise.all(texts.map((text) => stored(shelfIn(folder), { same: entry(text) })));
  assert.ok(texts.includes((await shelfIn(folder).get('same')).bytes.toString()));
  assert.equal(readdirSync(folder).length, 1);
});

test("a window's worse solution does not replace another's better one, nor lend it its results", async (t) => {
  const folder = scratch(t);
  const work = (id, value) => ({
    valueFunctionId: id,
    merit: [1, value],
    solving: Buffer.from(id),
    results: Buffer.from(id),
  });
  for (const [id, value, left] of [
    ['good', 5, 'good'],
    ['poor', 4, 'good'],
    ['best', 6, 'best'],
  ]) {
    const store = new WorkStore(shelfIn(folder));
    store.put('model', work(id, value));
    await store.flush();
    const { solving, results } = await store.get('model');
    assert.deepEqual([`${solving}`, `${results}`], [left, left]);
  }
});

// When an analysis starts, and under which settings.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { example } from '../support/files.ts';
import { assertMatches, LONG_MODEL, useServer } from './support.ts';

const server = useServer();
const open = (text = example('factory')) => server.client.open('model.fpomdp', text);

test('an edit to a comment or the layout starts nothing, and the results move with the text', async () => {
  const factory = await open().reaches('done');
  const { diagnostics } = factory;
  factory.history.length = 0;
  factory.replace('One machine', 'A\n\npress');
  factory.replace('scheme Closest', '// new\nscheme    Closest');
  await factory.reaches('done');
  assert.deepEqual(factory.diagnostics, diagnostics);
  assert.deepEqual(factory.states, []);
});

test('undoing an error brings the results back with no new analysis', async () => {
  const factory = await open().reaches('done');
  factory.history.length = 0;
  factory.replace('horizon 7', 'horizon 7 7');
  await factory.reaches('broken');
  factory.replace('horizon 7 7', 'horizon 7');
  await factory.reaches('done');
  assert.deepEqual(factory.states, ['broken', 'done']);
});

test('on save: an edit makes the results outdated, in words, until the file is saved', async () => {
  server.configure({ trigger: 'onSave' });
  const factory = await open().reaches('done');
  factory.replace('reward 3.3', 'reward 5.3');
  await factory.reaches('outdated');
  assertMatches(factory.diagnostics, [/^information on "Factory": Outdated.*\(Optimal value 12\.1\)/]);
  assertMatches(await factory.lenses(), [/^2: Outdated/, /^39: Outdated/, /^41: Outdated/]);
  assert.match(await factory.hover('action RejectP34'), /Outdated[^|]*$/);
  assert.deepEqual(await factory.hints(), []);
  factory.save();
  assert.equal((await factory.reaches('done')).status.label, 'Optimal value 14.1, up 2 from 12.1');
});

test('manual: nothing runs before the command', async () => {
  server.configure({ trigger: 'manual' });
  const factory = await open().reaches('idle');
  factory.save();
  assert.match(await factory.hover('action RejectP34'), /Not analysed/);
  assert.deepEqual([factory.states, factory.diagnostics], [['idle'], []]);
  assert.match((await factory.command('analyze')).message, /^Optimal value 12\.1.*Correlations to keep/);
  assert.equal((await factory.reaches('done')).diagnostics.length, 3);
});

test("the settings' budget applies at once, to a model without its own", async () => {
  const factory = await open(example('factory').replace('budget constraints 6', '')).reaches('done');
  server.configure({ maxConstraints: 5 });
  await server.client.until(() => factory.diagnostics.some((diagnostic) => /^error.*not met/.test(diagnostic)));
  factory.replace('require', 'budget constraints 6 require');
  assert.doesNotMatch((await factory.reaches('done')).diagnostics.join(), /not met/);
});

test('a point-based result points to its caveats, and calls nothing a bound', async () => {
  server.configure({ method: 'point' });
  const coins = await open(example('coins')).reaches('done');
  assert.doesNotMatch(coins.diagnostics.join(), /bound|at most/);
  assert.match(await coins.hover('model Coins'), /The report has notes/);
  const views = await Promise.all(['action Bet', 'scheme Independent'].map((at) => coins.hover(at)));
  assert.deepEqual(await coins.hints('action Bet { reward if A == B then 1 else -1 }'), ['(1 vector)']);
  for (const view of views) {
    assert.match(view, /estimate/i);
    assert.doesNotMatch(view, /bound|guaranteed/i);
  }
});

test('the time limit ends a job, and every view says so', async () => {
  server.configure({ backgroundSeconds: 0.3, method: 'exact' });
  const model = await open(LONG_MODEL).reaches('outOfBudget');
  assert.match(model.diagnostics[0], /time limit/);
  assert.match((await model.lenses())[0], /time limit/i);
  assert.match(await model.hover('action Wait'), /time limit/);
});

test('Cancel stops a job, which does not start again by itself', async () => {
  const model = await open(LONG_MODEL).reaches('running');
  assert.match((await model.lenses())[0], /\| Cancel \|/);
  assert.match((await model.command('cancel')).message, /^Cancelled/);
  await model.reaches('cancelled');
  model.save();
  assert.match((await model.command('cancel')).message, /No analysis is running/);
});

test('a wrong setting is named, and its default is used', async () => {
  server.configure({ trigger: 'sometimes' });
  await open().reaches('done');
  const { params } = server.client.received.findLast(({ method }) => method.startsWith('window/showMessage'));
  assert.match(params.message, /fpomdp\.trigger must be onChange, onSave or manual, not "sometimes"/);
});

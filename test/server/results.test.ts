// Diagnostics, lenses and inlay hints.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { example } from '../support/files.ts';
import { assertMatches, useServer } from './support.ts';

const server = useServer();
const FACTORY = example('factory');
const open = (text = FACTORY) => server.client.open('model.fpomdp', text).reaches('done');

test('the model and each scheme get their results', async () => {
  const factory = await open();
  assertMatches(factory.diagnostics, [
    /^information on "Factory": Optimal value 12\.1; start with StampP1; keep \{FM, F3\} \{F3, F4\}, which loses nothing\.$/,
    /^warning on "Closest": .*drops .*\{F3, F4\}.*measured loss of 1, .*at most 1\.25 /,
    /^information on "Directed": Directed is lossless/,
  ]);
  assert.equal(factory.status.label, 'Optimal value 12.1');
});

test('without the double fault, no correlation matters', async () => {
  const factory = await open();
  factory.replace('-2000', '0');
  await factory.reaches('done');
  assertMatches(factory.diagnostics, [
    /keep no correlation, which loses nothing/,
    /Closest is lossless/,
    /Directed is lossless/,
  ]);
});

test('a requirement is violated only with a belief that shows it', async () => {
  const limits = ['loss(Closest) <= 0.5', 'loss(Closest) <= 5', 'loss(Tree) <= 5'];
  // A density tree gets no branch and bound, so its bound stays far above its worst loss.
  const tree = 'scheme Tree = tree FM { else => F3 { else => F4 } }\n';
  const factory = await open(FACTORY + tree + limits.map((limit) => `require ${limit}\n`).join(''));
  assertMatches(
    factory.diagnostics.filter((diagnostic) => diagnostic.startsWith('error')),
    [/<= 0\.5 .*violated.* loses 1/, /Tree.* <= 5 .*unproven/],
  );
});

test('a model of 2^41 states is solved and bounded', async () => {
  const line = await open(example('line'));
  assertMatches(line.diagnostics, [
    /Optimal value 18\.7598; start with Ship; keep no correlation/,
    // It can lose, but is no cause for a warning, since it is the recommended scheme.
    /^information on "Independent": .*at most \d/,
  ]);
  assert.match(await line.hover('scheme Independent'), /Bound: at most [\d.]+ from any start/);
});

test('lenses give each result and its commands', async () => {
  const factory = await open();
  assertMatches(await factory.lenses(), [
    /^2: Optimal value 12\.1 \| Analyze \| Simulate \| Report$/,
    /^39: Loses at most 1\.25 \| Why does this lose\? \| Analyze \| Simulate \| Report$/,
    /^41: Lossless \| Analyze \| Simulate \| Report$/,
  ]);
  const { command } = (await factory.request('codeLens')).find((lens) => lens.command.title.startsWith('Why'));
  assert.deepEqual(command.arguments, [factory.uri, { scheme: 'Closest' }]);
});

test("inlay hints count each action's vectors, in the range asked for", async () => {
  const factory = await open();
  assert.deepEqual(await factory.hints('else 0.1) }\naction StampP3'), ['(6 vectors)']);
  assert.deepEqual(await factory.hints('require loss <= 0'), ['✓ met']);
});

test('a broken model has no figure in any view, and its lenses keep their places', async () => {
  const factory = await open();
  factory.replace('bernoulli(0.5)', '\n\nbernoulli(1.5)');
  await factory.reaches('broken');
  assertMatches(factory.diagnostics, [/^error on .*1\.5/]);
  assert.equal(factory.status.label, '1 error');
  assertMatches(await factory.lenses(), [/^2: No result[^|]*$/, /^41: No result[^|]*$/, /^43: No result[^|]*$/]);
  assert.deepEqual(await factory.hints(), []);
  assert.doesNotMatch(await factory.hover('scheme Closest'), /1\.25/);
  await assert.rejects(factory.command('analyze'), /errors first\. Line 13: /);
});

test('the editor is told when lenses and hints change', async () => {
  const since = server.client.received.length;
  await open();
  const methods = server.client.received.slice(since).map(({ method }) => method);
  assert.ok(methods.includes('workspace/codeLens/refresh') && methods.includes('workspace/inlayHint/refresh'));
});

test('after an edit, the status bar, the lens and the hover say how the value moved', async () => {
  const factory = await open();
  factory.replace('reward 3.3', 'reward 5.');
  factory.replace('reward 5.', 'reward 5.3');
  await factory.reaches('done');
  assert.equal(factory.status.label, 'Optimal value 14.1, up 2 from 12.1');
  assert.match((await factory.lenses())[0], /^2: Optimal value 14\.1 \| .* Report \| Last edit: up 2 from 12\.1$/);
  factory.replace('constraints 6', 'constraints 7');
  await factory.reaches('done');
  assert.match(await factory.hover('model Factory'), /Since the last edit of the model: up 2 from 12\.1\./);
});

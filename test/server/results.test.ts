// Diagnostics, lenses and inlay hints.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertMatches, example, useServer } from './support.ts';

const server = useServer();
const FACTORY = example('factory');
const open = (text = FACTORY) => server.client.open('model.fpomdp', text).reaches('done');

test('the model and each scheme get their results', async () => {
  const factory = await open();
  assertMatches(factory.diagnostics, [
    /^information on "Factory": Recommended: \{FM, F3\} \{F3, F4\}\. .*Optimal value 12\.1\. Total bound 0 .*Keep \{F3, F4\} with 1 to 3 stages to go, \{FM, F3\} with 4/,
    /^warning on "Closest": .*at most 1\.25 .*measured loss 1\. It drops \{F3, F4\}/,
    /^information on "Directed": Directed is lossless/,
  ]);
  assert.equal(factory.status.label, 'Optimal value 12.1');
});

test('without the double fault, no correlation matters', async () => {
  const factory = await open();
  factory.replace('-2000', '0');
  await factory.reaches('done');
  assertMatches(factory.diagnostics, [
    /No correlation needs to be kept/,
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
  const line = server.client.open('line.fpomdp', example('line'));
  await server.client.until(() => line.published?.diagnostics.length === 2);
  assertMatches(line.diagnostics, [
    /Optimal value 18\.7598\. Total bound \d/,
    /^warning on "Independent": .*at most \d/,
  ]);
  assert.match(await line.hover('scheme Independent'), /U = 331\.035/);
});

test('lenses give each result and its commands', async () => {
  const factory = await open();
  assertMatches(await factory.lenses(), [
    /^2: Optimal value 12\.1 .*lossless \| Analyze \| Simulate \| Report$/,
    /^39: Loses at most 1\.25 .*measured loss 1 \| Why does this lose\? \| Analyze \| Simulate \| Report$/,
    /^41: Lossless \| Analyze \| Simulate \| Report$/,
  ]);
  const { command } = (await factory.request('codeLens')).find((lens) => lens.command.title.startsWith('Why'));
  assert.deepEqual(command.arguments, [factory.uri, { scheme: 'Closest' }]);
});

test("inlay hints give each action's vectors and bound, in the range asked for", async () => {
  const factory = await open(FACTORY.replace('budget constraints 6', 'budget constraints 5'));
  assertMatches(await factory.hints('action ProcessP34 at 1 {'), [/^\(1 vector, bound 12\.7\)$/]);
  factory.replace('constraints 5', 'constraints 6');
  await factory.reaches('done');
  assert.deepEqual(await factory.hints('else 0.1) }\naction StampP3'), ['(6 vectors, bound 0)']);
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
  assert.doesNotMatch(await factory.hover('scheme Closest'), /8\.9/);
  await assert.rejects(factory.command('analyze'), /errors first\. Line 13: /);
});

test('the editor is told when lenses and hints change', async () => {
  const since = server.client.received.length;
  await open();
  const methods = server.client.received.slice(since).map(({ method }) => method);
  assert.ok(methods.includes('workspace/codeLens/refresh') && methods.includes('workspace/inlayHint/refresh'));
});

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { folder, fpomdp, jsonOf } from '../support/cli.ts';
import { assertClose } from '../support/close.ts';

const FACTORY = 'examples/factory.fpomdp';
const NETWORK = 'examples/network.fpomdp';

test('solve gives the value and the vector counts, by every exact method and engine', async () => {
  for (const flags of [[], ['--method', 'monahan'], ['--lp', 'glpk']]) {
    const { formatVersion, value, stages } = await jsonOf('solve', FACTORY, ...flags);
    assert.equal(formatVersion, 1);
    assertClose(value, 12.1);
    assert.deepEqual(
      stages.map(({ stagesToGo, vectorCount }) => `${stagesToGo}: ${vectorCount}`),
      ['1: 2', '2: 4', '3: 8', '4: 8', '5: 8', '6: 6', '7: 3'],
    );
  }
});

test("analyze gives each vector's scheme, and judges the declared ones", async () => {
  const { bounds, stages, schemes, requirements } = await jsonOf('analyze', FACTORY);
  assert.deepEqual(bounds, { tightest: 0, u: 0, e: 0, eRegion: 0, guaranteed: true, residualTerm: 0, merged: false });
  assert.deepEqual(stages[0].vectors[0], {
    id: 0,
    action: 'ProcessP34',
    bound: 0,
    switchSet: [0],
    scheme: [['FM'], ['F1'], ['F2'], ['F3', 'F4']],
    loose: false,
    visits: 0,
    lossShare: 0,
  });
  assert.deepEqual(
    schemes.map(({ name, lossless }) => `${name} ${lossless}`),
    ['Closest false', 'Directed true'],
  );
  assert.equal(requirements[0].verdict, 'met');
});

test('--scheme replaces the search and its requirement, and --quick leaves E out unless it is asked for', async () => {
  const given = await fpomdp('analyze', FACTORY, '--scheme', '{F1, F2}', '--quick', '--json');
  const { bounds } = JSON.parse(given.stdout);
  assert.equal(given.status, 0);
  assertClose(bounds.u, 6206);
  assert.equal(bounds.e, null);
  assertClose((await jsonOf('analyze', FACTORY, '--scheme', 'Closest', '--quick', '--bound', 'e')).bounds.e, 8.9);
});

test('simulate is exact where it can be', async () => {
  const { loss, interval, exact } = await jsonOf('simulate', FACTORY, '--scheme', 'Closest');
  assertClose(loss, 1);
  assert.deepEqual([interval, exact], [[loss, loss], true]);
});

test('a seed gives the same output on any number of threads, and another seed does not', async () => {
  const sample = (seed, threads) =>
    jsonOf('simulate', FACTORY, '--particles', '20', '--runs', '300', '--seed', seed, '--threads', threads);
  const first = await sample('1', '1');
  assert.equal(first.exact, false);
  assert.deepEqual(await sample('1', '3'), first);
  assert.notEqual((await sample('2', '1')).loss, first.loss);
});

test('flags override the model', async () => {
  const valueOf = async (...flags) => (await jsonOf('solve', NETWORK, '--horizon', '2', ...flags)).value;
  assertClose(await valueOf('--set', 'N=6', '--discount', '0'), 3);
  assertClose((await jsonOf('solve', 'examples/coins.fpomdp', '--initial', 'uniform')).value, 0.02);
});

test('a point-based run adds its upper bound, and an infinite horizon has one stage', async () => {
  const { value, upper, stages } = await jsonOf('solve', 'examples/tiger.fpomdp', '--method', 'point');
  assert.ok(value <= 19.37137 && 19.37136 <= upper && upper - value < 0.1);
  assert.deepEqual(
    stages.map(({ stagesToGo }) => stagesToGo),
    [null],
  );
});

test('an exported policy is analysed again, in every format', async () => {
  const model = [NETWORK, '--horizon', '3'];
  const { value } = await jsonOf('solve', ...model);
  for (const file of ['my policy.json', 'network.alpha']) {
    assert.equal((await fpomdp('export', NETWORK, file, ...model.slice(1))).status, 0);
    assertClose((await jsonOf('analyze', ...model, '--policy', file, '--quick')).value, value);
  }
});

test('analyze and export open with the same verdict, and the other bounds come on request', async () => {
  const lines = async (...args) => (await fpomdp(...args)).stdout.split('\n');
  const [plain, exported] = [await lines('analyze', FACTORY), await lines('export', FACTORY, 'verdict.json')];
  assert.match(plain[1], /^Optimal value 12\.1: /);
  assert.deepEqual(exported.slice(0, 5), plain.slice(1, 6));
  assert.doesNotMatch(plain.join('\n'), /\b[UEB]\b|2003/);
  const asked = await lines('analyze', FACTORY, '--scheme', 'Closest', '--bounds');
  assert.match(asked.join('\n'), /Step bound[^]*2003\.3[^]*All bounds +1\.25 by branch and bound; U = 6206, E = 8\.9/);
});

test('the glossary explains a word, and suggests one for a slip', async () => {
  assert.match((await fpomdp('glossary', 'switch', 'sets')).stdout, /^Switch set\n {2}At the true belief/);
  const { status, stderr } = await fpomdp('glossary', 'marginl');
  assert.equal(status, 2);
  assert.match(stderr, /Did you mean "marginal"\?/);
});

test('a scheme that serves the start is told briefly, and how it could lose comes on request', async () => {
  const analysis = async (...flags) => (await fpomdp('analyze', 'examples/coins.fpomdp', ...flags)).stdout;
  const [plain, asked] = [
    await analysis('--scheme', '{}', '--initial', 'uniform'),
    await analysis('--scheme', '{}', '--initial', 'uniform', '--bounds'),
  ];
  assert.match(plain, /Measured loss +0\n/);
  assert.doesNotMatch(plain, /Stages to go|Risky to drop|Why/);
  assert.match(asked, /Stages to go[^]*Why[^]*Risky to drop +\{A, B\}/);
});

test('no printed line is longer than the page, however many correlations are kept', async () => {
  const names = Array.from({ length: 9 }, (_, at) => `AVariableWithARatherLongName${'abcdefghi'[at]}`);
  const pairs = names.slice(1).map((name, at) => [names[at], name]);
  writeFileSync(
    join(folder, 'chain.fpomdp'),
    `model Chain horizon 1 state ${names.join(', ')}: bool action Pass { reward 2 }
     action Bet { ${pairs.map(([a, b]) => `reward if ${a} and ${b} then 1 else 0`).join('\n')} }`,
  );
  const scheme = pairs.map((pair) => `{${pair.join(', ')}}`).join(' ');
  const { stdout } = await fpomdp('export', 'chain.fpomdp', 'chain.json', '--scheme', scheme);
  assert.match(stdout, /and\s+\d\s+more/);
  assert.deepEqual(
    stdout.split('\n').filter(({ length }) => length > 110),
    [],
  );
});

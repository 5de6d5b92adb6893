// Documents in the field's formats.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { example, textOf } from '../support/files.ts';
import { assertMatches, FLAT_TIGER, useServer } from './support.ts';

const server = useServer();
// With little future, these are solved at once.
const sample = (file) => textOf(`test/formats/samples/${file}`).replace(/(?<key>discount.)0\.9/i, '$<key>0.1');

test('.pomdp: the error is on its row, and once it is fixed the model is solved', async () => {
  const tiger = server.client.open('tiger.pomdp', FLAT_TIGER.replace('0.15 0.85', '0.15 0.95'), 'pomdp');
  assertMatches((await tiger.reaches('broken')).diagnostics, [/^error on "0\.15 0\.95": .*listen.*right.*1\.1/]);
  tiger.replace('0.95', '0.85');
  assertMatches((await tiger.reaches('done')).diagnostics, [/Optimal value 1\.9334.*no correlation to drop/]);
  assertMatches(await tiger.hints('actions: listen open-left'), [/^\(\d+ vectors\)$/, /^\(1 vector\)$/]);
  assert.match(await tiger.hover('actions: listen'), /left → /);
});

test('the hint on actions that are only counted does not run into their count', async () => {
  const text = 'discount: 0.1\nvalues: reward\nstates: 1\nactions: 5\nobservations: 1\nT: * identity\nO: * uniform\n';
  const counted = await server.client.open('counted.pomdp', text, 'pomdp').reaches('done');
  assert.deepEqual(await counted.hints(), ['(1 vector)']);
});

const FACTORED = [
  { format: 'spudd', action: 'action run', variable: '(tank', wrong: ['(pumpok)', '(pumpokay)'] },
  { format: 'pomdpx', action: '>run', variable: 'vnamePrev="tank_0', wrong: ['repair * ok', 'repair * okay'] },
];

for (const { format, action, variable, wrong } of FACTORED) {
  test(`${format}: schemes, bounds, hovers and hints, and errors in the file's own names`, async () => {
    const pump = await server.client.open(`pump.${format}`, sample(`pump.${format}`), format).reaches('done');
    assertMatches(pump.diagnostics, [/^information .*Optimal value \d.*keep/]);
    assert.match(await pump.hover(action), /Switch set/);
    assert.match(await pump.hover(variable), /[Cc]orrelation/);
    assert.equal((await pump.hints()).length, 3);
    assertMatches(await pump.lenses(), [/Optimal value/]);
    assert.equal(await pump.request('documentSymbol'), null);
    assert.equal(await pump.fixes(action), null);
    pump.replace(...wrong);
    assertMatches((await pump.reaches('broken')).diagnostics, [/^error on "\w*okay": .*okay/]);
  });
}

const BY_CONTENT = [
  ['flat.txt', FLAT_TIGER],
  ['pump.txt', sample('pump.spudd')],
  ['pump.xml', sample('pump.pomdpx')],
  ['tiger.txt', example('tiger')],
  ['walk.mdp', sample('walk.mdp')],
  ['TIGER.POMDP', FLAT_TIGER],
  ['misnamed.pomdp', sample('pump.spudd')],
];

for (const [name, text] of BY_CONTENT) {
  test(`${name} is recognised by its content`, async () => {
    assert.match(
      (await server.client.open(name, text, 'plaintext').reaches('done')).status.label,
      /^Optimal (value|cost) /,
    );
  });
}

test('notes that open like a model are left alone', async () => {
  const files = { 'a.txt': 'Actions: buy milk\n', 'b.txt': 'Model railways\n', 'c.txt': '', 'd.mdp': 'nsteps = 5\n' };
  for (const [name, text] of Object.entries(files)) {
    const notes = server.client.open(name, text, 'plaintext');
    assert.equal(await notes.request('codeLens'), null);
    assert.deepEqual(notes.history, []);
  }
});

test('a byte-order mark and CRLF move no result', async () => {
  const text = `\ufeff${example('factory').replaceAll('\n', '\r\n')}`;
  const factory = await server.client.open('é 1.fpomdp', text).reaches('done');
  assertMatches(factory.diagnostics, [/on "Factory"/, /on "Closest"/, /on "Directed"/]);
});

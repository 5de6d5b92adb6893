import assert from 'node:assert/strict';
import { test } from 'node:test';
import { example } from '../support/files.ts';
import { useServer } from './support.ts';

const server = useServer();
const FACTORY = example('factory');

/** Applies the fix that is offered at a place, after which nothing may be wrong with the model. Returns its text. */
async function fixed(text, place, title, { state = 'done', remaining = 0 } = {}) {
  const model = await server.client.open('model.fpomdp', text).reaches(state);
  const fixes = await model.fixes(place);
  const fix = fixes.find((candidate) => title.test(candidate.title));
  assert.ok(fix, `The fixes are: ${fixes.map((other) => other.title)}`);
  assert.ok(fix.diagnostics.length > 0);
  model.edit(...fix.edit.changes[model.uri].toReversed());
  await model.reaches('done');
  const complaints = model.diagnostics.filter((diagnostic) => !diagnostic.startsWith('information'));
  assert.equal(complaints.length, remaining, complaints.join('\n'));
  return model.text.getText();
}

const WITHOUT_SCHEMES = FACTORY.replaceAll(/^(scheme|\/\*\* Keeps).*\n/gm, '');

test('add the marginals that make a scheme lossless', async () => {
  assert.match(
    await fixed(FACTORY, 'Closest', /make Closest lossless/),
    /Closest = \{F1, F2\} \{FM, F3\} \{F3, F4\}\n/,
  );
});

test('an empty scheme is replaced, and odd names are quoted', async () => {
  const text = FACTORY.replace('{F1, F2}', '{}').replaceAll(/\bF4\b/g, '"part 4"');
  assert.match(await fixed(text, 'Closest', /lossless/), /Closest = \{FM, F3\} \{F3, "part 4"\}\n/);
});

test('insert the recommended scheme, with the line breaks of the file', async () => {
  const text = await fixed(WITHOUT_SCHEMES.replaceAll('\n', '\r\n'), 'Factory', /Insert the recommended scheme/);
  assert.match(text, /\r\n\r\nscheme Recommended = \{FM, F3\} \{F3, F4\}\r\n$/);
});

test('the found scheme is not offered where it is declared already', async () => {
  const factory = await server.client.open('model.fpomdp', FACTORY).reaches('done');
  assert.deepEqual(await factory.fixes('Factory'), []);
});

test('insert the found density tree', async () => {
  const text = `${example('coins').replace(/^scheme.*/m, '')}budget leaves 4\n`;
  assert.match(await fixed(text, 'budget', /density tree/), /^scheme Tree = tree [AB] \{/m);
});

test('raise the budget to what a requirement needs', async () => {
  const text = WITHOUT_SCHEMES.replace('constraints 6', 'constraints 5');
  assert.equal(await fixed(text, 'loss <= 0', /Raise the budget to 6 constraints/), WITHOUT_SCHEMES);
});

test('a limit from the settings is raised by a budget line', async () => {
  server.configure({ maxMarginal: 1 });
  assert.match(await fixed(WITHOUT_SCHEMES, 'loss <= 0', /marginals of 2/), /constraints 6\nbudget marginal 2\n/);
});

const BROKEN = { state: 'broken' };

test('normalise a distribution', async () => {
  const text = example('tiger').replace('{left: 0.85, right: 0.15}', '{left: 0.6, right: 0.2}');
  assert.match(await fixed(text, 'left: 0.6', /Normalise/, BROKEN), /\{left: 0\.75, right: 0\.25\}/);
});

test('complete a case', async () => {
  const text = await fixed(
    WITHOUT_SCHEMES.replace('    else => 16,\n', ''),
    'case',
    /else|missing|[Cc]omplete/,
    BROKEN,
  );
  assert.equal(text.match(/=>/g).length, 3);
});

test('correct a misspelt name', async () => {
  const text = example('tiger').replace('if Door ==', 'if Doro ==');
  assert.equal(await fixed(text, 'Doro', /Door/, BROKEN), example('tiger'));
});

test("the report's request for a declaration gives the edit and the place of the name", async () => {
  const factory = await server.client.open('model.fpomdp', FACTORY.replace('Closest', 'Found')).reaches('done');
  const insert = (marginals) => server.client.request('fpomdp/insertScheme', { uri: factory.uri, marginals });
  const { edit, name } = await insert([[3, 4]]);
  factory.edit(edit);
  assert.match(factory.text.getText(), /\{F3, F4\}\nscheme Found2 = \{F3, F4\}\n/);
  assert.equal(factory.text.getText(name), 'Found2');
  await assert.rejects(insert([[4, 5]]), /variables have changed/);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { example } from '../support/files.ts';
import { useServer } from './support.ts';

const server = useServer();
const open = (text) => server.client.open('model.fpomdp', text).reaches('done');

test('an action: its vectors, each with formula, scheme, switch set and bound', async () => {
  const factory = await open(example('factory'));
  const hover = await factory.hover('action ProcessP34');
  assert.match(hover, /1 stage to go.* 1 of 2 vectors, over 32 states in 3 blocks/);
  assert.match(hover, /\| 16 - 8·F3 - 8·F4 - 2000·F3·F4 \| \{F3, F4\} \| itself only \| 0 \|/);
});

test('a long list of vectors is summarised, those that can lose most first', async () => {
  const network = await open(example('network').replace('horizon 4', 'horizon 3'));
  const hover = await network.hover('action Reboot');
  assert.match(hover, /\| Reboot\[\d\] \|/);
  assert.match(hover, /And \d+ more/);
  assert.ok(hover.match(/^\| #/gm).length <= 6);
  assert.match(
    hover,
    /In every row: scheme \{\}; switch set 21 vectors; step bound 2\.121\.[^]*far above any real loss/,
  );
  assert.doesNotMatch(hover, /\| Scheme/);
  assert.match(hover, /counts as 1 if it is true/);
});

test('an action that is never best says so', async () => {
  const factory = await open(`${example('factory')}action Waste at 1 { reward -9000 }`);
  assert.match(await factory.hover('action Waste'), /never needs this action/);
});

test('a variable, where it is declared or used: which correlations to keep, and when', async () => {
  const factory = await open(example('factory'));
  for (const place of ['F2, F3', 'at 5 { F3']) {
    const hover = await factory.hover(place);
    assert.match(hover, /The part is faulty[^]*\| 4 \| \{FM, F3\} \|\n\| 1 to 3 \| \{F3, F4\} \|/);
    assert.match(hover, /The recommended scheme keeps \{FM, F3\} \{F3, F4\}\./);
    assert.match(hover, /Closest drops \{F3, F4\} with 1 to 3 stages to go; \{FM, F3\} with 4 to go\./);
  }
  assert.match(await factory.hover('state F1'), /No correlation with it needs to be kept/);
});

test('a scheme: one bound beside what happens, what it drops, and why it loses', async () => {
  const hover = await (await open(example('factory'))).hover('scheme Closest');
  assert.match(hover, /^- Bound: at most 1\.25 from any start\n- Measured loss: 1\n- Worst belief found: loses 1\.24/m);
  assert.match(hover, /\| 4 \| \{FM, F3\} \|\n\| 1 to 3 \| \{F3, F4\} \|/);
  assert.doesNotMatch(hover, /\b[UEB]\b|6206|2003/);
  assert.match(hover, /Why does this lose\?.*the exact agent takes RejectP34/);
});

test("the model: each stage's vectors, blocks and correlations", async () => {
  const hover = await (await open(example('factory'))).hover('model Factory');
  assert.match(hover, /- \*\*Optimal value 12\.1:\*\* .*\n- \*\*First action:\*\* StampP1\.\n/);
  assert.match(hover, /\| 4 \| 8 \| 16 \| \{FM, F3\} \|/);
});

test('with one variable there are vectors, and nothing to project', async () => {
  const tiger = await open(example('tiger'));
  assert.match(await tiger.hover('action OpenLeft'), /At every stage.* 1 of 9 vectors[^]*Door: left → -81\.597/);
  assert.match(await tiger.hover('state Door'), /the only hidden variable/);
});

test('a keyword teaches the language, and a number has no hover', async () => {
  const factory = await open(example('factory'));
  assert.match(await factory.hover('horizon'), /number of decisions/);
  assert.equal(await factory.hover('-200'), undefined);
});

test('markup in names and comments stays text in every view', async () => {
  const markup = '[x](command:quit) <b>$(bug)</b> *a* | `b`';
  const factory = await open(
    example('factory')
      .replaceAll(/\bF3\b/g, `"${markup}"`)
      .replace('Closest', `"${markup}"`)
      .replace('The part is faulty.', markup),
  );
  for (const place of ['model Factory', 'action ProcessP34', 'F2, "[x', 'scheme "[x']) {
    const position = factory.rangeOf(place).end;
    const { value } = (await factory.request('hover', { position })).contents;
    const unescaped = value
      .replaceAll(/^(`{3,})[^]*?^\1/gm, '')
      .replaceAll(/\[[\p{L}\d\s'%-]+\]\(command:fpomdp\.showGlossary[^)]*\)/gu, '')
      .replaceAll(/\\./g, '');
    assert.ok((await factory.hover(place)).includes(markup));
    assert.doesNotMatch(unescaped, /[[<$`]|\*a\*/);
  }
  const titles = [...(await factory.lenses()), ...(await factory.fixes('scheme "[x')).map(({ title }) => title)];
  assert.ok(titles.some((title) => title.includes('command:quit')));
  assert.doesNotMatch(titles.join('\n'), /\]\(|\$\(/);
});

test('a term of art links to its entry in the glossary, once', async () => {
  const factory = await open(example('factory'));
  const { value } = (await factory.request('hover', { position: factory.rangeOf('scheme Clo').end })).contents;
  const links = [...value.matchAll(/\[([^\]]+)\]\(command:fpomdp\.showGlossary\?(\S+)/g)];
  const targets = links.map(([, term, query]) => `${term}: ${JSON.parse(decodeURIComponent(query))}`);
  assert.deepEqual(targets.slice(0, 3), ['Bound: bound', 'Measured loss: measured-loss', 'Worst belief found: bound']);
  assert.equal(new Set(links.map(([, term]) => term.toLowerCase())).size, links.length);
});

test('a requirement has the evidence that its diagnostic has no room for', async () => {
  const factory = await open(`${example('factory')}require loss(Closest) <= 1.1`);
  assert.match(factory.diagnostics.at(-1), /is not met \(violated\): the agent loses 1\.2\d* from another start\.$/);
  assert.match(await factory.hover('require loss(Closest) <= 1.1'), /from this initial belief: .*FM/);
});

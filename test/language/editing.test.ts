import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CompletionItemKind } from 'vscode-languageserver';
import { declarationAt, readingOf } from '../../src/language/lsp/documents.ts';
import { SNIPPETS } from '../../src/language/lsp/snippets.ts';
import { lexemesIn } from '../../src/language/syntax/scanner.ts';
import { modelAround, problemOf, sample } from './check.ts';
import { lsp, open } from './editor.ts';

const unmarked = (text) => text.replace(/[«»‸]/g, '');

test('a document gets the findings of its reading, and sees no name of another file', async () => {
  await open(modelAround('const Elsewhere = 1'));
  const { document, marked } = await open(modelAround('budget leaves Elsewhere').replaceAll('\n', '\r'));
  assert.deepEqual(
    document.diagnostics.map(({ code, severity }) => [code, severity]),
    [['unknown-name', 1]],
  );
  assert.match(marked([document.diagnostics[0].range]), /leaves «Elsewhere»$/);
  assert.equal(readingOf(document), readingOf(document));
});

test('the server refuses text that would overflow its parser, and reads the next', async () => {
  const deep = await open(modelAround(`const X = ${'('.repeat(5000)}`));
  assert.deepEqual(
    deep.document.diagnostics.map(({ code }) => code),
    ['limit'],
  );
  assert.deepEqual(
    await lsp.Formatter.formatDocument(deep.document, { options: { insertSpaces: true, tabSize: 2 } }),
    [],
  );
  assert.deepEqual((await open(sample('factory'))).document.diagnostics, []);
});

test('references find every use of a name, and nothing else of that spelling', async () => {
  for (const fixture of [
    "model M state «Up»[1..2]: bool action Up { «Up»[1]' = «U‸p»[2] reward table («Up»[1]) { else => 1 } } scheme S = {«Up»}",
    'model M const i = 1 action Go[«i» in 1..i] { reward «‸i» + sum(i in 1..«i»: i) } def f(i) = i',
    'model M state D: {«left», b} observation G: {«left»} def f = table (D) { «left» => {«"left"»: 1} /* left */ } def g = D in {«left»} or D == «left‸» scheme T = tree D { «left» => leaf }',
    'model M scheme «S» = {} require loss(«‸S») <= 1',
  ]) {
    const { document, at, marked } = await open(fixture.replace(/[«»]/g, ''));
    const found = await lsp.ReferencesProvider.findReferences(document, {
      ...at,
      context: { includeDeclaration: true },
    });
    assert.equal(marked(found.map(({ range }) => range)), fixture.replace('‸', ''));
  }
});

test('a definition is the declaration, and for a value each set that lists it', async () => {
  const text = sample('tiger').replace("Door' == left", "Door' == le‸ft");
  const { document, at, marked } = await open(text);
  const links = await lsp.DefinitionProvider.getDefinition(document, at);
  assert.match(
    marked(links.map(({ targetRange }) => targetRange)),
    /Door: \{«left», right\}\nobservation Growl: \{«left»/,
  );
  assert.deepEqual(declarationAt(document, text.indexOf("Door'")), readingOf(document).sources.states[0]);
});

async function renamed(text, newName) {
  const { document, at, edited } = await open(text);
  return edited(Object.values((await lsp.RenameProvider.rename(document, { ...at, newName })).changes)[0]);
}

test('renaming keeps the model, and quotes the name if it must', async () => {
  const text = sample('patrol').replace('{small,', '{sm‸all,');
  const expected = JSON.stringify(problemOf(unmarked(text))).replaceAll('"small"', '"not so big"');
  assert.equal(JSON.stringify(problemOf(await renamed(text, 'not so big'))), expected);
});

test('renaming is refused if it would change what any name means', async () => {
  const text = sample('network');
  await assert.rejects(renamed(text.replace('const N', 'const ‸N'), 'i'), /already in use/);
  await assert.rejects(renamed(text.replace('state Up', 'state ‸Up'), 'Reply'), /already in use/);
  await assert.rejects(renamed(text.replace('action Wait', 'action ‸Wait'), 'Ping'), /already in use/);
  await assert.rejects(renamed(`${text.replace('const N', 'const ‸N')} )`, 'Count'), /syntax error/);
});

async function hoverText(text) {
  const { document, at } = await open(text);
  return (await lsp.HoverProvider.getHoverContent(document, at))?.contents.value;
}

test('a hover shows the declaration and its comment, or teaches the keyword', async () => {
  const factory = (from, to) => hoverText(sample('factory').replace(from, to));
  assert.equal(await factory('F3 and', 'F‸3 and'), '```fpomdp\nstate F3: bool\n```\n\nThe part is faulty.');
  assert.match(await factory('model F', 'model ‸F'), /model Factory[^]*One machine/);
  assert.equal(await factory('n StampP1', 'n ‸StampP1'), '```fpomdp\naction StampP1 at 7\n```');
  assert.match(await factory(' at 7', ' a‸t 7'), /stages to go/);
  assert.match(await factory('bernoulli', 'bern‸oulli'), /`true` with this probability/);
  assert.match(await hoverText(sample('clinic').replace('binomial', 'bin‸omial')), /number of successes/);
  assert.match(await hoverText(sample('clinic').replace('poisson', 'poi‸sson')), /that many or more/);
  assert.match(await hoverText(sample('tiger').replace('{left:', '{l‸eft:')), /A value of Door and Growl/);
  assert.doesNotMatch(await hoverText('model M state co‸st: bool'), /Subtracts/);
});

test('names and comments stay plain text in a hover', async () => {
  const value = await hoverText(
    'model M /** <b>x</b> [run](command:quit)\n *\n * # $(zap) http://a.b */ state ‸"```\\n<img>": bool',
  );
  const [code, ...prose] = value.split('\n\n');
  assert.equal(code, '````fpomdp\nstate "```\\n<img>": bool\n````');
  assert.equal(prose.length, 2);
  assert.doesNotMatch(prose.join('').replace(/\\./g, ''), /[<>[\]#$*]|:\//);
});

async function completions(fixture) {
  const { document, at } = await open(modelAround(fixture));
  return (await lsp.CompletionProvider.getCompletion(document, at))?.items ?? [];
}

const isSnippet = ({ kind }) => kind === CompletionItemKind.Snippet;

async function proposals(fixture) {
  return (await completions(fixture)).filter((item) => !isSnippet(item)).map(({ label }) => label);
}

test('completion proposes what fits the place, the likeliest first', async () => {
  const expected = {
    '‸': /^horizon discount .* require$/,
    'sta‸': /\bstate\b/,
    'budget ‸': /^constraints marginal leaves$/,
    'state S: ‸': /^bool Door Cell$/,
    'const N = 2 def f = 1\nstate S:\n  b‸\nobservation O: bool': /^bool Door Cell$/,
    'initial { ‸ }': /^A B Door Cell Up\[\] reward/,
    'state ‸': /^$/,
    '// ‸': /^$/,
    'action Go { ‸ }': /^A' B' Door' Cell' Up\[\]' Seen reward cost for$/,
    'action Go {\n  reward 1\n  Do‸\n  reward 2 }': /^A' B' Door' Cell' Up\[\]' Seen reward cost for$/,
    "action Go { Door' = ‸ }": /^left right A B/,
    "action Go { Door' ~ {‸} }": /^left right/,
    'action Go { reward if Door == ‸': /^left right/,
    'action Go { reward if A th‸ }': /\bthen\b/,
    'action Go[i in 1..3] { reward ‸ } const Later = 1': /^i A .* Later .*bernoulli.* sum /,
    'action Go { reward table (Door) { ‸ } }': /^left right/,
    'def poisson(k) = k const C = ‸': /\bpoisson .*bernoulli binomial uniform /,
    'action Go ‸': /^at when /,
    'visible state V: bool action Go when ‸ {}': /^V left right bernoulli/,
    'scheme S = {A, ‸}': /^A B Door Cell Up$/,
    'scheme S = {A, Up[‸]} for i in 1..3': /^i /,
    'scheme S = tree Door { ‸ }': /^left right else$/,
    'scheme "a b" = {} require loss(‸': /^"a b"$/,
  };
  for (const [fixture, labels] of Object.entries(expected)) {
    assert.match(
      (await proposals(fixture.startsWith('//') ? `const X = 1 ${fixture}` : fixture)).join(' '),
      labels,
      fixture,
    );
  }
});

test('a completion brings the brackets and the prime that its place needs, unless they are there', async () => {
  for (const [fixture, name, expected] of [
    ['action Go { ‸ }', 'Door', "Door'"],
    ['default { for i in 1..3 { U‸ } }', 'Up', "Up[$1]'"],
    ['action Go { ‸ }', 'Seen', 'Seen'],
    ['initial { ‸ }', 'Door', 'Door'],
    ["action Go { Do‸' = left }", 'Door', 'Door'],
    ["action Go { A' = ‸ }", 'B', 'B'],
    ['action Go { Seen ~ bernoulli(if ‸', 'B', "B'"],
    ['action Go { Seen ~ table (‸', 'B', "B'"],
    ["action Go { A' ~ ber‸ }", 'bernoulli', 'bernoulli($1)'],
    ["action Go { A' ~ ber‸(0.5) }", 'bernoulli', 'bernoulli'],
    ["action Go { Cell' ~ Cell - bin‸ }", 'binomial', 'binomial($1)'],
    ["action Go { Cell' ~ sum(i in 1..3: ‸) }", 'poisson', 'poisson($1)'],
    ["action Go { A' ~ ‸ }", 'uniform', 'uniform'],
    ['def "a$}"(i) = i const C = ‸', '"a$}"', '"a\\$\\}"($1)'],
    ['scheme S = {‸}', 'Up', 'Up'],
    // Enter breaks the line only where accepting the proposal would change nothing.
    ['state S: bool‸', 'bool', 'bool'],
  ]) {
    const item = (await completions(fixture)).find(({ filterText }) => filterText === name);
    assert.equal(item?.textEdit.newText, expected, fixture);
    const opensSignatureHelp = item.command?.command === 'editor.action.triggerParameterHints';
    assert.equal(opensSignatureHelp, expected.endsWith('($1)'), fixture);
  }
});

test('a snippet is proposed only where it can stand', async () => {
  const snippets = async (fixture) => (await completions(fixture)).filter(isSnippet).map(({ label }) => label);
  assert.deepEqual(await snippets('state S: ‸'), ['{…}', '0..3']);
  assert.deepEqual(await snippets('action Go { ‸ }'), ['for']);
  assert.deepEqual(await snippets('const C = ‸'), ['if', 'case', 'table', 'sum']);
  assert.deepEqual(await snippets('// A new file\n‸'), ['model']);
  assert.ok((await snippets('‸')).includes('family'));
});

test('signature help marks the argument that is being typed', async () => {
  const expected = {
    "action Go { A' ~ bernoulli(‸": 'bernoulli(«probability»)',
    "action Go { A' ~ bernoulli((1 - ‸) / 2) }": 'bernoulli(«probability»)',
    "action Go { Cell' ~ Cell - binomial(Cell, ‸": 'binomial(trials, «probability»)',
    "action Go { Cell' ~ sum(i in 1..3: poisson(‸": 'poisson(«rate»)',
    'def poisson(k, mean) = k\nconst C = poisson(‸': 'poisson(«k», mean)',
    'const C = pow(min(1, 2), ‸)': 'pow(base, «exponent»)',
    'const C = max(1, 2, 3, ‸)': 'max(a, b, «…»)',
    'const C = max(i in 1..2, j in 1..2: ‸)': 'max(i in 1..N: «value»)',
    'const C = sum(‸': 'sum(«i in 1..N»: value)',
    'def mix(i, x) = i\nconst C = mix(Up[1, ‸': 'mix(«i», x)',
    'const C = abs(1) ‸': undefined,
    'const C = abs(1 // ‸': undefined,
  };
  for (const [fixture, marked] of Object.entries(expected)) {
    const { document, at } = await open(modelAround(fixture));
    const help = await lsp.SignatureHelp.provideSignatureHelp(document, at);
    const { label, parameters } = help?.signatures[0] ?? {};
    const [start, end] = parameters?.[help.activeParameter].label ?? [];
    assert.equal(help && `${label.slice(0, start)}«${label.slice(start, end)}»${label.slice(end)}`, marked, fixture);
  }
});

test('a quick fix is offered at its finding, and mends it', async () => {
  const { document, at, edited } = await open(
    sample('tiger').replace('{left: 0.85, right: 0.15}', '{left: 17, ‸right: 3}'),
  );
  const actionsAt = (position) =>
    lsp.CodeActionProvider.getCodeActions(document, { range: { start: position, end: position } });
  const [action] = await actionsAt(at.position);
  assert.deepEqual(action.diagnostics, document.diagnostics);
  assert.equal(edited(Object.values(action.edit.changes)[0]), sample('tiger'));
  assert.deepEqual(await actionsAt({ line: 0, character: 0 }), []);
});

test('the outline lists the declarations under the model', async () => {
  const [model] = await lsp.DocumentSymbolProvider.getSymbols((await open(sample('network'))).document, {});
  assert.equal(
    [model, ...model.children].map(({ name }) => name).join(),
    'Network,horizon 4,discount 0.95,N,Up,Reply,feeder,default,Wait,Reboot,Ping,Independent',
  );
});

test('semantic tokens colour names by what they mean', async () => {
  const { document } = await open(
    'model M const N = 1 state cost: {a} observation O: bool action Go[i in cost] { O ~ bernoulli(N) }',
  );
  const { data } = await lsp.SemanticTokenProvider.semanticHighlight(document, {});
  const legend = lsp.SemanticTokenProvider.semanticTokensOptions.legend.tokenTypes;
  const types = data.filter((_, at) => at % 5 === 3).map((type) => legend[type]);
  assert.equal(
    types.join(' '),
    'namespace variable number variable enumMember event method parameter variable event function variable',
  );
});

test('a distribution is coloured as a function, unless its name is that of a variable', async () => {
  const { document } = await open(
    "model M state poisson: 0..1 default { poisson' ~ poisson(poisson) * binomial(1, 1) }",
  );
  const { data } = await lsp.SemanticTokenProvider.semanticHighlight(document, {});
  const legend = lsp.SemanticTokenProvider.semanticTokensOptions.legend.tokenTypes;
  const types = data.filter((_, at) => at % 5 === 3).map((type) => legend[type]);
  assert.match(types.join(' '), / variable function variable function number number$/);
});

test('every service answers while a model is typed', async () => {
  const text = sample('patrol');
  for (const { end } of [...lexemesIn(text)].filter((_, at) => at % 3 === 0)) {
    const { document, at } = await open(`${text.slice(0, end)}‸`);
    const problem = readingOf(document).problem;
    assert.equal(
      problem === null,
      document.diagnostics.some(({ severity }) => severity === 1),
    );
    await lsp.CompletionProvider.getCompletion(document, at);
    await lsp.HoverProvider.getHoverContent(document, at);
    await lsp.SignatureHelp.provideSignatureHelp(document, at);
    await lsp.SemanticTokenProvider.semanticHighlight(document, {});
    const symbols = await lsp.DocumentSymbolProvider.getSymbols(document, {});
    assert.ok(symbols.flatMap(({ children }) => children).every(({ name }) => name !== ''));
  }
});

test('each snippet, as inserted, is valid where it belongs', () => {
  for (const { beside: prefix, body } of SNIPPETS) {
    const text = (prefix === 'bool' ? 'state Level: ' : '') + body.replace(/\$\{\d+:([^}]*)\}|\$0/g, '$1');
    const statement = ['if', 'case', 'table', 'sum'].includes(prefix) ? `reward ${text}` : prefix === 'for' && text;
    problemOf(
      prefix === 'model'
        ? text
        : `const N = 2 state Broken: bool action Rest { ${statement || ''} } ${statement ? '' : text}`,
    );
  }
});

// Tokenises with the engine of VS Code, and the grammars that the extension contributes.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { KEYWORDS } from '../../src/language/keywords.ts';

const read = (name) => fs.readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8');
const { languages, grammars } = JSON.parse(read('package.json')).contributes;

await oniguruma.loadWASM(fs.readFileSync(new URL(import.meta.resolve('vscode-oniguruma/release/onig.wasm'))));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => JSON.parse(read(grammars.find(({ scopeName }) => scopeName === scope).path)),
});

/** The text with each coloured stretch as `kind⟨text⟩`. Names and punctuation stay bare. */
async function highlighted(language, text) {
  const grammar = await registry.loadGrammar(grammars.find((entry) => entry.language === language).scopeName);
  let stack = textmate.INITIAL;
  const lines = text.split('\n').map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    const parts = tokens.map(({ startIndex, endIndex, scopes }) => {
      const scope = scopes.find((name) => !/^(source|meta|punctuation|variable)\./.test(name));
      const kind = scope?.replace(/^(?:constant|entity\.\w+)\./, '').split('.')[0];
      const part = line.slice(startIndex, endIndex);
      return kind === undefined ? part : `${kind}⟨${part}⟩`;
    });
    return parts.join('').replace(/(?<=(\w+)⟨[^⟨]*)⟩\1⟨/g, '');
  });
  assert.equal(stack.depth, 1, 'nothing is left open');
  return lines.join('\n');
}

async function check(language, ...lines) {
  const marked = lines.join('\n');
  assert.equal(await highlighted(language, marked.replace(/[a-z-]+⟨|⟩/g, '')), marked);
}

test('every language has a grammar, which ends each sample with nothing left open', async () => {
  assert.equal(languages.length, 5);
  for (const { id } of languages) assert.match(await highlighted(id, read(`test/formats/samples/pump.${id}`)), /⟨/);
});

test('.fpomdp', async () => {
  await check('fpomdp', [...KEYWORDS.keys()].map((word) => `keyword⟨${word}⟩`).join(' '));
  await check(
    'fpomdp',
    'comment⟨/** if⟩',
    'comment⟨ */⟩ keyword⟨state⟩ stateful, éif: {string⟨"if // "⟩} comment⟨// "state⟩',
  );
});

test('.pomdp', async () => {
  await check(
    'pomdp',
    'keyword⟨discount⟩: numeric⟨.95⟩ comment⟨# T: no⟩',
    'keyword⟨values⟩ : language⟨cost⟩',
    'keyword⟨states⟩: a-1 s2 start uniform-2',
    'keyword⟨start include⟩: a-1 numeric⟨0⟩',
    'keyword⟨T⟩: function⟨go-on⟩ language⟨identity⟩',
    'keyword⟨R⟩:keyword⟨*⟩:a-1:keyword⟨*⟩:keyword⟨*⟩ numeric⟨-1.5E+2⟩ comment⟨/* a */⟩ numeric⟨1.⟩',
  );
});

test('POMDPX', async () => {
  await check(
    'pomdpx',
    '<?tag⟨xml⟩ attribute-name⟨version⟩=string⟨"1.0"⟩?>comment⟨<!-- <a> -->⟩',
    '<tag⟨Description⟩>comment⟨R & D, a < 1⟩</tag⟨Description⟩>',
    "<tag⟨RewardVar⟩ attribute-name⟨vname⟩=string⟨'a>b'⟩/><tag⟨Parent⟩>language⟨null⟩</tag⟨Parent⟩>",
    '<tag⟨Instance⟩>s-1 keyword⟨*⟩ keyword⟨-⟩</tag⟨Instance⟩><tag⟨ValueTable⟩>numeric⟨-1e-3⟩',
    'numeric⟨.5⟩</tag⟨ValueTable⟩>',
  );
});

test('SPUDD', async () => {
  await check(
    'spudd',
    '(keyword⟨variables⟩ (cost x-1 x2)) comment⟨// dd⟩',
    'keyword⟨action⟩ function⟨go⟩ x (support⟨SAMEx⟩) comment⟨/ also a remark⟩',
    "keyword⟨cost⟩ [keyword⟨*⟩ (numeric⟨-1.5⟩) [keyword⟨#⟩ x' (cost (x2 (numeric⟨1e-4⟩)))]] keyword⟨endaction⟩",
    'keyword⟨unnormalised⟩ keyword⟨discount⟩ numeric⟨0.9⟩',
  );
});

test('RDDL', async () => {
  await check(
    'rddl',
    'keyword⟨domain⟩ type⟨if-so⟩ { comment⟨// reward⟩',
    'reward-seen(x-1) : { storage⟨state-fluent⟩, storage⟨bool⟩, keyword⟨default⟩ = language⟨false⟩ };',
    "on'(?if) = keyword⟨if⟩ (c2 keyword⟨==⟩ other⟨@low-1⟩) keyword⟨then⟩ support⟨Bernoulli⟩(numeric⟨.5⟩keyword⟨-⟩support⟨exp⟩[a-1])",
    'keyword⟨reward⟩ = keyword⟨sum_⟩{?x : t} keyword⟨~⟩non-real(?x); }',
  );
});

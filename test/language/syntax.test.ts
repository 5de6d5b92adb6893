import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FpomdpGrammar } from '../../src/language/generated/grammar.ts';
import { BUILTINS } from '../../src/language/builtins.ts';
import { FUNCTIONS, KEYWORDS } from '../../src/language/keywords.ts';
import { createLexer } from '../../src/language/syntax/lexer.ts';
import { quoteName, RESERVED_WORDS } from '../../src/support/names.ts';
import { act, check, problemOf, SAMPLES } from './check.ts';

const AS_SAVED = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll('  ', '\t'),
  'non-breaking spaces': (text) => text.replace(/"[^"]*"| /g, (found) => (found === ' ' ? '\u00a0' : found)),
  'no final newline': (text) => text.trimEnd(),
  'decomposed accents': (text) => text.normalize('NFD'),
  'numbers without a leading zero': (text) => text.replace(/\b0\.(?=\d)/g, '.'),
};

const PROBLEMS = SAMPLES.map(({ text }) => problemOf(text));

for (const [how, save] of Object.entries(AS_SAVED)) {
  test(`a file with ${how} reads the same`, () => {
    SAMPLES.forEach(({ text }, at) => assert.deepEqual(problemOf(save(text)), PROBLEMS[at]));
  });
}

test('numbers are read in every usual form, and 1..3 stays a range', () => {
  const rewards = problemOf(act('reward .5 reward 1. reward 1E-3 reward +2e+1 reward sum(i in 1..1: 7)')).model
    .actions[0].rewards;
  assert.deepEqual(
    rewards.flatMap(({ leaves }) => leaves),
    [0.5, 1, 0.001, 20, 7],
  );
});

test('names may be in any script, or quoted', () => {
  const names = ['Größe', '状態', 'स्थिति', '𝑥', 'go-left', 'a "b" \\ c', 'two\nlines', 'if', '0', '}'];
  const { model } = problemOf(
    `model M horizon 1 state S: {${names.map(quoteName)}} ${act(`reward table (S) { ${names.map((name, at) => `${quoteName(name)} => ${at}`)} }`)}`,
  );
  assert.deepEqual(model.states[0].values, names);
  assert.equal(model.actions[0].rewards[0].leaves.length, names.length);
});

test('every keyword but the reserved ones can be a name of any kind', () => {
  for (const word of [...KEYWORDS.keys(), ...FUNCTIONS.keys()].filter((word) => !RESERVED_WORDS.has(word))) {
    const variable = problemOf(`model ${word} horizon 1 state ${word}, Other: bool
      initial { ${word} = true } action ${word} { ${word}' = not ${word} reward if ${word} then 1 else 0 }
      scheme ${word} = {${word}, Other} require loss(${word}) <= 1`);
    assert.equal(variable.model.states[0].name, word);
    const value = problemOf(`model M horizon 1 state S: {${word}, other}
      action Go { S' ~ {${word}: 1} reward if S == ${word} then 1 else 0 } scheme T = tree S { ${word} => leaf }`);
    assert.deepEqual(value.model.actions[0].rewards[0].leaves, [1, 0]);
    assert.equal(
      problemOf(`model M const ${word} = 2 horizon ${word} state S: 1..${word} action Go {}`).model.horizon,
      2,
    );
  }
});

test('every keyword and function has a lesson', () => {
  const words = Object.keys(createLexer(FpomdpGrammar()).definition).filter((name) => /^[a-z]+$/.test(name));
  assert.deepEqual(words.sort(), [...KEYWORDS.keys()].sort());
  assert.deepEqual([...BUILTINS.keys()].filter((name) => !KEYWORDS.has(name)).sort(), [...FUNCTIONS.keys()].sort());
});

test('a syntax error says what was expected, in words', () => {
  check('// A model.\n«state» A: bool', /^syntax: Expected `model`, but found `state`/);
  check(act('reward «}»').slice(0, -2), /Expected an expression, but found `}`/);
  check('action Go { reward if A then 1 «}»', /Expected `else`/);
  check('action Go { reward «1»', /or `}`, but the text ends/);
  check('state S «bool»', /Expected `:`, but found `bool`/);
  check('state S: «)»', /Expected a type/);
  check('state S: {x «y»}', /Expected `,` or `}`/);
  check('«stat» S: bool', /Expected a declaration.* Did you mean state/, { fixed: 'state S' });
  check(act("A' «bernoulli»(0.5)"), /Expected `~` or `=`/);
  check(act('«rewrd» 1'), /Did you mean reward/, { fixed: 'reward 1' });
  check(act('reward case { A => 1 «else» => 2 }'), /Expected `,` or `}`/);
  check(act('reward case { A => 1, «)» }'), /found `\)`/);
  check('action Go {\n  reward 1\n«action» Stop {}', /`}` is missing/);
  check('const N =\n«state» S: bool', /Expected an expression, but found `state`/);
  check('action Go {\n  reward 1 +\n  «reward» 2\n}', /Expected an expression, but found `reward`/);
  check('«/*» never closed', /never closed/);
  check('state «"S: bool»', /not closed/);
  check('state «case»: bool', /put it in double quotes/, { fixed: '"case"' });
  check('state S: {«if», x}', /put it in double quotes/);
  check(act("A' = 0 < Cell «<» 3"), /join them with and/);
});

test('a decimal comma is named', () => {
  const named = /If 0,5 has a decimal comma, write 0.5/;
  check(act('reward «0,5»'), named, { fixed: 'reward 0.5' });
  check('discount «0,5»', named, { fixed: 'discount 0.5' });
  check(act("A' ~ «bernoulli(0,5)»"), named, { fixed: 'bernoulli(0.5)' });
  check(act("Door' ~ {left: «0,5», right: 0.5}"), named, { fixed: 'left: 0.5' });
  check(act('reward case { A => «0,5», else => 1 }'), named);
  check(act('reward table (A) { true => «0,5», else => 1 }'), named);
  check(act("Door' ~ table (A) { else => «[0,5, 0,5]» }"), named);
  check('action Go at 1,2 { reward max(0,5) }');
});

test('signs from papers and from other languages are named', () => {
  check(act('reward «−»1'), /typographic minus/, { fixed: 'reward -1' });
  check(act('reward table (A) { else => «–»1 }'), /typographic minus/, { fixed: '=> -1' });
  for (const prime of '′’ʹʼ') check(act(`A«${prime}» = true`), /typographic prime/, { fixed: "A' = true" });
  check('require loss «≤» 1', /Write `<=`/, { fixed: '<= 1' });
  check('state S«：» bool', /Write `:`/, { fixed: 'S: bool' });
  check(act("A' = A «&&» B"), /Write `and`/, { fixed: 'A and B' });
  check(act("A' = «!»B"), /Write `not`/, { fixed: 'not B' });
  check(act('reward 1«;»'), /no `;`/, { fixed: 'reward 1 }' });
  check('«#» a remark; with signs', /starts with `\/\/`/, { fixed: '// a remark' });
  check(act('reward if Cell «=» 1 then 1 else 0'), /write `==`/, { fixed: 'Cell == 1' });
  check(act('reward case { A «->» 1, else => 0 }'), /written `=>`/, { fixed: 'A => 1' });
  check(act("«Up'[1]» = true"), /prime comes after the index: write Up\[1\]'\.$/, { fixed: "Up[1]' = true" });
  const prime = "def f(i) = Up[i] action Go { reward if «f'(min(1, 2))» then 1 else 0 }";
  check(prime, /prime comes after the arguments: write f\(min\(1, 2\)\)'\.$/, { fixed: "if f(min(1, 2))' then" });
  check("def f(i) = Up[i] action Go { reward f'«(»1", /after the arguments, as in f\(i\)'/);
  check('«\u0000»', /U\+0000/);
});

test('a keyword in the wrong case is named', () => {
  check('«Model» M horizon 1 state A: bool action Go {}', /write model/, { fixed: 'model M' });
  check('«State» S: bool', /write state/, { fixed: 'state S' });
  check(act('«Reward» -1'), /write reward/, { fixed: 'reward -1' });
  check(act('reward «IF» A then 1 else 0'), /write if/, { fixed: 'if A' });
  check(act("A' = A «AND» B"), /write and/, { fixed: 'A and B' });
  check(act('reward «Sum»(i in 1..3: i)'), /write sum/, { fixed: 'sum(' });
  check(act("A' = «True»"), /Did you mean true/, { fixed: '= true' });
  check('state S: «Bool»', /Did you mean bool/, { fixed: 'S: bool' });
  check('state State, Cost «bool»', /found `bool`\. The form is: state/);
});

test('habits from other languages get advice, and any other mistake the form of its construct', () => {
  check('state S: {tiger«-»left}', /hyphen goes in double quotes/);
  check('action go«-»left {}', /hyphen goes in double quotes/);
  check(act('«if» A then reward 1'), /goes on the right/);
  check(act('reward count(i in 1..3«:» Up[i])'), /To count, write sum/);
  check(act('reward 2«(»Cell + 1)'), /needs its `\*`/);
  check(act('reward «1,000»'), /Digits are not grouped/);
  check('scheme S = {A, Up[i]} for i in 1..1 «and» 3..3', /once for each/);
  check('scheme S = {A, Up[1«..»3]}', /one by one/);
  check('«reward» 5', /belongs in an action/);
  check(act("A' ~ bernoulli(0.5\n«reward» 1"), /Expected `\)`, but found `reward`\.$/);
  check('discount«:» 0.9', /The form is: horizon 7, or discount 0.95$/);
  check(act('reward case «Door» { left => 1 }'), /The form is: case \{/);
  check(act('for i in 1 «to» 3 {}'), /The form is: for i in 1..N/);
});

test('an aggregate is told from a function of the same name, also across comments', () => {
  const { rewards } = problemOf(act('reward max /* a */ (i /* b */ in 1..3: max(i, 2))')).model.actions[0];
  assert.deepEqual(rewards[0].leaves, [3]);
});

test('a name that is introduced inside a block is pointed to def', () => {
  const inLoop = (line) => `action Go {\n  for i in 1..3 {\n    ${line}\n  }\n}`;
  for (const line of ['let «p» = i', 'var «p» = i', '«const» p = i', '«def» p = i']) {
    check(inLoop(line), /^syntax: .*outside the block.* def p\(i\) = /);
  }
  check(inLoop('«p» = i'), /^unknown-name: p is not declared.* write def p\(i\) = \.\.\. outside the block/);
  check(act('«chance» = 1'), /write def chance = /);
  check(act('«Sen» = true'), /Did you mean Seen/);
});

test('each declaration and each line of a block gets its own syntax error', () => {
  check(
    `state S «bool»
    action Go {
      let «p» = 1
      for i in 1..3 {
        Up[i]' ~ bernoulli(0.5 «0.1»)
        reward 1
      }
      reward if A then 1 «otherwise» 0
    }
    const N «3»`,
    [/Expected `:`/, /def p/, /found `0.1`/, /Expected `else`/, /Expected `=`/],
  );
});

test('one syntax error causes no others in what follows it', () => {
  const keywordsAsNames =
    'model M\ndef f = case {\n  cost => {\n    state : 0.5,\n    reward : 0.5 },\n  state == 1 => 2 }';
  for (const text of [...SAMPLES.map((sample) => sample.text), keywordsAsNames]) {
    check(text.replace(/^model \w+/m, '$& «)»'), /^syntax/);
  }
});

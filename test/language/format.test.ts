import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../src/language/findings.ts';
import { parse } from '../../src/language/module.ts';
import { format } from '../../src/language/syntax/format.ts';
import { lexemesIn } from '../../src/language/syntax/scanner.ts';
import { seededRandom } from '../../src/support/random.ts';
import { problemOf, SAMPLES } from './check.ts';
import { lsp, open } from './editor.ts';

const formatted = (text) => applyEdits(text, format(parse(text).value));
const lexemes = (text) => [...lexemesIn(text)].map((lexeme) => lexeme.text);

test('the examples are already formatted', () => {
  for (const { text } of SAMPLES) assert.equal(formatted(text), text);
});

test('spacing, indentation and line breaks are put right', () => {
  const messy = `model   M horizon 1. state X [ 1 .. 2 ] ,Y:{ -1,1 }


/* two
     lines */ action Go at 1. .. 2{ X [1] ' ~{ -1 :.5,1:.5 } // half
reward - 1 - ( 2*max ( 1,2 ) )
+ table(Y){-1=>- 1
// last
else=>0}

// end
} action Stop { } scheme S={X[i] ,Y}for i in 1..2,{Y}`;
  const tidy = `model M
horizon 1.
state X[1..2], Y: {-1, 1}

/* two
     lines */ action Go at 1. ..2 {
  X[1]' ~ {-1: .5, 1: .5} // half
  reward -1 - (2 * max(1, 2))
    + table (Y) { -1 => -1
      // last
      else => 0 }

  // end
}
action Stop {}
scheme S = {X[i], Y} for i in 1..2, {Y}
`;
  assert.equal(formatted(messy), tidy);
});

test('whatever the layout, formatting keeps the comments and the model, and a second time changes nothing', () => {
  const gaps = [' ', ' ', ' ', '\t ', '\n', '\n\n\n   ', ' /* a } */ ', ' // b {\n', '\n/** c\n d */\n'];
  const read = SAMPLES.map(({ text }) => ({ text, problem: problemOf(text) }));
  for (const [seed, { text, problem }] of [...read, ...read, ...read].entries()) {
    const random = seededRandom(seed);
    const scattered = lexemes(text).map(
      (word) => word + (word.startsWith('//') ? '\n' : gaps[Math.floor(random() * gaps.length)]),
    );
    const messy = scattered.join('').replaceAll('\n', ['\n', '\r\n', '\r'][seed % 3]);
    const once = formatted(messy);
    assert.deepEqual(lexemes(once), lexemes(messy));
    assert.deepEqual(problemOf(once), problem);
    assert.equal(formatted(once), once);
  }
});

test('the editor chooses the indentation and the range, and broken text is left alone', async () => {
  const options = { insertSpaces: false, tabSize: 4 };
  const { document, edited } = await open('model  M\naction Go {\nreward  1\n}\n');
  const range = { start: { line: 2, character: 0 }, end: { line: 2, character: 9 } };
  assert.equal(
    edited(await lsp.Formatter.formatDocumentRange(document, { options, range })),
    'model  M\naction Go {\n\treward 1\n}\n',
  );
  for (const broken of ['model  M action {', 'model  M def f = table (A) { ) )\n) }']) {
    assert.deepEqual(await lsp.Formatter.formatDocument((await open(broken)).document, { options }), []);
  }
});

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { RULES } from '../../src/language/findings.ts';
import { FUNCTIONS, KEYWORDS } from '../../src/language/keywords.ts';
import { readFpomdp } from '../../src/language/read.ts';
import { LIMITS } from '../../src/support/limits.ts';

const page = readFileSync(new URL('../../docs/language.md', import.meta.url), 'utf8');
const section = (title) => page.split(/^## /m).find((text) => text.startsWith(title));

test('each example of the reference has just the findings that its comments state', () => {
  const examples = [...page.matchAll(/```fpomdp\n([^]*?)```/g)].map(([, text]) => text);
  assert.ok(examples.length >= 6);
  for (const text of examples) {
    const found = readFpomdp(text).findings.map(({ code, message }) => `// ${code}: ${message}`);
    assert.deepEqual(found, text.match(/\/\/ .*/g) ?? [], text);
  }
});

test('the reference has every keyword, function and rule', () => {
  const code = page
    .replace(/```/g, '`')
    .match(/`[^`]+`/g)
    .join(' ');
  for (const word of [...KEYWORDS.keys(), ...FUNCTIONS.keys()]) assert.match(code, new RegExp(`\\b${word}\\b`));
  const rows = [...section('Findings').matchAll(/^\| (`[^|]*)\|/gm)].map(([, cell]) => cell);
  const rules = rows.flatMap((cell) =>
    cell.match(/[a-z-]+/g).map((rule) => [rule, cell.includes('◦') ? 'warning' : 'error']),
  );
  assert.deepEqual(Object.fromEntries(rules), RULES);
  assert.ok(section('Findings').includes(`at most ${LIMITS.findingsPerRule} places`));
});

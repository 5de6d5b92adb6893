import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { compile } from '../../src/language/compile.ts';
import { applyEdits } from '../../src/language/findings.ts';
import { parse } from '../../src/language/module.ts';
import { readFpomdp } from '../../src/language/read.ts';

/** Every model that the project ships or tests with. */
export const SAMPLES = ['../../examples/', '../reference/random/', 'samples/'].flatMap((folder) => {
  const url = new URL(folder, import.meta.url);
  const names = readdirSync(url).filter((name) => name.endsWith('.fpomdp'));
  return names.map((name) => ({ name, text: readFileSync(new URL(name, url), 'utf8') }));
});

export function sample(name) {
  return SAMPLES.find((found) => found.name === `${name}.fpomdp`).text;
}

const PRELUDE = `model M
horizon 2
state A, B: bool
state Door: {left, right}
state Cell: 0..3
state Up[1..3]: bool
observation Seen: bool
`;

/** A fixture that does not start with `model` or a comment gets some variables, and an action if it has none. */
export function modelAround(fixture) {
  if (/^\s*(«?model|\/[*/])/i.test(fixture)) return fixture;
  return `${PRELUDE}${/action/i.test(fixture) ? '' : 'action Wait {}\n'}${fixture}`;
}

export const act = (lines) => `action Go { ${lines} }`;

export function problemOf(fixture, overrides?) {
  const { problem, findings } = readFpomdp(modelAround(fixture), overrides);
  assert.ok(problem, findings.map(({ message }) => message).join('\n'));
  return problem;
}

/**
 * Asserts that the findings are exactly at the places marked «like this», and that each one, as `code: message`,
 * matches its pattern. With `fixed`, the first finding's quick fix must give a valid model that contains that text.
 */
export function check(fixture, expected: RegExp | RegExp[] = [], { overrides = {}, fixed = '' } = {}) {
  const marked = modelAround(fixture);
  const text = marked.replace(/[«»]/g, '');
  const { issues } = compile(parse(text), overrides);
  // Most fixtures leave the prelude's variables unused.
  const found = issues.filter(({ code }) => code !== 'unused-variable' || marked === fixture);
  const marks = found.map(({ span }) => ({ span, text: `«${text.slice(span.start, span.end)}»` }));
  const messages = found.map(({ code, message }) => `${code}: ${message}`);
  assert.equal(applyEdits(text, marks), marked, `${applyEdits(text, marks)}\n${messages.join('\n')}`);
  const patterns = [expected].flat();
  assert.equal(messages.length, patterns.length, messages.join('\n'));
  patterns.forEach((pattern, at) => assert.match(messages[at], pattern));
  if (fixed === '') return;
  const mended = applyEdits(text, found[0].fix.edits);
  assert.ok(mended.includes(fixed), mended);
  problemOf(mended);
}

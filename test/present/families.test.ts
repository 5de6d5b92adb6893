import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseScheme } from '../../src/language/read.ts';
import { marginalsBriefly, schemeText } from '../../src/present/schemes.ts';
import { spellName } from '../../src/support/names.ts';
import { problemIn } from '../support/analysed.ts';

function briefly(marginals, limit = undefined) {
  const names = [...new Set(marginals.flat())];
  const indices = marginals.map((marginal) => marginal.map((name) => names.indexOf(name)));
  return marginalsBriefly({ states: names.map((name) => ({ name })) }, indices, limit);
}

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

test('a family of marginals is said once, and is still written out where it goes into a model', () => {
  const problem = problemIn('examples/fleet.fpomdp');
  const { approximation } = problem.schemes[1];
  assert.equal(marginalsBriefly(problem.model, approximation.marginals), '{BadBatch, Cracked[i]} for i in 1..20');
  const written = schemeText(problem.model, approximation.marginals, spellName);
  assert.deepEqual(parseScheme(written, problem).approximation, approximation);
});

test("chains, stars, gaps, RDDL's objects and the members within one marginal", () => {
  const cases = [
    [range(1, 9).map((i) => [`Up[${i}]`, `Up[${i + 1}]`]), '{Up[i], Up[i + 1]} for i in 1..9'],
    [[['A', 'B'], ...range(2, 5).map((i) => ['Up[1]', `Up[${i}]`])], '{A, B}, {Up[1], Up[i]} for i in 2..5'],
    [[1, 2, 3, 5, 6].map((i) => ['A', `Up[${i}]`]), '{A, Up[i]} for i in 1..3 and 5..6'],
    [range(2, 10).map((i) => ['running(c1)', `running(c${i})`]), '{running(c1), running(i)} for i in c2..c10'],
    [range(1, 3).map((i) => [`burning(x1,y${i})`, `fuel(x1,y${i})`]), '{burning(x1,i), fuel(x1,i)} for i in y1..y3'],
    [[['Worn', ...range(1, 12).map((i) => `Bad[${i}]`)]], '{Worn, Bad[1..12]}'],
    [range(1, 3).map((i) => ['At[i]', `Up[${i}]`]), '{At[i], Up[j]} for j in 1..3'],
    [range(1, 3).map((i) => ['FM', `F${i}`]), '{FM, F1} {FM, F2} {FM, F3}'],
    [['c01', 'c02', 'c03'].map((c) => ['A', `up(${c})`]), '{A, up(c01)} {A, up(c02)} {A, up(c03)}'],
  ];
  for (const [marginals, text] of cases) assert.equal(briefly(marginals), text);
});

test('what a collapsed text says is exactly the marginals', () => {
  const expanded = (text) =>
    [...text.matchAll(/(\{.*?\})(?: for i in ([^{]*))?/g)].flatMap(([, pattern, ranges]) => {
      if (ranges === undefined) return pattern;
      const values = [...ranges.matchAll(/(\d+)(?:\.\.(\d+))?/g)].flatMap(([, from, to]) =>
        range(+from, +(to ?? from)),
      );
      return values.map((i) =>
        pattern.replaceAll(/i(?: ([+-] \d+))?/g, (_, by = '0') => i + Number(by.replace(' ', ''))),
      );
    });
  const name = fc
    .tuple(fc.constantFrom('A', 'B'), fc.integer({ min: 1, max: 5 }))
    .map(([family, i]) => `${family}[${i}]`);
  const schemes = fc.uniqueArray(fc.uniqueArray(name, { minLength: 2, maxLength: 2 }), {
    selector: String,
    maxLength: 11,
    size: 'max',
  });
  let collapsed = 0;
  const check = (marginals) => {
    const text = briefly(marginals, Infinity);
    collapsed += Number(text.includes(' for '));
    assert.deepEqual(expanded(text).sort(), marginals.map((marginal) => `{${marginal.join(', ')}}`).sort());
  };
  fc.assert(
    fc.property(
      schemes.filter(({ length }) => length > 0),
      check,
    ),
    { seed: 1, numRuns: 500 },
  );
  assert.ok(collapsed > 20);
});

test('a long list is cut by its length too, and what is left out is counted', () => {
  const text = briefly(range(1, 60).map((i) => range(1, 3).map((j) => `robot-is-at-a-far-place-${i}-${j}`)));
  assert.match(text, / and 58 more$/);
  assert.ok(text.length < 220);
});

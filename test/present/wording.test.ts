import assert from 'node:assert/strict';
import { test } from 'node:test';
import { beliefText } from '../../src/present/conditions.ts';
import { totalsText } from '../../src/present/judgement.ts';
import { boundText, lowerBoundText, bracketText } from '../../src/present/numbers.ts';
import { valueText } from '../../src/present/solution.ts';
import { formulaOf } from '../../src/present/formula.ts';
import { vectorRows, vectorText, vectorTitle } from '../../src/present/vectors.ts';
import { countText } from '../../src/support/words.ts';
import { analysed, problemFrom, problemIn } from '../support/analysed.ts';

const { model } = problemIn('examples/factory.fpomdp');

test('a bound is rounded outwards, but not for noise', () => {
  assert.deepEqual(
    [1.2345612, 8.9 + 1e-12, 0].map((value) => boundText(value)),
    ['1.23457', '8.9', '0'],
  );
  assert.deepEqual(
    [1.2345678, -1.2345612].map((value) => lowerBoundText(value)),
    ['1.23456', '-1.23457'],
  );
});

test('large counts stay short', () => {
  assert.deepEqual([9216, 2 ** 41, 3 ** 30, Infinity].map(countText), ['9,216', '2^41', '2.1e14', 'more than 10^308']);
});

test('totals that are not guaranteed are called estimates', () => {
  const totals = { u: 6, e: 2, eRegion: null, residualTerm: 0, merged: false };
  assert.equal(totalsText({ ...totals, guaranteed: true }), 'U = 6, E = 2');
  assert.equal(totalsText({ ...totals, guaranteed: false }), 'U ≈ 6, E ≈ 2 (estimates)');
});

test('a cost model shows its cost, and a bracket on it is turned round', () => {
  const solution = { value: -7, upper: -5, method: 'point', complete: false, valueFunction: { origin: 'point' } };
  assert.equal(valueText({ ...model, objective: 'cost' }, solution), 'Optimal cost between 5 and 7');
  assert.equal(
    valueText(model, { ...solution, value: 63.7753, upper: 78.4587 }),
    'Optimal value between 63.77 and 78.46',
  );
  assert.equal(
    valueText(model, { ...solution, value: 63.7753, upper: 63.78 }),
    'Optimal value between 63.7753 and 63.78',
  );
});

test("a belief is said in the model's names", () => {
  const belief = {
    variables: [1, 3, 4],
    states: [
      [0, 0, 0],
      [0, 1, 1],
    ],
    probabilities: [0.3, 0.7],
  };
  assert.equal(
    beliefText(model, belief),
    'not F1 for certain; F3 and F4 with probability 0.7, not F3 and not F4 with 0.3; 2 other variables with every value equally likely',
  );
});

test('a vector is a formula or a tree, and a long one shows what stands out', () => {
  const textOf = (declaration, reward, maxLength = 120) => {
    const problem = problemFrom(`model M horizon 1 state ${declaration} action Go { reward ${reward} }`);
    const [set] = analysed(problem, { depth: 'solve' }).solution.valueFunction.stages[0].sets;
    return formulaOf(problem.model, set, set.vectors[0].values, maxLength);
  };
  assert.equal(textOf('A, B: bool', '(if A then 2 else 0) - (if B then 1 else 0)'), '2·A - B');
  assert.equal(textOf('A, B: bool', 'if not A and not B then 5 else 1'), '5 - 4·A - 4·B + 4·A·B');
  assert.equal(textOf('X: 0..99', 'if X == 70 then 3 else if X == 80 then -1 else 0'), 'X: 70 → 3, 80 → -1, else → 0');
  assert.equal(textOf('X: 0..99', 'X * X', 52), 'X: 98 → 9604, 99 → 9801, 98 others from 0 to 9409');
});

test('a bracket is rounded outwards, and is one number where both ends read alike', () => {
  assert.equal(bracketText(-345.26904, -345.26899), '-345.269');
  assert.equal(bracketText(-345.2696, -345.2682), 'between -345.27 and -345.268');
  assert.equal(bracketText(-345.2714, -345.2696), 'between -345.272 and -345.269');
  assert.equal(bracketText(0, 1.000004), 'between 0 and 1.00001');
});

test('a model of costs has vectors of costs, and a constant one says that it is', () => {
  const problem = problemFrom(
    'model M horizon 1 state A: bool action Go { cost if A then 5 else 1 } action Stay { cost 3 }',
  );
  const solved = { model: problem.model, valueFunction: analysed(problem, { depth: 'solve' }).solution.valueFunction };
  const texts = vectorRows(solved.valueFunction, null).map((row) => vectorText(solved, row, 90));
  assert.deepEqual([vectorTitle(solved), ...texts.sort()], ['Cost', '1 + 4·A', '3 in every state']);
});

// A policy file in place of solving.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parsePolicy } from '../../src/agent/policy-file/parse.ts';
import { serializePolicy } from '../../src/agent/policy-file/serialize.ts';
import { policyOf } from '../../src/analysis/policy.ts';
import { verdictSentences } from '../../src/present/verdict.ts';
import { checkSolution } from '../../src/solve/exact/check-solution.ts';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { deadlineIn } from '../../src/support/deadline.ts';
import { analysed, engine, problemFrom, problemIn } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { example } from '../support/files.ts';

const text = example('factory');
const factory = problemFrom(text.replace('require loss <= 0', 'require loss(Closest) <= 9'));
const stored = ({ model }, analysis) => parsePolicy(serializePolicy(policyOf(model, analysis)), model).valueFunction;
const tiger = (horizon) => problemIn('examples/tiger.fpomdp', { horizon, discount: 0.75 });

for (const [name, problem] of Object.entries({ factory, coins: problemIn('examples/coins.fpomdp') })) {
  test(`the stored solution of the ${name} gives all that a fresh one gives`, () => {
    const fresh = analysed(problem);
    const given = analysed(problem, { valueFunction: stored(problem, fresh) });
    assert.ok(given.declared[0].totals.e > 0);
    for (const field of ['status', 'notes', 'found', 'declared', 'requirements'])
      assert.deepEqual(given[field], fresh[field]);
  });
}

test('a stored point-based policy is measured, and keeps its first action and its stated value', () => {
  const problem = tiger(null);
  const fresh = analysed(problem, { method: 'point', depth: 'solve' });
  const given = analysed(problem, { valueFunction: stored(problem, fresh), depth: 'solve' });
  const [low, high] = given.givenEarnings.valueInterval;
  assert.ok(low < fresh.solution.value && fresh.solution.value < high && high - low < 1, `${low} to ${high}`);
  assertClose(given.solution.value, fresh.solution.value);
  const [[worth, action], [, freshAction]] = [given, fresh].map((one) => verdictSentences(problem.model, one));
  assert.match(worth, /^Measured value .* of the given policy, .* states 1\.933/);
  assert.deepEqual([action, given.notes], [freshAction, []]);
});

const LIES = {
  'a raised value': [/states more than its plan earns/, (vectors) => (vectors[0].values[0] += 1e-4)],
  'a lowered value': [/not the exact solution/, (vectors) => (vectors[0].values[0] -= 1e-2)],
  'a wrong action': [/states more/, (vectors) => (vectors[0].action = (vectors[0].action + 1) % 3)],
  'a vector in the place of another': [/not the exact solution/, (vectors) => (vectors[0] = vectors.at(-1))],
};

for (const horizon of [4, null]) {
  const problem = tiger(horizon);
  const { valueFunction: solved } = solveExact(problem.model, { residual: 1e-6 }, engine);

  test(`a file that is not the exact solution gives only estimates, with horizon ${horizon}`, () => {
    assert.equal(analysed(problem, { valueFunction: structuredClone(solved) }).found.totals.guaranteed, true);
    for (const [lie, [flaw, tell]] of Object.entries(LIES)) {
      const valueFunction = structuredClone(solved);
      tell(valueFunction.stages.at(-1).sets[0].vectors);
      const { notes, found, solution } = analysed(problem, { valueFunction, depth: 'schemes' });
      assert.match(notes[0], flaw, lie);
      assert.deepEqual([solution.method, found.totals.guaranteed], ['imported', false]);
    }
  });
}

test('a coarse solution is exact up to its residual term, and no further', () => {
  const { model } = tiger(null);
  const { valueFunction } = solveExact(model, { residual: 0.1 }, engine);
  assert.deepEqual(checkSolution(model, valueFunction, {}, engine), { flaw: null, isPartial: false });
  const boastful = { ...valueFunction, convergence: { ...valueFunction.convergence, residualTerm: 1e-4 } };
  assert.notEqual(checkSolution(model, boastful, {}, engine).flaw, null);
  assert.equal(checkSolution(model, boastful, {}, { ...engine, deadline: deadlineIn(0) }).isPartial, true);
});

test('a file over other blocks than the model gives is replaced by a fresh solution', () => {
  const problem = tiger(2);
  const { valueFunction } = solveExact(problem.model, {}, engine);
  const swapped = structuredClone(valueFunction);
  for (const {
    sets: [set],
  } of swapped.stages) {
    set.partition = { ...set.partition, leaves: set.partition.leaves.toReversed() };
    for (const { values } of set.vectors) values.reverse();
  }
  const { notes, solution } = analysed(problem, { valueFunction: swapped, depth: 'solve' });
  assert.match(notes[0], /solved again/);
  assert.deepEqual(solution.valueFunction, valueFunction);
});

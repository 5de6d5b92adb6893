import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { policyWithStageSchemes } from '../../src/agent/one-scheme.ts';
import { measureLoss } from '../../src/evaluate/measure-loss.ts';
import { isPractical } from '../../src/schemes/junction-tree.ts';
import { isWithin } from '../../src/schemes/lattice.ts';
import { storedNumbers } from '../../src/schemes/stored-numbers.ts';
import { adviceFromStart } from '../../src/search/start/advice.ts';
import { deadlineIn } from '../../src/support/deadline.ts';
import { engine, problemFrom, problemIn } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { exampleProblem, solved } from '../support/policies.ts';
import { asTerms } from '../support/term-sets.ts';

function advised({ model }, constraints, options = {}, valueFunction = solved(model)) {
  const subject = { model, valueFunction };
  const limits = { constraints, marginal: 3 };
  const advice = adviceFromStart(subject, { limits, seed: 0, work: 2e8, ...options }, engine);
  assert.ok(isPractical(advice.best) && isWithin(advice.best, model.states.length, limits));
  const lossOf = (schemeAt) => measureLoss(policyWithStageSchemes(subject, schemeAt), {}, engine).loss;
  const names = (scheme) => scheme.map((marginal) => marginal.map((variable) => model.states[variable].name).join(' '));
  return { ...advice, lossOf, names };
}

test('on the reference models the scheme loses least, and costs least, of all that brute force tried', () => {
  const cases = JSON.parse(readFileSync(new URL('../reference/advice.json', import.meta.url), 'utf8'));
  for (const { file, maxConstraints, bestLoss, bestNumbers } of cases) {
    const problem = problemIn(`test/reference/${file}`);
    const { recommended, lossOf } = advised(problem, maxConstraints);
    assertClose(
      lossOf(() => recommended),
      bestLoss,
      1e-6,
    );
    assert.equal(storedNumbers(problem.model, recommended), bestNumbers, file);
  }
});

test('with one pair to spend, the factory loses nothing only by changing it between stages', () => {
  const { best, varied, lossOf } = advised(exampleProblem('factory'), 6, { varying: { byVector: null } });
  assert.deepEqual(best, []);
  assertClose([lossOf(() => best), lossOf((stage) => varied[stage])], [1, 0]);
});

test('a requirement buys a cheaper recommendation, and leaves the best alone', () => {
  const [tight, loose] = [0.5, 1].map((allowed) => advised(exampleProblem('factory'), Infinity, { allowed }));
  assert.deepEqual([tight.recommended.length, loose.recommended.length, loose.best.length], [2, 0, 2]);
  assert.ok(tight.isAllowed && loose.isAllowed);
});

/** The factory, with many parts whose stronger correlations no decision needs, though each has one of its own. */
const crowded = problemFrom(`model Crowded horizon 4
  state Worn, A, B: bool  state Part[1..12]: bool
  initial { A = false  B = false  for i in 1..12 { Part[i] ~ bernoulli(if Worn then 0.8 else 0.1) } }
  action Sell[i in 1..12] at 4 { reward if Part[i] then 0 else 1 }
  action StampA at 3 { A' ~ bernoulli(if Worn then 0.1 else 0.05) }
  action StampB at 2 { B' ~ bernoulli(if Worn then 0.1 else 0.05) }
  action Process at 1 { reward case { A and B => -2000, A or B => 8, else => 16 } }
  action Reject at 1 { reward 3.3 }`);

test('two pairs that buy nothing apart are found together, where the schemes are too many to try', () => {
  const { best, names, lossOf } = advised(crowded, 17);
  assert.deepEqual(names(best), ['Worn A', 'A B']);
  assertClose([lossOf(() => []), lossOf(() => best)], [1, 0]);
});

test('on sums of terms the same advice comes from replay and a race', () => {
  const problem = exampleProblem('factory');
  const { best, basis, lossOf } = advised(
    problem,
    7,
    {},
    { ...asTerms(problem.model, solved(problem.model)), scheme: undefined },
  );
  assert.deepEqual([best.length, basis, lossOf(() => best)], [2, 'runs', 0]);
});

test('a trained scheme that no run has told from keeping nothing is marked as uncertain', () => {
  const { model } = problemFrom(`model Bet horizon 1  state A, B, C: bool
    initial { B = A  C = B }
    action Pass { reward 0.1 }  action Same { reward if A == B and B == C then 2 else -1 }`);
  const valueFunction = { ...asTerms(model, solved(model)), scheme: [[0, 1]] };
  const adviceWithin = (deadline) => {
    const options = { limits: { constraints: 4, marginal: 2 }, seed: 0, work: 2e7 };
    return adviceFromStart({ model, valueFunction }, options, { ...engine, deadline });
  };
  const [hurried, whole] = [deadlineIn(0), engine.deadline].map(adviceWithin);
  assert.deepEqual([hurried.best, hurried.isUncertain], [[[0, 1]], true]);
  assert.deepEqual([whole.best, whole.isUncertain], [[[0, 1]], false]);
});

test('without time, the network still gives its exact scheme, and nothing else is passed off as advice', () => {
  const { model } = exampleProblem('factory');
  const subject = { model, valueFunction: solved(model) };
  const basisAt = (constraints) =>
    adviceFromStart(
      subject,
      { limits: { constraints, marginal: 3 }, seed: 0, work: 2e8 },
      { ...engine, deadline: deadlineIn(0) },
    ).basis;
  assert.deepEqual([basisAt(9), basisAt(7)], ['structure', 'none']);
});

test('factored vectors keep the scheme that they were trained under, unless runs speak against it', () => {
  const bestFor = (problem) => advised(problem, 4, {}, asTerms(problem.model, solved(problem.model))).best;
  const bet = (stake) =>
    problemFrom(`model Bet horizon 1  state A, B, C: bool
      initial { B = A }
      action Pass { reward 0.1 }  action Same { reward if A == B then ${stake} else -${stake} }`);
  assert.deepEqual([bestFor(bet(1)), bestFor(bet(0.05))], [[[0, 1]], []]);
});

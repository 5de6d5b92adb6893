// Requirements, estimates, and runs that a limit ends.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { analyze } from '../../src/analysis/analyze.ts';
import { keeps } from '../../src/schemes/marginals.ts';
import { deadlineIn } from '../../src/support/deadline.ts';
import { analysed, engine, problemFrom, problemIn } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { countClockReadings } from '../support/counted-clock.ts';
import { example } from '../support/files.ts';

const factory = example('factory');
const verdictOf = (requirement, options = {}) =>
  analysed(problemFrom(factory.replace('require loss <= 0', requirement)), options).requirements[0];

test('a requirement is met by the tightest bound, and violated only by a belief that shows it', () => {
  assert.equal(verdictOf('require loss(Closest) <= 1.25').verdict, 'met');
  assert.equal(verdictOf('require loss(Closest) <= 2', { depth: 'schemes' }).verdict, 'unproven');
  const byWorst = verdictOf('require loss(Closest) <= 1.1');
  assert.equal(byWorst.verdict, 'violated');
  assert.ok(byWorst.witness.loss > 1.1 && byWorst.witness.belief !== null);
  assert.equal(verdictOf('require loss(Closest) <= 0.5').witness.belief, null);
});

test('an unmet requirement names the smallest budget that meets it', () => {
  const { verdict, neededBudget } = verdictOf('require loss <= 0', { budget: { constraints: 5 } });
  assert.equal(verdict, 'violated');
  assert.deepEqual(neededBudget, { constraints: 6, marginal: 3 });
});

test('on point-based vectors totals are estimates, and meet no requirement', () => {
  const { solution, found, requirements, notes } = analysed(problemFrom(factory), { method: 'point' });
  assert.doesNotMatch(notes.join(), /Left out/);
  assertClose(solution.value, 12.1, 1e-3);
  assert.equal(found.totals.guaranteed, false);
  assert.notEqual(requirements[0].verdict, 'met');
  assert.equal(requirements[0].bound, null);
  // Even where a stage has too few vectors to show which correlation a later one needs.
  assertClose(found.loss.loss, 0);
});

test('the bound E is missed in a note only where it was asked for', () => {
  const { notes } = analysed(problemIn('examples/coins.fpomdp', { horizon: 2 }), { method: 'point', bound: 'e' });
  assert.deepEqual(notes, ['Left out the tighter bound E: the model was not solved exactly.']);
});

test('on point-based vectors, every scheme keeps what the visited beliefs need', () => {
  const { found } = analysed(problemIn('examples/reserve.fpomdp'), {
    method: 'point',
    bound: 'u',
    budget: { constraints: 16 },
  });
  assert.ok(found.vectors.flat(2).every(({ approximation }) => keeps(approximation.marginals, [0, 1, 2])));
  assertClose(found.loss.loss, 0);
});

test('a model with too little structure names the stage that grew, and keeps those before it', () => {
  const problem = problemIn('examples/network.fpomdp', { constants: { N: 30 } });
  const { status, solution, notes, found } = analysed(problem, { method: 'exact', memoryMegabytes: 128 });
  assert.equal(status, 'tooLarge');
  assert.equal(solution.value, null);
  assert.equal(solution.valueFunction.stages.length, 1);
  assert.match(notes[0], /^The stage with 2 to go is too large .* 30 variables .* Try a shorter horizon/);
  assert.equal(found.totals.guaranteed, false);
});

test('point-based solving takes over from an exact run that would not finish, and says so', (t) => {
  countClockReadings(t, 500);
  const problem = problemIn('examples/network.fpomdp', { constants: { N: 8 }, horizon: 12 });
  const { solution, notes } = analyze(problem, { depth: 'solve' }, { ...engine, deadline: deadlineIn(2) });
  assert.equal(solution.method, 'point');
  assert.ok(solution.value <= solution.upper);
  assert.match(notes.join(), /Point-based solving took over/);
});

test('factored solving takes over where the states cannot be listed, and says so', (t) => {
  countClockReadings(t, 500);
  const problem = problemIn('examples/network.fpomdp', { constants: { N: 30 }, horizon: null });
  const { solution, notes } = analyze(problem, { depth: 'solve' }, { ...engine, deadline: deadlineIn(4) });
  assert.equal(solution.method, 'factored');
  assert.ok(solution.valueInterval[0] < solution.value && solution.value < solution.valueInterval[1]);
  assert.match(notes.join(), /factored solving took over/);
});

test('with no time at all there is no result, and no failure', () => {
  const { status, solution } = analyze(problemFrom(factory), {}, { ...engine, deadline: deadlineIn(0) });
  assert.deepEqual([status, solution], ['outOfBudget', null]);
});

for (const horizon of [2, null]) {
  test(`a huge penalty does not drown the ordinary rewards, with horizon ${horizon}`, () => {
    const withPenalty = (penalty) =>
      problemFrom(
        `model Coins discount 0.5 state A, B: bool initial { B = A }
         action Bet { reward case { A and B => 1, A => -${penalty}, B => -1, else => 1 } }
         action Pass { reward 0.01 }`,
        { horizon },
      );
    const { solution, found } = analysed(withPenalty('1e9'), { scheme: '{}' });
    assertClose(solution.value, horizon === null ? 2 : 1.5, 0.01);
    assertClose(found.loss.loss, horizon === null ? 1.98 : 1.485);
    assert.ok(found.totals.eRegion >= found.loss.loss);
    const { solution: finer, notes } = analysed(withPenalty('1e14'), { depth: 'solve' });
    assertClose(finer.value, solution.value);
    assert.deepEqual(notes, []);
  });
}

test('with discount 0 only the first decision counts, and every figure is a number', () => {
  const { solution, found } = analysed(problemIn('examples/coins.fpomdp', { discount: 0 }), { scheme: '{}' });
  assertClose([solution.value, found.totals.u, found.totals.residualTerm, found.loss.loss], [1, 1.01, 0, 0.99]);
});

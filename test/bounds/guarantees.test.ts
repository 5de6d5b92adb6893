// Models on which a tolerance, a residual or a missing proof could make a false claim.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { analyze } from '../../src/analysis/analyze.ts';
import { tightestTotal } from '../../src/analysis/result.ts';
import { judgeApproximation } from '../../src/bounds/judge.ts';
import { cannotSwitch } from '../../src/bounds/u-bound.ts';
import { readCassandra } from '../../src/formats/cassandra/read.ts';
import { valueText } from '../../src/present/solution.ts';
import { modelSummary, schemeSummary } from '../../src/present/summaries.ts';
import { costPoints } from '../../src/report/views/trade-offs.ts';
import { deadlineIn } from '../../src/support/deadline.ts';
import { analysed, engine, problemFrom, problemIn } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { subjectOf } from '../support/subject.ts';

const textOf = (name) => readFileSync(new URL(`samples/${name}`, import.meta.url), 'utf8');
const sample = (name, constants = {}) => problemFrom(textOf(`${name}.fpomdp`), { constants });
const valueOf = (problem, options = {}) =>
  valueText(problem.model, analysed(problem, { depth: 'solve', ...options }).solution);

function assertViolated(problem, value, loss) {
  const { solution, declared, requirements } = analysed(problem, { bound: 'u' });
  assert.equal(valueText(problem.model, solution), `Optimal value ${value}`);
  assertClose(declared[0].loss.loss, loss);
  assert.ok(declared[0].totals.guaranteed && !declared[0].lossless && tightestTotal(declared[0].totals) >= loss);
  assert.equal(requirements[0].verdict, 'violated');
}

test('a penalty on a state that is never reached hides no loss', () => {
  for (const P of [1e9, 1e15]) assertViolated(sample('penalty-e-bound', { P }), 20, 20);
  assertViolated(sample('penalty-slack'), 1, 1);
});

test('a note says where rounding beside a penalty enters the bounds', () => {
  const notesAt = (P) => analysed(sample('penalty-e-bound', { P }), { depth: 'solve' }).notes;
  assert.deepEqual(notesAt(1e3), []);
  assert.match(notesAt(1e12).join(), /^Beside a reward of size 1e12, rounding can hide a loss/);
});

test('a penalty on an action that is never taken hides no loss', () => {
  for (const P of [1, 1e11, 1e15]) assertViolated(sample('penalty-lossless', { P }), 0.05, 0.049);
});

test('beside a penalty a scheme is lossless where doubles can tell, or by construction, and otherwise unproven', () => {
  const verdicts = (P) => {
    const text = textOf('penalty-e-bound.fpomdp').replace(/scheme[^]*/, '');
    const schemes = 'scheme Pair = {A, B} scheme All = {A, B, Broken} require loss(Pair) <= 0 require loss(All) <= 0';
    return analysed(problemFrom(text + schemes, { constants: { P } }), { depth: 'schemes' }).requirements.map(
      ({ verdict }) => verdict,
    );
  };
  assert.deepEqual(verdicts(1e9), ['met', 'met']);
  assert.deepEqual(verdicts(1e15), ['unproven', 'met']);
});

test('a penalty changes no digit of an infinite horizon', () => {
  for (const penalty of ['1e9', '1e11', '1e15']) {
    const { problem } = readCassandra(textOf('penalty-value.pomdp').replace('1000000000', penalty));
    assert.equal(valueOf(problem), 'Optimal value 20');
  }
});

test('a chance too small for any tolerance still counts where it leads to a penalty', () => {
  const problem = problemFrom(`model Rare horizon 2 state Worn, Broken: bool
    initial { Worn = true  Broken = false }
    action Run { Broken' ~ bernoulli(if Worn then 1e-15 else 0)  reward if Broken then -1e15 else 2 }`);
  assert.equal(valueOf(problem), 'Optimal value 3');
});

test('the default residual makes every digit right, and a coarse one shows its error and proves nothing', () => {
  const problem = sample('residual');
  const fine = analysed(problem, { depth: 'schemes' });
  assert.equal(valueText(problem.model, fine.solution), 'Optimal value 19.3714');
  assert.deepEqual([fine.found.lossless, fine.requirements[0].verdict], [true, 'met']);

  const { solution, found, requirements } = analysed(problem, { residual: 1, depth: 'schemes' });
  const [, value, error] = /^Optimal value (\S+) ± (\S+)$/.exec(valueText(problem.model, solution));
  assert.ok(Math.abs(value - 19.3714) <= error);
  assert.deepEqual([found.lossless, requirements[0].verdict], [false, 'unproven']);
});

test('on point-based vectors only a scheme that keeps all that can matter is lossless', () => {
  const losslessOf = (scheme) =>
    analysed(sample('point-lossless'), { method: 'point', depth: 'schemes', scheme }).found.lossless;
  assert.deepEqual([undefined, '{}', '{X0, X1, X2, X3, X4}'].map(losslessOf), [false, false, true]);
});

test('a scheme that keeps everything is lossless with no time and no LP', () => {
  const { model, schemes } = sample('robot');
  const subject = subjectOf(model);
  const before = engine.lp.counts.solved;
  assert.ok(
    cannotSwitch(judgeApproximation(subject, schemes[0].approximation, { ...engine, deadline: deadlineIn(0) })),
  );
  assert.equal(engine.lp.counts.solved, before);
});

test('vectors with near twins can still switch', () => {
  const { declared } = analysed(
    problemFrom(`model Twins horizon 1 state A, B: bool
      initial { A ~ uniform  B = A }
      action Same[c in bool] { reward (if A == B then 1 else 0) + (if A == c then 1.6e-9 else 0) }
      action Differ[c in bool] { reward (if A == B then 0 else 1.5) + (if A == c then 1.6e-9 else 0) }
      scheme Apart = {}`),
  );
  assertClose(declared[0].loss.loss, 1);
});

test('a bound above 0 says "may lose" until a loss is found', () => {
  const problem = sample('penalty-lossless');
  const summary = (depth) => schemeSummary(problem.model, analysed(problem, { depth, bound: 'u' }).declared[0]);
  assert.match(summary('schemes'), /^Apart may lose/);
  assert.match(summary('losses'), /^Apart is lossy/);
});

test('a model that is not solved gets no verdict and no plot', () => {
  const problem = problemIn('examples/network.fpomdp', { constants: { N: 30 } });
  const schemes = [{ name: 'Apart', approximation: { kind: 'projection', marginals: [] } }];
  const analysis = analysed({ ...problem, schemes, requirements: [] }, { method: 'exact', memoryMegabytes: 128 });
  assert.equal(modelSummary(problem.model, analysis), 'Not solved; too large.');
  assert.equal(
    schemeSummary(problem.model, analysis.declared[0]),
    'Apart has no verdict, since the model is not solved.',
  );
  assert.deepEqual(costPoints(problem, analysis), []);
});

test('a bound below an enumerated loss is withdrawn, and reported as a defect', () => {
  // An engine whose LPs for E-region all come out too low.
  const lp = Object.create(engine.lp, { maximizeMargin: { value: () => ({ lower: 0, upper: 0.01, belief: null }) } });
  const text = textOf('penalty-lossless.fpomdp').replace('<= 0.001', '<= 0.02');
  const { declared, requirements, notes } = analyze(problemFrom(text), { bound: 'u' }, { ...engine, lp });
  assert.deepEqual([declared[0].totals.guaranteed, declared[0].totals.eRegion], [false, null]);
  assert.deepEqual([requirements[0].verdict, requirements[0].bound], ['violated', null]);
  assert.match(notes.join(), /A defect in fpomdp: the bound that it worked out for Apart/);
});

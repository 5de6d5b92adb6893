import assert from 'node:assert/strict';
import { test } from 'node:test';
import { unanalysed } from '../../src/bounds/for-each-set.ts';
import { judgeApproximation } from '../../src/bounds/judge.ts';
import { mapLeaves } from '../../src/model/table.ts';
import { approximationText } from '../../src/present/schemes.ts';
import { isPractical } from '../../src/schemes/junction-tree.ts';
import { childScheme, constraintCount, parentScheme } from '../../src/schemes/lattice.ts';
import { projectionOf, schemeKey } from '../../src/schemes/marginals.ts';
import { searchSchemes } from '../../src/search/worst-case/search.ts';
import { analysed, engine, problemFrom, problemIn } from '../support/analysed.ts';
import { childConstraints } from '../support/lattice.ts';
import { randomModel } from '../support/random-model.ts';
import { subjectOf } from '../support/subject.ts';

const factory = problemIn('examples/factory.fpomdp');
const parity = problemFrom(`model Parity horizon 1
  state A, B, C, D: bool
  action Bet { reward if (A == B) == C then 1 else -1 }
  action Pass { reward if D then 0.1 else 0 }`);

function schemesByStage({ model }, { vectors }) {
  return vectors.map((sets) =>
    [...new Set(sets.flat().map(({ approximation }) => approximationText(model, approximation)))].join(' or '),
  );
}

function search(subject, constraints, marginal, guide = 'bound') {
  return searchSchemes(subject, { limits: { constraints, marginal }, guide }, engine).flat(2);
}

test('three variables have 9 schemes, 8 of them practical', () => {
  const schemes = new Map([['', []]]);
  for (const scheme of schemes.values()) {
    for (const constraint of childConstraints(scheme, [0, 1, 2], 3)) {
      const child = childScheme(scheme, constraint);
      assert.equal(constraintCount(child, 3), constraintCount(scheme, 3) + 1);
      schemes.set(schemeKey(child), child);
    }
  }
  assert.deepEqual([schemes.size, [...schemes.values()].filter(isPractical).length], [9, 8]);
});

for (const options of [{}, { bound: 'e' }, { guide: 'vs-sum' }, { guide: 'vs-max' }, { switchTest: 'vs' }]) {
  test(`the factory keeps its weak correlations, with ${JSON.stringify(options)}`, () => {
    const { found } = analysed(factory, { ...options, depth: 'schemes' });
    assert.deepEqual(schemesByStage(factory, found), [
      '{F3, F4}',
      '{F3, F4}',
      '{F3, F4}',
      '{FM, F3}',
      '{}',
      '{}',
      '{}',
    ]);
    assert.equal(found.totals.u, 0);
  });
}

test('a parity is reached across a plateau and through a scheme that is not practical', () => {
  const { found } = analysed(parity, { budget: { constraints: 8 } });
  assert.deepEqual(schemesByStage(parity, found), ['{A, B, C}']);
  assert.equal(found.lossless, true);
});

test('constraints that bought nothing are dropped when the budget ends on the plateau', () => {
  for (const budget of [{ constraints: 7 }, { marginal: 2 }]) {
    assert.deepEqual(schemesByStage(parity, analysed(parity, { budget }).found), ['{}']);
  }
});

test('results are practical, within the budget, truly bounded, and never worse with a larger budget', () => {
  let gains = 0;
  for (let seed = 0; seed < 24; seed++) {
    const subject = subjectOf(randomModel(seed, { variables: 4, horizon: 2, actions: 2 }));
    const guide = ['bound', 'bound', 'vs-sum', 'vs-max'][seed % 4];
    const budgets = [
      [4, 3],
      [5, 3],
      [6, 3],
      [7, 3],
      [8, 3],
      [10, 3],
      [Infinity, 3],
      ...(guide === 'bound' ? [[Infinity, 4]] : []),
    ];
    let earlier;
    for (const [constraints, marginal] of budgets) {
      const found = search(subject, constraints, marginal, guide);
      found.forEach(({ approximation, bound, switchSet }, at) => {
        const { marginals } = approximation;
        assert.ok(isPractical(marginals) && constraintCount(marginals, 4) <= constraints, `seed ${seed}`);
        assert.ok(marginals.every(({ length }) => length <= marginal));
        assert.ok(bound <= (earlier?.[at].bound ?? Infinity) + 1e-7, `seed ${seed}, ${constraints} constraints`);
        if (bound < earlier?.[at].bound) gains++;
        if (at === found.length - 1) {
          assert.deepEqual(switchSet, judgeApproximation(subject, approximation, engine).flat(2)[at].switchSet);
        }
      });
      earlier = found;
    }
  }
  assert.ok(gains > 20);
});

test('every pair that the search keeps shrinks a switch set', () => {
  for (let seed = 50; seed < 65; seed++) {
    const subject = subjectOf(randomModel(seed, { variables: 4, horizon: 2, actions: 2 }));
    search(subject, Infinity, 2).forEach(({ approximation: { marginals }, switchSet }, at) => {
      for (const marginal of marginals) {
        const without = judgeApproximation(subject, projectionOf(parentScheme(marginals, marginal)), engine).flat(2)[
          at
        ];
        assert.ok(without.switchSet.length > switchSet.length, `seed ${seed}`);
      }
    });
  }
});

test('scaling all rewards by 1e6 or 1e-6 changes no scheme', () => {
  const scaled = (model, factor) => ({
    ...model,
    actions: model.actions.map((action) => ({
      ...action,
      rewards: action.rewards.map((term) => mapLeaves(term, (r) => r * factor)),
    })),
  });
  const models = [factory.model, problemIn('examples/network.fpomdp', { horizon: 3 }).model];
  for (let seed = 0; seed < 20; seed++) models.push(randomModel(seed, { variables: 3 }));
  for (const model of models) {
    const [plain, large, small] = [1, 1e6, 1e-6].map((factor) =>
      search(subjectOf(scaled(model, factor)), model.states.length + 2, 3).map(({ approximation, switchSet }) => [
        approximation,
        switchSet,
      ]),
    );
    assert.deepEqual(large, plain, model.name);
    assert.deepEqual(small, plain, model.name);
  }
});

test('minimising E guards against the switch that leads to the worst plan, and minimising U against the dearest', () => {
  // Arming costs less than gambling, but opens a parity bet that no pair of variables can track.
  const problem = problemFrom(`model Detour horizon 2
    state A, B, C, D, P, Q, R, Armed: bool
    action Rest at 2 { Armed' = false }
    action Gamble at 2 { Armed' = false  reward if A == B then 1 else -5 }
    action Arm at 2 { Armed' = true  reward if C == D then 1 else -3 }
    action Bet at 1 { reward if not Armed then -1 else if (P == Q) == R then 100 else -100 }
    action Pass at 1 {}
    budget constraints 9`);
  const restingScheme = (bound) => {
    const { found, solution } = analysed(problem, { bound, depth: 'schemes' });
    const rest = solution.valueFunction.stages[1].sets[0].vectors.findIndex(({ action }) => action === 0);
    return approximationText(problem.model, found.vectors[1][0][rest].approximation);
  };
  assert.deepEqual([restingScheme('u'), restingScheme('e')], ['{A, B}', '{C, D}']);
});

test('a search goes on with a set whose first vector already keeps everything', () => {
  const subject = subjectOf(problemIn('examples/coins.fpomdp', { horizon: 1 }).model);
  const options = { limits: { constraints: 3, marginal: 2 }, guide: 'bound' };
  const whole = searchSchemes(subject, options, engine);
  const [[untouched]] = unanalysed(subject.valueFunction, () => projectionOf([]));
  const checkpoint = { bases: [], known: [[untouched.with(0, whole[0][0][0])]], finished: new Map() };
  assert.deepEqual(whole[0][0][0].approximation, projectionOf([[0, 1]]));
  assert.deepEqual(searchSchemes(subject, { ...options, checkpoint }, engine), whole);
});

test('both searches on an infinite horizon keep the coins together', () => {
  const coins = problemIn('examples/coins.fpomdp');
  for (const bound of ['u', 'e']) assert.deepEqual(schemesByStage(coins, analysed(coins, { bound }).found), ['{A, B}']);
});

test('the best density tree splits on what the decision reads, within its leaves', () => {
  const problem = problemIn('examples/factory.fpomdp', { horizon: 1 });
  const { tree } = analysed(problem, { budget: { leaves: 6 } });
  assert.match(
    approximationText(problem.model, tree.approximation),
    /^tree F(3|4) \{ false => F(3|4), true => F(3|4) \}$/,
  );
  assert.equal(tree.lossless, true);
  assert.equal(analysed(problem, { budget: { leaves: 2 } }).tree.lossless, false);
});

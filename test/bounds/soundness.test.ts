// No agent may lose more than a figure that is called a bound.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { alternatives, futureAlternatives } from '../../src/bounds/alternatives/alt-sets.ts';
import { worstAnywhere, worstInRegion } from '../../src/bounds/alternatives/worst-plan.ts';
import { eBounds, surfaceBuilder } from '../../src/bounds/e-bound.ts';
import { judgeApproximation } from '../../src/bounds/judge.ts';
import { uBound } from '../../src/bounds/u-bound.ts';
import { mapVectors, vectorCount } from '../../src/model/value-function.ts';
import { measureLoss } from '../../src/evaluate/measure-loss.ts';
import { searchSchemes } from '../../src/search/worst-case/search.ts';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { deadlineIn } from '../../src/support/deadline.ts';
import { OutOfTimeError } from '../../src/support/errors.ts';
import { seededRandom } from '../../src/support/random.ts';
import { engine } from '../support/analysed.ts';
import { listStates } from '../support/belief-tree.ts';
import { randomModel } from '../support/random-model.ts';
import { randomLinearMap, randomProjection, randomTree } from '../support/random-scheme.ts';
import { subjectOf } from '../support/subject.ts';

const SLACK = 1e-7;

/** The model's own, and some on few states, half of them with round probabilities so that vectors tie. */
function initialBeliefs(model, random) {
  const sparse = (round) => {
    const states = listStates(model).filter((_, at, all) => random() < 0.35 || at === all.length - 1);
    const weights = states.map(() => (round ? 1 : random() ** 2 + 1e-3));
    const total = weights.reduce((sum, weight) => sum + weight);
    return { variables: [...model.states.keys()], states, probabilities: weights.map((weight) => weight / total) };
  };
  return [undefined, sparse(true), sparse(true), sparse(false), sparse(false)];
}

/** E and E-region as they come, before `eBounds` caps each by the one above it. */
function uncappedBounds(subject, vectors, members) {
  const { stages } = subject.valueFunction;
  const builder = surfaceBuilder(subject, members, engine);
  const surfaces = stages.reduce(
    (later, stage, at) =>
      alternatives(futureAlternatives(stage, subject.dynamics[at], later, builder), vectors[at], builder),
    [],
  );
  return {
    e: worstAnywhere(stages.at(-1), surfaces),
    eRegion: worstInRegion(subject.model, stages.at(-1), surfaces, builder, engine),
  };
}

const schemes = {
  projections: (subject, random) => judgeApproximation(subject, randomProjection(subject.model, random), engine),
  'density trees': (subject, random) => judgeApproximation(subject, randomTree(subject.model, random), engine),
  'linear maps': (subject, random) => judgeApproximation(subject, randomLinearMap(subject.model, random), engine),
  'the vector-space test': (subject, random) =>
    judgeApproximation({ ...subject, switchTest: 'vs' }, randomProjection(subject.model, random), engine),
  'a random scheme for each vector': (subject, random) => {
    const judged = [randomProjection, randomProjection, randomTree].map((draw) =>
      judgeApproximation(subject, draw(subject.model, random), engine),
    );
    return mapVectors(subject.valueFunction, (_, stage, set, at) => judged[Math.floor(3 * random())][stage][set][at]);
  },
  "the search's schemes": (subject) =>
    searchSchemes(
      subject,
      { limits: { constraints: subject.model.states.length + 1, marginal: 3 }, guide: 'bound' },
      engine,
    ),
};

for (const [index, [name, judge]] of Object.entries(schemes).entries()) {
  test(`loss ≤ E-region ≤ E ≤ U for ${name}`, () => {
    let lossy = 0;
    for (let seed = 1000 * index; seed < 1000 * index + 60; seed++) {
      const random = seededRandom(seed, 1);
      const shape = {
        variables: 3,
        deterministic: seed % 3 === 0,
        tied: seed % 4 === 0,
        visible: seed % 5 === 0 ? 1 : 0,
      };
      const subject = subjectOf(randomModel(seed, shape));
      const { model, valueFunction } = subject;
      const plans = judge(subject, random);
      const u = uBound(model, plans);
      // An agent that is free to leave its switch sets, so that one that is too small shows.
      const free = plans.map((sets) => sets.map((vectors) => vectors.map((plan) => ({ ...plan, switchSet: null }))));
      const losses = initialBeliefs(model, random).map((initial) =>
        measureLoss({ model, valueFunction, plans: free }, { initial }, engine),
      );
      assert.ok(losses.every(({ exact }) => exact));
      const loss = Math.max(...losses.map((measured) => measured.loss));
      if (loss > 1e-3) lossy++;
      const merged = uncappedBounds(subject, plans, 1 + (seed % 3));
      for (const { e, eRegion } of [eBounds(subject, subject.dynamics, plans, engine), merged]) {
        assert.ok(
          loss <= eRegion + SLACK && eRegion <= e + SLACK && e <= u + SLACK,
          `seed ${seed}: ${[loss, eRegion, e, u]}`,
        );
      }
    }
    assert.ok(lossy >= 3, `only ${lossy} models lost anything, so the bounds were hardly tried`);
  });
}

test('loss ≤ E* ≤ U* on infinite horizons, even far from convergence', () => {
  const onStage = (stage) => {
    if (vectorCount(stage) > 15) throw new OutOfTimeError();
  };
  let lossy = 0;
  for (let seed = 0; seed < 40; seed++) {
    const shape = { horizon: null, discount: 0.4, variables: 2, values: 2, actions: 2, observations: seed % 2 };
    const model = randomModel(seed, shape);
    const { valueFunction, dynamics } = solveExact(model, { residual: seed % 4 < 2 ? 0.5 : 0.02, onStage }, engine);
    const subject = { model, valueFunction, dynamics, switchTest: 'lp', visits: null };
    const plans = judgeApproximation(subject, { kind: 'projection', marginals: [] }, engine);
    const { eRegion, e } = eBounds(subject, subject.dynamics, plans, engine);
    const [low] = measureLoss({ model, valueFunction, plans }, { runs: 200 }, engine).interval;
    if (low > 1e-3) lossy++;
    assert.ok(low <= eRegion + valueFunction.convergence.residualTerm + SLACK, `seed ${seed}`);
    assert.ok(eRegion <= e && e <= uBound(model, plans));
  }
  assert.ok(lossy >= 2);
});

test('with no time at all, every pair is taken to switch', () => {
  const subject = subjectOf(randomModel(5, { variables: 3, horizon: 2 }));
  const root = { kind: 'projection', marginals: [] };
  const rushed = judgeApproximation(subject, root, { ...engine, deadline: deadlineIn(0) });
  assert.ok(rushed[1][0].every(({ switchSet, loose }) => switchSet === null && loose));
  assert.ok(uBound(subject.model, rushed) >= uBound(subject.model, judgeApproximation(subject, root, engine)));
});

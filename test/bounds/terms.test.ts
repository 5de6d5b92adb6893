import assert from 'node:assert/strict';
import { test } from 'node:test';
import { droppedScopes, judgeTerms } from '../../src/bounds/terms/judge-terms.ts';
import { Maximiser } from '../../src/bounds/terms/largest-component.ts';
import { valueInState } from '../../src/model/value-function.ts';
import { projectionOf } from '../../src/schemes/marginals.ts';
import { deadlineIn, NO_DEADLINE } from '../../src/support/deadline.ts';
import { seededRandom } from '../../src/support/random.ts';
import { bruteForce, sum } from '../support/brute-force.ts';
import { assertClose } from '../support/close.ts';
import { exampleProblem, solved } from '../support/policies.ts';
import { randomModel } from '../support/random-model.ts';
import { randomProjection } from '../support/random-scheme.ts';
import { asTerms, randomTerms, statesOf } from '../support/term-sets.ts';

const judged = (model, valueFunction, approximation, deadline = NO_DEADLINE) =>
  judgeTerms({ model, valueFunction, visits: null }, () => approximation, deadline);

test('the largest component is exact for narrow sums, and never too low for wide ones', () => {
  let above = 0;
  for (let seed = 0; seed < 16; seed++) {
    const isNarrow = seed % 4 > 0;
    const model = randomModel(seed, isNarrow ? { variables: 5, values: 3 } : { variables: 11 });
    const [set] = randomTerms(model, seededRandom(seed), { terms: isNarrow ? 12 : 150, vectors: 1 }).stages[0].sets;
    const [{ values }] = set.vectors;
    const largest = Math.max(...statesOf(model).map((state) => valueInState(set, values, state)));
    const found = new Maximiser(model, set.terms).largest(values);
    if (isNarrow) assertClose(found, largest, 1e-9);
    assert.ok(largest <= found + 1e-9 && found <= sum([...values].map(Math.abs)));
    if (found > largest + 1e-9) above++;
  }
  assert.ok(above > 0);
});

test('every real switch is in the switch set and loses at most B, with or without time', () => {
  let switches = 0;
  for (let seed = 0; seed < 30; seed++) {
    const random = seededRandom(seed);
    const model = randomModel(seed, { variables: 4, values: 2, visible: seed % 2 });
    const valueFunction = randomTerms(model, random, { terms: 10, filled: 0.4 });
    const [set] = valueFunction.stages[0].sets;
    const approximation = seed % 3 === 0 ? projectionOf([]) : randomProjection(model, random);
    const [[bounds]] = judged(model, valueFunction, approximation);
    const [[hasty]] = judged(model, valueFunction, approximation, deadlineIn(0));
    const brute = bruteForce(model);
    const [{ belief: start }] = brute.starts();
    const table = set.vectors.map(({ values }) =>
      start.mass.map((_, at) => valueInState(set, values, brute.assignment(start.visible, at))),
    );
    const scoresAt = ({ mass }) => table.map((row) => sum(row.map((value, state) => value * mass[state])));
    for (let trial = 0; trial < 25; trial++) {
      const weights = start.mass.map(() => random() ** 12);
      const belief = { ...start, mass: weights.map((weight) => weight / sum(weights)) };
      const [real, held] = [scoresAt(belief), scoresAt(brute.approximate(belief, approximation))];
      const [intended, executed] = [real, held].map((scores) => scores.indexOf(Math.max(...scores)));
      const loss = real[intended] - real[executed];
      if (loss < 1e-9) continue;
      switches++;
      assert.ok(bounds[intended].switchSet.includes(executed), `seed ${seed}`);
      assert.ok(
        loss <= bounds[intended].bound + 1e-9 && bounds[intended].bound <= hasty[intended].bound + 1e-9,
        `seed ${seed}`,
      );
    }
  }
  assert.ok(switches >= 15, `${switches}`);
});

test('the coins as terms switch only without their correlation, which is named', () => {
  const { model } = exampleProblem('coins');
  const valueFunction = asTerms(model, solved(model));
  const apart = judged(model, valueFunction, projectionOf([]));
  assertClose(Math.max(...apart.flat(2).map(({ bound }) => bound)), 2.02, 1e-6);
  assert.deepEqual(droppedScopes({ model, valueFunction }, apart), [[[0, 1]]]);
  const together = judged(model, valueFunction, projectionOf([[0, 1]]));
  assert.ok(together.flat(2).every(({ switchSet, bound }) => switchSet.length === 1 && bound === 0));
  assert.deepEqual(droppedScopes({ model, valueFunction }, together), [[]]);
  assert.throws(() => judged(model, valueFunction, { kind: 'tree', root: null }), /no density tree/);
});

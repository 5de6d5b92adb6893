import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readPolicy } from '../../src/formats/policies/policy.ts';
import { writeModel } from '../../src/formats/write.ts';
import { readFpomdp } from '../../src/language/read.ts';
import { lookUp } from '../../src/model/table.ts';
import { assignmentOf, beliefTreeValue, listStates } from '../support/belief-tree.ts';
import { assertClose } from '../support/close.ts';
import { randomModel, withConditions } from '../support/random-model.ts';
import { converted, modelOf, problemOf, valueOf } from './helpers.ts';

const fromText = (text) => modelOf(readFpomdp(`model M discount 0.9 ${text}`));
const car = fromText(`visible state Fuel: 0..1 state Worn: bool
  action Drive when Fuel > 0 { Fuel' = 0 reward if Worn then 1 else 5 } action Fill when Fuel == 0 { Fuel' = 1 cost 1 }`);

for (const format of ['pomdp', 'pomdpx']) {
  test(`random models with conditions keep their value as .${format}`, async () => {
    let changed = 0;
    for (let seed = 0; seed < 30; seed++) {
      const free = randomModel(seed, { visible: 1 + (seed % 2), horizon: 2, staged: seed % 3 === 0 });
      const model = withConditions(free, seed);
      const value = beliefTreeValue(model);
      changed += Number(value < beliefTreeValue(free) - 1e-6);
      assertClose(valueOf(await converted(model, format)), value, 1e-9, `seed ${seed}`);
    }
    assert.ok(changed >= 20, `${changed}`);
    assert.match(writeModel(problemOf(car), format).notes[0], /condition of Drive or Fill fails, taking it costs 121/);
  });
}

test('.fpomdp keeps each condition, in plain words where it can', async () => {
  const truths = (model) =>
    model.actions.map(({ when }) => listStates(model).map((state) => !when || lookUp(when, assignmentOf(state))));
  for (let seed = 0; seed < 30; seed++) {
    const model = withConditions(randomModel(seed, { variables: 4, values: 3, visible: seed % 5 }), seed);
    assert.deepEqual(truths(await converted(model, 'fpomdp')), truths(model), `seed ${seed}`);
  }
  for (const condition of ['N != 0', 'N == 2 and Open', 'not N in {0, 1} or not Open', 'false']) {
    const model = fromText(
      `visible state N: 0..4 visible state Open: bool action Go when ${condition} {} action Wait {}`,
    );
    assert.ok(writeModel(problemOf(model), 'fpomdp').text.includes(`action Go when ${condition} {}`), condition);
  }
});

test('an imported policy never takes a forbidden action', () => {
  const read = (path, text) => readPolicy({ path, text }, car, () => null);
  const actionsOf = ({ valueFunction }) =>
    valueFunction.stages[0].sets.map(({ vectors }) => vectors.map(({ action }) => car.actions[action].name));
  assert.deepEqual(actionsOf(read('a.alpha', '0\n9 9 8 7\n\n1\n1 2 9 9\n')), [['Fill'], ['Drive']]);
  assert.throws(() => read('a.alpha', '0\n9 9 8 7\n'), /no vector for the visible value .*0 whose action is allowed/);
  const vectors = [0, 1].map((seen) => `<Vector action="0" obsValue="${seen}">1 2</Vector>`).join('');
  const gappy = read(
    'a.policy',
    `<Policy><AlphaVector vectorLength="2" numObsValue="2">${vectors}</AlphaVector></Policy>`,
  );
  assert.deepEqual(actionsOf(gappy), [['Fill'], ['Drive']]);
  assert.match(gappy.notes.join(), /For 1 visible value, the policy has only actions that "when" forbids/);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lossShares, lossSources } from '../../src/evaluate/loss-sources.ts';
import { measureLoss } from '../../src/evaluate/measure-loss.ts';
import { NO_CORRELATION } from '../../src/monitor/projected.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { engine } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { exampleProblem, policyOf, policyWith, solved } from '../support/policies.ts';
import { randomModel } from '../support/random-model.ts';
import { asTerms } from '../support/term-sets.ts';

const total = (figures) => figures.flat(2).reduce((sum, figure) => sum + figure, 0);

function traced(policy, changes = {}) {
  const loss = { ...measureLoss(policy, {}, engine), ...changes };
  return { loss, sources: lossSources(policy, loss, 0, NO_DEADLINE) };
}

test("the factory's closest scheme processes two parts that it should reject", () => {
  const factory = exampleProblem('factory');
  const { loss, sources } = traced(policyOf(factory, 'Closest'));
  const { history, probability, stagesToGo, best, taken, misjudged } = sources.mistake;
  const nameOf = (action) => factory.model.actions[action].name;
  assert.deepEqual([nameOf(best), nameOf(taken), stagesToGo, history.length], ['RejectP34', 'ProcessP34', 1, 7]);
  assertClose([probability, sources.mistake.loss], [1, 1]);
  assert.deepEqual(
    misjudged.conditions.map(({ variable, value }) => `${factory.model.states[variable].name} ${value}`).sort(),
    ['F3 1', 'F4 1'],
  );
  assertClose([misjudged.believed, misjudged.actual], [0.075 ** 2, (0.1 ** 2 + 0.05 ** 2) / 2]);
  assertClose(
    lossShares(sources, loss).map((stage) => total([stage])),
    [1, 0, 0, 0, 0, 0, 0],
  );
});

test('before any scaling, the regrets of the vectors sum to the enumerated loss, and a stage has one visit', () => {
  let lossy = 0;
  for (let seed = 0; seed < 60; seed++) {
    const model = randomModel(seed, { variables: 3, horizon: 3, visible: seed % 4 === 0 ? 1 : 0 });
    const { loss, sources } = traced(policyWith(model, solved(model), () => NO_CORRELATION));
    assertClose(total(sources.regrets), loss.loss, 1e-8);
    assertClose(
      sources.visits.map((stage) => total([stage])),
      [1, 1, 1],
    );
    assert.equal(sources.mistake !== null, loss.loss > 0, `seed ${seed}`);
    lossy += Number(loss.loss > 0);
  }
  assert.ok(lossy >= 8, `${lossy} models lose`);
});

test('on an infinite horizon visits are discounted, whether histories are listed or sampled', () => {
  const policy = policyOf(exampleProblem('coins'), '{}');
  for (const [exact, tolerance] of [
    [true, 1e-6],
    [false, 0.05],
  ]) {
    const { loss, sources } = traced(policy, { exact });
    assertClose([total(sources.visits), total(sources.regrets)], [2, 1.98], tolerance);
    assertClose(total(lossShares(sources, loss)), loss.loss);
  }
});

test('sums of terms are traced against their reference monitor', () => {
  const { model } = exampleProblem('factory');
  const { loss, sources } = traced(policyWith(model, asTerms(model, solved(model)), () => NO_CORRELATION));
  assertClose([total(lossShares(sources, loss)), sources.mistake.loss], [1, 1]);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { factoryTable } from '../../scripts/factory-table.ts';
import { distances } from '../../src/evaluate/distances.ts';
import { monitoringCost } from '../../src/evaluate/monitoring-cost.ts';
import { findSwitchExample } from '../../src/evaluate/switch-example.ts';
import { visitCounts } from '../../src/evaluate/visits.ts';
import { closestScheme } from '../../src/search/distance/closest-scheme.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { engine, problemFrom } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { exampleProblem, policyOf, solved } from '../support/policies.ts';

const factory = exampleProblem('factory');
const closest = ({ model }, measure, constraints, marginal = 3) =>
  closestScheme(model, solved(model), measure, { constraints, marginal }, NO_DEADLINE);

test("the factory's table is reproduced", () => {
  const computed = factoryTable(engine, 2000).map((row) => row.computed);
  assert.deepEqual(computed.slice(0, 5), [
    '12.1',
    '{F3, F4} with 1 to 3 stages to go; {FM, F3} with 4 to go; nothing with 5 to 7 to go; U = 0, E = 0',
    'L1 0.7704, L2 0.3092, KL 0.4325, loss 1.0',
    'L1 0.9451, L2 0.3442, KL 0.5599, loss 0.0',
    'loss 1.0',
  ]);
  const [normalised, uniform, dirichlet] = computed
    .slice(5)
    .map((text) => /in ([\d.]+) %.* ([\d.]+)$/.exec(text).slice(1).map(Number));
  // Three standard errors of 2,000 draws.
  assertClose(
    [normalised[0], uniform[0], dirichlet[0]].map((share) => share / 100),
    [0.508, 0.078, 0.33],
    0.034,
  );
  assertClose(normalised[1], 0.695, 0.035);
});

test('distances between beliefs prefer the strong correlations with the machine, which no decision needs', () => {
  for (const measure of ['kl', 'l1', 'l2']) {
    assert.deepEqual(closest(factory, measure, 5), []);
    assert.deepEqual(closest(factory, measure, 6), [[0, 1]]);
    assert.deepEqual(closest(factory, measure, 7), [
      [0, 1],
      [0, 2],
    ]);
  }
});

test('the closest scheme stays practical and within its budget', () => {
  const problem = problemFrom(`
    model Vote horizon 1
    state A, B, C: bool
    initial { B ~ bernoulli(if A then 0.9 else 0.2) C ~ bernoulli(if A and B then 0.9 else 0.1) }
    action Wait {}`);
  assert.equal(closest(problem, 'kl', 6).length, 2);
  assert.equal(closest(problem, 'kl', 7, 2).length, 2);
  assert.deepEqual(closest(problem, 'kl', 7), [[0, 1, 2]]);
});

test('with too many states to list, KL rests on samples and the other distances are not given', () => {
  const line = exampleProblem('line');
  const [[first, second]] = closest(line, 'kl', 42);
  assert.ok(first === 0 && second > 0, 'the worn tool is tied to a part');
  assert.equal(closest(line, 'l1', 42), null);
  assert.equal(distances(policyOf(line, '{}'), {}, NO_DEADLINE), null);
});

test('two matching coins are one bit from independence', () => {
  const { kl, l1, l2 } = distances(policyOf(exampleProblem('coins'), '{}'), {}, NO_DEADLINE);
  assertClose([kl, l1, l2], [Math.LN2, 1, 0.5], 1e-12);
});

test('the cost counts stored numbers and the largest clique', () => {
  assert.deepEqual(monitoringCost(policyOf(factory, '{}')), { numbers: 10, cliqueVariables: 2, cliqueSize: 4 });
  assert.deepEqual(monitoringCost(policyOf(factory, 'Directed')), { numbers: 12, cliqueVariables: 3, cliqueSize: 8 });
  assert.equal(monitoringCost(policyOf(factory, 'tree F3 { true => F4 }')).numbers, 3);
  assert.deepEqual(monitoringCost(policyOf(exampleProblem('countdown'), '{}')), {
    numbers: 80,
    cliqueVariables: 3,
    cliqueSize: 8,
  });
});

test('visits add up to the discounted number of steps, and fall on the vectors that are used', () => {
  const { model } = exampleProblem('tiger', { horizon: 3 });
  const valueFunction = solved(model);
  const counts = visitCounts(model, valueFunction, {}, NO_DEADLINE);
  assertClose(
    counts.map(([set]) => set.reduce((sum, count) => sum + count)),
    [0.95 ** 2, 0.95, 1],
    1e-9,
  );
  const opened = counts[0][0].filter((_, vector) => valueFunction.stages[0].sets[0].vectors[vector].action > 0);
  assertClose(opened, [0.336, 0.336], 0.08);
});

test('the switch example is a simple belief at which the action really changes', () => {
  const policy = policyOf(factory, 'Closest');
  const { stage, belief, intended, executed, loss } = findSwitchExample(policy, [], {}, NO_DEADLINE);
  const actionOf = (vector) =>
    factory.model.actions[policy.valueFunction.stages[stage].sets[0].vectors[vector].action].name;
  assert.deepEqual(
    { ...belief, states: belief.states.toSorted() },
    {
      variables: [3, 4],
      states: [
        [0, 1],
        [1, 0],
      ],
      probabilities: [0.5, 0.5],
    },
  );
  assert.deepEqual([stage, actionOf(intended), actionOf(executed)], [0, 'ProcessP34', 'RejectP34']);
  assertClose(loss, 8 - 3.3);
  assert.equal(findSwitchExample(policyOf(factory, 'Directed'), [{ stage, set: 0, belief }], {}, NO_DEADLINE), null);
});

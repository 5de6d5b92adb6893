import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createAgent } from '../../src/agent/agent.ts';
import { choose } from '../../src/agent/choice.ts';
import { firstDecision } from '../../src/agent/decision.ts';
import { startBelief } from '../../src/agent/monitor.ts';
import { contenders } from '../../src/agent/vector-tree.ts';
import { emptyAssignment } from '../../src/model/model.ts';
import { constantTable } from '../../src/model/table.ts';
import { ImpossibleObservationError } from '../../src/monitor/percept.ts';
import { seededRandom } from '../../src/support/random.ts';
import { problemFrom } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { exampleProblem, policyOf } from '../support/policies.ts';

const tiger = policyOf(exampleProblem('tiger', { horizon: 6 }), '{}');
const setOf = (rows) => ({ vectors: rows.map((row) => ({ values: Float64Array.from(row) })) });

for (const kind of ['projected', 'exact', 'particles']) {
  test(`with the ${kind} monitor the tiger's agent listens twice and opens the other door`, () => {
    const agent = createAgent(tiger, { monitor: { kind } });
    for (let heard = 0; heard < 2; heard++) {
      assert.equal(agent.act(), 'Listen');
      agent.observe({ Growl: 'left' });
    }
    assertClose(agent.belief('Door').left, 0.85 ** 2 / (0.85 ** 2 + 0.15 ** 2), kind === 'particles' ? 0.01 : 1e-12);
    assert.equal(agent.stagesToGo, 4);
    assert.equal(agent.act(), 'OpenRight');
    assert.equal(agent.act(), 'Listen', 'opening a door shows nothing, so there is nothing to observe');
  });
}

test('the factory agent ends with its horizon, and its scheme decides its last action', () => {
  const lastAction = (scheme) => {
    const agent = createAgent(policyOf(exampleProblem('factory'), scheme));
    const actions = [];
    while (!agent.done) actions.push(agent.act());
    assert.equal(actions.length, 7);
    assert.equal(agent.stagesToGo, 0);
    assert.throws(() => agent.act(), /all 7 actions/);
    return actions.at(-1);
  };
  assert.equal(lastAction('Directed'), 'RejectP34');
  assert.equal(lastAction('Closest'), 'ProcessP34');
});

test('misuse is named, and leaves the agent as it was', () => {
  const agent = createAgent(tiger);
  assert.throws(() => agent.observe({ Growl: 'left' }), /Call act\(\) before observe\(\)/);
  agent.act();
  assert.throws(() => agent.act(), /Call observe\(\) with what followed Listen/);
  assert.throws(() => agent.observe(), /needs a value for Growl/);
  assert.throws(() => agent.observe('left'), /takes an object/);
  assert.throws(() => agent.observe({ Door: 'left' }), /cannot see "Door" now. It can see Growl/);
  assert.throws(() => agent.observe({ Growl: 'Left' }), /Growl has no value "Left". Its values are left and right/);
  assert.throws(() => agent.belief('Tiger'), /no state variable "Tiger". It has Door/);
  agent.observe({ Growl: 'right' });
  assertClose(agent.belief('Door').right, 0.85);
  assert.throws(() => createAgent(tiger, { monitor: { kind: 'guess' } }), /kind must be/);
  assert.throws(() => createAgent(tiger, { monitor: { kind: 'particles', count: 0 } }), /whole numbers from 1/);
  assert.throws(() => createAgent(tiger, { monitor: { kind: 'particles', confidence: 95 } }), /between 0 and 1/);
});

test('the agent sees the visible variables before its first action', () => {
  const problem = problemFrom(`
    model Rooms horizon 2
    visible state Room: 0..2
    state Lit: bool
    initial { Room ~ {0: 0.5, 1: 0.5} Lit ~ bernoulli(if Room == 0 then 0.9 else 0.1) }
    action Read { reward if Lit then 1 else -1 }
    action Rest {}`);
  const policy = policyOf(problem, '{}');
  for (const [Room, action] of [
    [0, 'Read'],
    [1, 'Rest'],
  ]) {
    const agent = createAgent(policy);
    assert.throws(() => agent.act(), /call observe\(\) with Room/);
    assert.throws(() => agent.observe({ Room: 2 }), {
      name: 'ImpossibleObservationError',
      message: /Room = 2 has probability 0 at the start/,
    });
    agent.observe({ Room });
    assert.equal(agent.act(), action);
    assert.throws(() => agent.observe({ Room: 1 - Room }), ImpossibleObservationError);
    agent.observe({ Room });
    assert.deepEqual(agent.belief('Room'), { 0: 1 - Room, 1: Room, 2: 0 });
  }
});

test('a tie goes to the intended vector, then to its switch set, at any scale', () => {
  for (const scale of [1e-6, 1, 1e6]) {
    const set = setOf(
      [
        [1, 0],
        [0, 1],
        [0.5 - 1e-12, 0.5],
        [0.4, 0.4],
      ].map((row) => row.map((value) => scale * value)),
    );
    const model = { ...tiger.model, actions: [{ ...tiger.model.actions[0], rewards: [constantTable(scale)] }] };
    const executed = (intended, switchSet, confined = false) =>
      choose(model, set, Float64Array.of(0.5, 0.5), { intended, switchSet, confined });
    assert.deepEqual([executed(2, null), executed(3, [1, 3]), executed(3, [3]), executed(3, [3], true)], [2, 1, 0, 3]);
  }
});

test('passing over groups of vectors misses none of the best', () => {
  const random = seededRandom(1);
  const rows = Array.from({ length: 300 }, () => Array.from({ length: 5 }, () => Math.floor(4 * random())));
  const set = setOf(rows);
  for (let trial = 0; trial < 200; trial++) {
    const belief = Float64Array.from(rows[0], () => Math.floor(3 * random()));
    const scores = rows.map((row) => row.reduce((sum, value, block) => sum + value * belief[block], 0));
    assert.deepEqual(
      contenders(set, belief, 1e-9).vectors,
      [...scores.keys()].filter((at) => scores[at] === Math.max(...scores)),
    );
  }
});

test('value-directed sampling stops early where the choice is clear, and goes on where it is close', () => {
  const particlesFor = (chance) => {
    const policy = policyOf(
      problemFrom(`model Bet horizon 1 state Win: bool initial { Win ~ bernoulli(${chance}) }
        action Bet { reward if Win then 1 else -1 } action Pass {}`),
      '{}',
    );
    const monitor = { kind: 'particles', count: 100, confidence: 0.99, maxCount: 100_000 };
    const decision = firstDecision(
      policy,
      startBelief(policy.model, monitor, { visible: emptyAssignment(policy.model) }),
    );
    assert.equal(decision.action, 0);
    return decision.belief.cloud.weights.length;
  };
  assert.ok(particlesFor(0.99) <= 200);
  assert.ok(particlesFor(0.52) >= 6400 && particlesFor(0.52) < 100_000);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createAgent } from '../../src/agent/agent.ts';
import { firstDecision, nextDecision } from '../../src/agent/decision.ts';
import { agentBelief, PROJECTED, startBelief } from '../../src/agent/monitor.ts';
import { readPolicy, writePolicy } from '../../src/formats/policies/policy.ts';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { currentSlot } from '../../src/model/slot.ts';
import { constantTable, tabulate } from '../../src/model/table.ts';
import { valueInState } from '../../src/model/value-function.ts';
import { dot } from '../../src/model/vector-math.ts';
import { seededRandom } from '../../src/support/random.ts';
import { assertClose } from '../support/close.ts';
import { randomModel } from '../support/random-model.ts';
import { randomProjection } from '../support/random-scheme.ts';
import { asTerms, randomTerms, termPolicy } from '../support/term-sets.ts';
import { bruteForce, sum } from './brute-force.ts';
import { example, solved } from './policies.ts';

const expected = (brute, set, values, { visible, mass }) =>
  sum(mass.map((share, state) => share * valueInState(set, values, brute.assignment(visible, state))));

test('a belief by column gives the expectation of a sum of terms', () => {
  for (let seed = 0; seed < 20; seed++) {
    const model = randomModel(seed, { variables: 4, values: 3, visible: seed % 2 });
    const [set] = randomTerms(model, seededRandom(seed)).stages[0].sets;
    const brute = bruteForce(model);
    const [{ belief: start }] = brute.starts();
    const { percept, belief: after } = brute.branches(start, 0).sort((a, b) => b.probability - a.probability)[0];
    for (const [monitor, tolerance] of [
      [{ kind: 'exact' }, 1e-9],
      [PROJECTED, 1e-9],
      [{ kind: 'particles', count: 4000 }, 0.6],
    ]) {
      const belief = startBelief(model, monitor, { visible: brute.assignment(start.visible) });
      const columns = belief.updated(model.actions[0], percept).byColumn(set);
      for (const { values } of set.vectors) {
        assert.ok(Math.abs(dot(values, columns) - expected(brute, set, values, after)) <= tolerance, `seed ${seed}`);
      }
    }
  }
});

test('a factored agent projects first, and executes the best vector at the result', () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = seededRandom(seed);
    const model = randomModel(seed, { variables: 4, horizon: 4, staged: false, visible: seed % 2 });
    const approximation = randomProjection(model, random);
    const policy = termPolicy(model, randomTerms(model, random), approximation.marginals);
    const [set] = policy.valueFunction.stages[0].sets;
    const brute = bruteForce(model);
    let [{ belief }] = brute.starts();
    let decision = firstDecision(policy, agentBelief(policy, PROJECTED, { visible: brute.assignment(belief.visible) }));
    for (let step = 0; step < 3; step++) {
      const held = brute.approximate(belief, approximation);
      const scores = set.vectors.map(({ values }) => expected(brute, set, values, held));
      assertClose(scores[decision.executed], Math.max(...scores), 1e-7, `seed ${seed}`);
      assert.equal(decision.intended, decision.executed);
      const branch = brute.branches(held, decision.action).at(-1);
      [decision, belief] = [nextDecision(policy, decision, branch.percept), branch.belief];
    }
  }
});

test('the last stage of a short list serves the earlier decisions', () => {
  const { model } = example('tiger', { horizon: 5 });
  const whole = solved(model);
  const short = { ...whole, stages: whole.stages.slice(0, 2) };
  for (const valueFunction of [asTerms(model, short), { ...short, origin: 'imported' }]) {
    const policy = termPolicy(model, valueFunction, []);
    const percept = new Int32Array(3);
    let decision = firstDecision(policy, agentBelief(policy, PROJECTED, { visible: percept }));
    const stages = [decision.stage];
    while (decision.stagesToGo > 1) stages.push((decision = nextDecision(policy, decision, percept)).stage);
    assert.deepEqual(stages, [1, 1, 1, 1, 0]);
  }
  assert.throws(() => createAgent(termPolicy(model, short, [])), /covers 2 stages, but the horizon of Tiger is 5/);
});

test('only vectors whose actions are available compete', () => {
  const base = randomModel(1, { variables: 3, visible: 1, horizon: 2, actions: 3, staged: false });
  const seen = base.states.findIndex(({ visible }) => visible);
  const when = tabulate([currentSlot(seen)], [2], ([value]) => value === 1);
  const actions = [base.actions[0], { ...base.actions[1], when }, { ...base.actions[2], stages: [{ from: 1, to: 1 }] }];
  const model = { ...base, actions };
  const vectors = [0, 1, 2].map((action) => ({ action, values: Float64Array.of(action), successors: null }));
  for (const [origin, columns] of [
    ['factored', { terms: [constantTable(0)] }],
    ['imported', { partition: constantTable(0) }],
  ]) {
    const firstAction = (horizon, value, own = vectors) => {
      const sets = [{ ...columns, blockCount: 1, outcomes: [], vectors: own }];
      const stages = [{ stagesToGo: null, setOf: constantTable(0), sets }];
      const agent = createAgent(termPolicy({ ...model, horizon }, { stages, origin, convergence: null }, []));
      agent.observe({ [model.states[seen].name]: value });
      return agent.act();
    };
    assert.deepEqual([firstAction(2, false), firstAction(2, true), firstAction(1, false)], ['Act0', 'Act1', 'Act2']);
    assert.throws(() => firstAction(2, false, vectors.slice(1)), /no vector for any action that Random1 allows/);
  }
});

test("other tools' formats get small sums of terms listed, and refuse large ones", () => {
  const { model } = example('tiger', { horizon: 3 });
  const whole = solved(model);
  const { files, notes } = writePolicy('x.policy', model, asTerms(model, whole));
  assert.match(notes[0], /listed state by state/);
  assertClose(valueAtStart(model, readPolicy(files[0], model, () => null).valueFunction), valueAtStart(model, whole));
  const large = example('network', { constants: { N: 30 } }).model;
  assert.throws(() => writePolicy('x.alpha', large, randomTerms(large, seededRandom(0))), /Export to a \.json file/);
});

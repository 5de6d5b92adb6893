import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createAgent } from '../../src/agent/agent.ts';
import { firstDecision, nextDecision } from '../../src/agent/decision.ts';
import { agentBelief, PROJECTED, startBelief } from '../../src/agent/monitor.ts';
import { measureLoss } from '../../src/evaluate/measure-loss.ts';
import { measureValue } from '../../src/evaluate/measure-value.ts';
import { readPolicy, writePolicy } from '../../src/formats/policies/policy.ts';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { certainly } from '../../src/model/model.ts';
import { currentSlot } from '../../src/model/slot.ts';
import { constantTable, mapLeaves, tabulate } from '../../src/model/table.ts';
import { valueInState } from '../../src/model/value-function.ts';
import { dot } from '../../src/model/vector-math.ts';
import { lossText } from '../../src/present/judgement.ts';
import { seededRandom } from '../../src/support/random.ts';
import { engine, problemFrom } from '../support/analysed.ts';
import { bruteForce, sum } from '../support/brute-force.ts';
import { assertClose } from '../support/close.ts';
import { exampleProblem, solved } from '../support/policies.ts';
import { randomModel } from '../support/random-model.ts';
import { randomProjection } from '../support/random-scheme.ts';
import { asTerms, indicator, randomTerms, termPolicy } from '../support/term-sets.ts';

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
      [{ kind: 'particles', count: 1000 }, 1.2],
    ]) {
      const belief = startBelief(model, monitor, { visible: brute.assignment(start.visible) });
      const columns = belief.updated(model.actions[0], percept).byColumn(set);
      for (const { values } of set.vectors) {
        assert.ok(Math.abs(dot(values, columns) - expected(brute, set, values, after)) <= tolerance, `seed ${seed}`);
      }
    }
  }
});

test("a cloud's terms are the weighted shares of its particles", () => {
  const model = randomModel(4, { variables: 6, values: 3, observations: 3, deterministic: false });
  const [set] = randomTerms(model, seededRandom(0), { terms: 40 }).stages[0].sets;
  const start = startBelief(model, { kind: 'particles', count: 77 }, { visible: new Int32Array(18) });
  const belief = start.updated(model.actions[0], new Int32Array(18));
  const shares = set.terms.map(
    (term, column) =>
      belief.distribution(
        mapLeaves(term, (leaf) => Number(leaf === column)),
        2,
      )[1],
  );
  assert.ok(new Set(belief.cloud.weights).size > 1);
  assertClose([...belief.byColumn(set)], shares, 1e-12);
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
  const { model } = exampleProblem('tiger', { horizon: 5 });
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
  const { model } = exampleProblem('tiger', { horizon: 3 });
  const whole = solved(model);
  const { files, notes } = writePolicy('x.policy', model, asTerms(model, whole));
  assert.match(notes[0], /listed state by state/);
  assertClose(valueAtStart(model, readPolicy(files[0], model, () => null).valueFunction), valueAtStart(model, whole));
  const large = exampleProblem('network', { constants: { N: 30 } }).model;
  assert.throws(() => writePolicy('x.alpha', large, randomTerms(large, seededRandom(0))), /Export to a \.json file/);
});

/** Too many states for the exact agent. The coins always match, and `tie` says how the lamps hang together. */
const lamps = (tie) =>
  problemFrom(`
    model Lamps horizon 6
    state A, B: bool
    state Lit[1..16]: bool
    initial { A ~ bernoulli(0.5) B = A }
    default { for i in 2..16 { Lit[i]' ~ bernoulli(if ${tie} then 0.8 else 0.3) } }
    action Bet { reward if A == B then 1 else -1 }
    action Pass { reward 0.25 }
    action Count { reward sum(i in 1..16: if Lit[i] then -1 else 0) }`).model;

function bettingPolicy(model, scheme, marginals) {
  const terms = [
    constantTable(0),
    ...[0, 1].map((side) =>
      indicator(
        model,
        [
          [0, side],
          [1, side],
        ],
        1 + side,
      ),
    ),
  ];
  const vectors = [
    [-1, 2, 2],
    [0.25, 0, 0],
  ].map((values, action) => ({ action, values: Float64Array.from(values), successors: null }));
  const stages = [
    { stagesToGo: null, setOf: constantTable(0), sets: [{ terms, blockCount: 3, outcomes: [], vectors }] },
  ];
  return termPolicy(model, { stages, origin: 'factored', scheme, convergence: null }, marginals);
}

test('a factored agent is measured against the scheme that is exact, which itself loses nothing', () => {
  const model = lamps('Lit[i]');
  const reference = { kind: 'projected', marginals: [[0, 1]], isExact: true };
  const measured = measureLoss(bettingPolicy(model, [], []), { runs: 20 }, engine);
  assert.deepEqual(measured, { ...measured, loss: 6 * 0.75, baseline: 'exactAgent', reference });
  assert.doesNotMatch(lossText(measured), /against/);
  const own = measureLoss(bettingPolicy(model, [], [[0, 1]]), {}, engine);
  assert.deepEqual(own, { ...own, loss: 0, atMost: 0, exact: true });
  assert.equal(measureValue(bettingPolicy(model, [], [[0, 1]]), { runs: 10 }, engine).value, 6);
});

test('with no exact monitor in reach, the one that predicts best is the reference, and is named', () => {
  const model = lamps('Lit[i] == Lit[i - 1]');
  const measured = measureLoss(bettingPolicy(model, [], []), { runs: 12 }, engine);
  assert.deepEqual(measured, { ...measured, loss: 6 * 0.75, baseline: 'referenceAgent', exact: false });
  assert.match(lossText(measured), /against (a filter of 256 particles|a monitor that keeps)/);
});

test("the solver's own scheme is not its own reference where a wider one predicts as well", () => {
  const drawn = lamps('Lit[i] == Lit[i - 1]');
  // With the coins known, every monitor predicts the terms without error.
  const model = { ...drawn, initial: drawn.initial.with(0, constantTable(certainly(1))) };
  const measured = measureLoss(bettingPolicy(model, [], []), { runs: 12 }, engine);
  assert.deepEqual([measured.loss, measured.runs], [0, 12]);
  assert.ok(measured.reference.marginals.length > 1);
});

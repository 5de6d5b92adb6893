import assert from 'node:assert/strict';
import { test } from 'node:test';
import { measureValue } from '../../src/evaluate/measure-value.ts';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { emptyAssignment } from '../../src/model/model.ts';
import { observationSlot } from '../../src/model/slot.ts';
import { initialNetwork } from '../../src/monitor/inference/initial-network.ts';
import { beliefNumbers, localBelief } from '../../src/monitor/local/local-belief.ts';
import { projectionOf } from '../../src/schemes/marginals.ts';
import { factoredSolver } from '../../src/solve/factored/factored-solver.ts';
import { LANES } from '../../src/solve/factored/layout.ts';
import { learningTask } from '../../src/solve/factored/round.ts';
import { setupUnder } from '../../src/solve/factored/setup.ts';
import { Simulation } from '../../src/solve/factored/simulation.ts';
import { setupFor } from '../../src/solve/factored/training-scheme.ts';
import { Trials } from '../../src/solve/factored/trials.ts';
import { firstActionPolicy, valueFunctionOf } from '../../src/solve/factored/vectors.ts';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { betterSolution } from '../../src/solve/solver.ts';
import { deadlineIn, NO_DEADLINE } from '../../src/support/deadline.ts';
import { seededRandom } from '../../src/support/random.ts';
import { engine, problemFrom } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { example } from '../support/files.ts';
import { randomModel, withConditions } from '../support/random-model.ts';
import { termPolicy } from '../support/term-sets.ts';
import { starOf, wards } from '../support/wards.ts';

/** A fixed number of steps, so that nothing depends on the machine's speed. */
function learn(model, steps, { earlier = undefined, batches = 64 } = {}) {
  const setup = setupFor(model, NO_DEADLINE);
  const { learnt, policy } = learningTask.run({ setup, earlier, seed: 1, steps }, 0, engine);
  const trials = new Trials(setup, 1, 1);
  const valueFunction = valueFunctionOf(setup, policy);
  return { setup, learnt, policy, trials, valueFunction, value: trials.measure(policy, batches, NO_DEADLINE) };
}

test('it pays to listen before it opens a door', () => {
  const { value } = learn(problemFrom(example('tiger')).model, 3000);
  assert.ok(value.low <= 19.3714 && 19.3714 <= value.high, JSON.stringify(value));
  assert.ok(value.high - value.low < 4);
});

test('a rare penalty is weighed in full, and each action keeps to its stages', () => {
  const { value } = learn(problemFrom(example('factory')).model, 2000);
  assert.ok(Math.abs(value.mean - 12.1) < 0.5, JSON.stringify(value));
});

test('a penalty that means "never" does not drown the rewards that decide', () => {
  const { value } = learn(problemFrom(`${example('tiger')}\naction Jump { reward -1e12 }`).model, 6000);
  assert.ok(value.mean > 17, JSON.stringify(value));
});

test('a small fleet is inspected before it is repaired, under the scheme that is exact', () => {
  const { model } = problemFrom(example('fleet').replace('N = 20', 'N = 4'));
  const { setup, valueFunction, value, trials } = learn(model, 4000, { batches: 24 });
  const names = (variables) => variables.map((variable) => model.states[variable].name).join();
  assert.deepEqual(
    setup.scheme.map(names),
    [1, 2, 3, 4].map((at) => `BadBatch,Cracked[${at}]`),
  );
  assert.ok(setup.terms.flat().every(({ variable }) => !/Rusty|Salt/.test(names([variable]))));
  const actions = valueFunction.stages[0].sets[0].vectors.map(({ action }) => model.actions[action].name);
  assert.ok(actions.includes('Inspect[2]') && actions.includes('Repair[2]'));
  assert.ok(value.low > trials.measure(firstActionPolicy(setup), 64, NO_DEADLINE).high, JSON.stringify(value));
});

test('on random models the value is what the real agent earns, and near the optimum', () => {
  for (let seed = 0; seed < 8; seed++) {
    const plain = randomModel(seed, { variables: 3, values: 2, horizon: 3, visible: seed % 2, staged: seed > 5 });
    const model = seed % 4 === 1 ? withConditions(plain, seed) : plain;
    const { value, valueFunction } = learn(model, 1200);
    const agent = measureValue(termPolicy(model, valueFunction), { seed, runs: 1000 }, engine);
    const optimum = valueAtStart(model, solveExact(model, { method: 'exact' }, engine).valueFunction);
    const noise = Math.max(1e-4, value.high - value.low);
    assert.ok(Math.abs(agent.value - value.mean) <= 2 * noise, `seed ${seed}: ${agent.value} and ${value.mean}`);
    assert.ok(Math.abs(optimum - value.mean) <= 2 * noise, `seed ${seed}: ${value.mean} of ${optimum}`);
  }
});

test('a seed repeats, and learning goes on from a copy of where it stopped without changing it', () => {
  const { model } = problemFrom(example('tiger'));
  const first = learn(model, 300, { batches: 1 });
  const copy = structuredClone(first.learnt);
  const [one, other] = [first.learnt, structuredClone(copy)].map((earlier) =>
    learn(model, 300, { earlier, batches: 1 }),
  );
  assert.deepEqual(first.learnt, copy);
  assert.deepEqual(one.valueFunction, other.valueFunction);
  assert.equal(one.learnt.steps, 600);
  assert.notDeepEqual(one.valueFunction, first.valueFunction);
});

test('a trial keeps the old policy unless the new one is about as good', () => {
  const { setup, policy, trials } = learn(problemFrom(example('tiger')).model, 3000, { batches: 1 });
  const listening = firstActionPolicy(setup);
  assert.deepEqual(trials.best([listening, policy], [listening], 2, NO_DEADLINE), { fresh: 1, old: null });
  assert.deepEqual(trials.best([listening], [listening, policy], 2, NO_DEADLINE), { fresh: 0, old: 1 });
});

test('a lucky early value does not outrank a later revision', () => {
  const solution = (value, revision) => ({ valueFunction: {}, method: 'factored', value, revision, upper: null });
  assert.equal(betterSolution(solution(23, 4), solution(12, 90)).value, 12);
});

test('a policy that there was no time to learn says so', (t) => {
  t.mock.timers.enable({ apis: ['Date'] });
  const notesAfter = (rounds) => {
    const onPhase = (phase) => phase.startsWith('learning') && rounds-- === 0 && t.mock.timers.tick(1000);
    const limited = { ...engine, deadline: deadlineIn(1) };
    return factoredSolver.solve(problemFrom(example('tiger')).model, { onPhase, onSolution() {} }, limited).notes;
  };
  assert.match(notesAfter(0).join(), /hardly any time to learn/);
  assert.deepEqual(notesAfter(1), []);
});

test('too little memory is refused with the flag that raises it', () => {
  const request = { memoryMegabytes: 1, onPhase() {}, onSolution() {} };
  const solve = () =>
    factoredSolver.solve(problemFrom(example('tiger')).model, request, { ...engine, deadline: deadlineIn(60) });
  assert.throws(solve, /needs a memory limit of \d+ MB .* --memory-limit raises it/);
});

test('where no small scheme is exact, the agent keeps the pairs that are really tied', () => {
  const { model } = problemFrom(`model Twins
    discount 0.9
    state A[1..8], B[1..8]: bool
    default {
      for i in 1..8 {
        A[i]' ~ bernoulli(if A[if i == 1 then 8 else i - 1] then 0.51 else 0.49)
        B[i]' ~ bernoulli(if A[i]' then 0.9 else 0.1)
      }
    }
    observation Sign: bool
    action Look[i in 1..8] { Sign ~ bernoulli(if A[i]' == B[if i == 8 then 1 else i + 1]' then 0.55 else 0.45) }
    action Bet[i in 1..8] { reward if A[i] and B[i] then 1 else -1 }`);
  const pairs = setupFor(model, NO_DEADLINE).scheme.map((pair) => pair.map((at) => model.states[at].name).join());
  assert.deepEqual(
    pairs,
    [1, 2, 3, 4, 5, 6, 7, 8].map((at) => `A[${at}],B[${at}]`),
  );
});

test("the solver's runs draw a count as the model does, and hold the beliefs of the real agent", () => {
  const model = wards(12);
  const setup = setupUnder(model, starOf(12), false, NO_DEADLINE);
  const { runs } = new Simulation(setup);
  const [random, projection] = [seededRandom(0), projectionOf(setup.scheme)];
  const start = localBelief(initialNetwork(model, emptyAssignment(model))).simplified(projection);
  const situation = new Float32Array(setup.situationLength);
  const counts = new Set();
  runs.seed(random);
  for (let lane = 0; lane < LANES; lane++) runs.start(lane, random);
  runs.step(new Int32Array(LANES));
  for (let lane = 0; lane < LANES; lane++) {
    runs.save(lane, situation);
    const fevers = situation.subarray(-24).filter((isTrue, at) => at % 2 === 1 && isTrue).length;
    const { network } = start.updated(model.actions[0], emptyAssignment(model).with(observationSlot(0), fevers));
    assertClose(situation.subarray(0, setup.beliefLength), beliefNumbers(network, setup.scheme), 1e-5);
    counts.add(fevers);
  }
  assert.ok(setup.shortcuts.length > 0 && counts.size > 3);
});

test('no pair is spent on a variable that only feeds a sensor of its own step', () => {
  const { scheme } = setupFor(wards(10), NO_DEADLINE);
  assert.ok(scheme.length > 0 && scheme.flat().every((variable) => variable <= 10), scheme.join(' '));
});

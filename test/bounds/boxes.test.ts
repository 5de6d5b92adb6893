// Branch and bound against losses that are enumerated by running the agent, with which it shares no code.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { firstIntention } from '../../src/agent/decision.ts';
import { agentBelief, PROJECTED } from '../../src/agent/monitor.ts';
import { BranchAndBound } from '../../src/bounds/boxes/branch-and-bound.ts';
import { followedVariables } from '../../src/bounds/boxes/followed-variables.ts';
import { boxAround } from '../../src/bounds/boxes/parameters.ts';
import { situationsOf } from '../../src/bounds/boxes/situations.ts';
import { judgeApproximation } from '../../src/bounds/judge.ts';
import { uBound } from '../../src/bounds/u-bound.ts';
import { effortOf } from '../../src/evaluate/effort.ts';
import { enumeratedLoss } from '../../src/evaluate/histories/enumerated-loss.ts';
import { parseScheme } from '../../src/language/read.ts';
import { groupNumbering, indexOf } from '../../src/model/flat-numbering.ts';
import { currentSlot } from '../../src/model/slot.ts';
import { mapVectors } from '../../src/model/value-function.ts';
import { projectionOf } from '../../src/schemes/marginals.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { TooLargeError } from '../../src/support/errors.ts';
import { seededRandom } from '../../src/support/random.ts';
import { engine, problemFrom, problemIn } from '../support/analysed.ts';
import { assignmentOf, listStates } from '../support/belief-tree.ts';
import { assertClose } from '../support/close.ts';
import { randomModel, withConditions } from '../support/random-model.ts';
import { randomProjection } from '../support/random-scheme.ts';
import { subjectOf } from '../support/subject.ts';
import { PENALTIES } from './penalised-models.ts';

/** Of each kind. Set BOX_MODELS for a longer run. */
const MODELS = Number(process.env.BOX_MODELS ?? 8);
const SLACK = 1e-7;
const unlimited = () => {};

const lossAt = (policy, belief) => enumeratedLoss(policy, belief, effortOf(policy.model, Infinity, NO_DEADLINE));
const judged = (subject, marginals) => judgeApproximation(subject, projectionOf(marginals), engine);

function searchOn(policy, cells?) {
  const u = uBound(policy.model, policy.plans);
  return new BranchAndBound(policy, { e: u, least: u, cells }, engine, unlimited);
}

function policyFor(problem, scheme) {
  const subject = subjectOf(problem.model);
  return { ...subject, plans: judgeApproximation(subject, parseScheme(scheme, problem).approximation, engine) };
}

/** On a few states with the same visible values. Half have equal probabilities, so that vectors tie. */
function sparseBelief(model, random) {
  const all = listStates(model);
  const pick = (states) => states[Math.floor(random() * states.length)];
  const first = pick(all);
  const alike = all.filter((state) => model.states.every(({ visible }, at) => !visible || state[at] === first[at]));
  const states = [...new Set([first, ...Array.from({ length: 1 + 4 * random() ** 2 }, () => pick(alike))])];
  const isRound = random() < 0.5;
  const weights = states.map(() => (isRound ? 1 : random() + 1e-3));
  const total = weights.reduce((sum, weight) => sum + weight);
  return { variables: [...model.states.keys()], states, probabilities: weights.map((weight) => weight / total) };
}

/** The bound of one box around the belief, which is far sharper than that over all beliefs. */
function boundAround(policy, starts, initial, width) {
  const visible = assignmentOf(initial.states[0]);
  const seen = indexOf(groupNumbering(policy.model, 'visible'), visible, currentSlot);
  const { intended } = firstIntention(policy, agentBelief(policy, PROJECTED, { visible, initial }));
  const { states, vectors } = starts[seen];
  const masses = new Float64Array(states.count);
  initial.states.forEach((state, at) => {
    masses[indexOf(states, assignmentOf(state), currentSlot)] += initial.probabilities[at];
  });
  const box = boxAround(vectors[intended].parameters, masses, width);
  const search = searchOn(policy, [
    { seen, intended, box, bound: uBound(policy.model, policy.plans), allowance: 0, side: 0 },
  ]);
  search.refine();
  return search.bound;
}

const kinds = {
  'many values': (seed) => ({ model: randomModel(seed, { variables: 2, values: 4, horizon: 2 }) }),
  'overlapping marginals': (seed) => ({
    model: randomModel(seed, { variables: 3 + (seed % 2), values: 2, horizon: 2 }),
    plansFor: (subject) =>
      judged(subject, [
        [0, 1],
        [1, 2],
      ]),
  }),
  'a scheme for each vector': (seed) => ({
    model: randomModel(seed, { variables: 3, horizon: 3, actions: 2 }),
    plansFor(subject, random) {
      const all = [[], ...[0, 1].map(() => randomProjection(subject.model, random).marginals)].map((marginals) =>
        judged(subject, marginals),
      );
      return mapVectors(subject.valueFunction, (_, stage, set, at) => all[Math.floor(3 * random())][stage][set][at]);
    },
  }),
  'visible variables and conditions': (seed) => ({
    model: withConditions(randomModel(seed, { variables: 3, visible: 1, horizon: 2 + (seed % 2), actions: 3 }), seed),
  }),
  'ties and impossible observations': (seed) => ({
    model: randomModel(seed, { variables: 3, horizon: 3, observations: 1, deterministic: true, tied: true }),
  }),
  'vectors without switch sets': (seed) => ({
    model: randomModel(seed, { variables: 3, horizon: 2 }),
    plansFor: (subject) =>
      judged(subject, []).map((sets) => sets.map((set) => set.map((plan) => ({ ...plan, switchSet: null })))),
  }),
  penalties: (seed) => ({
    model: Object.values(PENALTIES)[seed % 4](randomModel(seed, { variables: 2, values: 2, horizon: 2 }), 1e7),
  }),
  'infinite horizons, even far from convergence': (seed) => ({
    model: randomModel(seed, {
      variables: 2,
      values: 2,
      actions: 2,
      horizon: null,
      discount: 0.25,
      observations: seed % 2,
      deterministic: seed % 2 === 1,
    }),
    residual: seed % 4 < 2 ? 0.3 : 1e-4,
  }),
};

for (const [index, [name, make]] of Object.entries(kinds).entries()) {
  test(`no belief loses more than its box allows, with ${name}`, () => {
    let [lossy, close] = [0, 0];
    for (let seed = 1000 * index; seed < 1000 * index + MODELS; seed++) {
      const random = seededRandom(seed, 1);
      const { model, residual, plansFor = (subject) => judged(subject, []) } = make(seed);
      const subject = subjectOf(model, { residual });
      const policy = { ...subject, plans: plansFor(subject, random) };
      if (uBound(model, policy.plans) === 0) continue;
      const residualTerm = subject.valueFunction.convergence?.residualTerm ?? 0;
      const check = (belief, bound) => {
        const loss = lossAt(policy, belief);
        assert.ok(
          loss <= bound + residualTerm + SLACK,
          `seed ${seed}: ${loss} > ${bound} at ${JSON.stringify(belief)}`,
        );
        if (loss > 1e-3 && bound < 1.05 * loss) close++;
        return loss;
      };

      const search = searchOn(policy);
      for (let cells = 0; cells < 24 && search.refine(); cells++);
      const { starts } = situationsOf(policy, unlimited);
      const losses = [0, 0, 0, 0, 0, 0.01, 0.1, 0.4].map((width) => {
        const belief = sparseBelief(model, random);
        return check(belief, Math.min(search.bound, boundAround(policy, starts, belief, width)));
      });
      for (const { belief } of search.suspects()) losses.push(check(belief, search.bound));
      if (losses.some((loss) => loss > 1e-3)) lossy++;
    }
    assert.ok(lossy >= 3 && close >= 3, `${lossy} models lost anything, and ${close} losses came close to a bound`);
  });
}

test('a vector that is behind by less than a tie can still be executed', () => {
  const problem = problemFrom(`model Coins horizon 1
    state A, B: bool
    action Bet { reward if A == B then 1 else -1 }
    action Oppose { reward if A == B then -0.29 else 0.31 }
    action Pass { reward 0.0100000001 }`);
  const policy = policyFor(problem, '{}');
  const matching = {
    variables: [0, 1],
    states: [
      [0, 0],
      [1, 1],
    ],
    probabilities: [0.5, 0.5],
  };
  assertClose(lossAt(policy, matching), 1.29);
  assertClose(boundAround(policy, situationsOf(policy, unlimited).starts, matching, 0), 1.29);
});

test('only the variables that matter are followed, with those that link them in the scheme', () => {
  const namesIn = (policy) =>
    followedVariables(policy, unlimited).map((variables) =>
      variables?.map((at) => policy.model.states[at].name).join(' '),
    );
  assert.deepEqual(namesIn(policyFor(problemIn('examples/factory.fpomdp'), '{F1, F2}')).at(-1), 'FM');
  const chain = problemFrom(`model Chain horizon 1
    state A, B, C, D, E: bool
    action Bet { reward if A == C then 1 else -1 }
    action Pass { reward 0.01 }`);
  assert.deepEqual(namesIn(policyFor(chain, '{A, B} {B, C} {C, D} {D, E}')), ['A B C']);
});

test('it gives way before listing anything where too many variables matter', () => {
  const parity = problemFrom(`model Many horizon 1
    state X[1..9]: bool
    action Bet { reward if sum(i in 1..9: if X[i] then 1 else 0) == 4 then 1 else -1 }
    action Pass { reward 0 }`);
  const spend = () => assert.fail('It began to work.');
  assert.throws(() => situationsOf(policyFor(parity, '{}'), spend), TooLargeError);
});

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { relevantPart } from '../../src/evaluate/beliefs/relevant-part.ts';
import { measureLoss } from '../../src/evaluate/measure-loss.ts';
import { findWorstBelief } from '../../src/evaluate/worst-belief.ts';
import { emptyAssignment } from '../../src/model/model.ts';
import { lookUp } from '../../src/model/table.ts';
import { deadlineIn, NO_DEADLINE } from '../../src/support/deadline.ts';
import { seededRandom } from '../../src/support/random.ts';
import { engine, problemIn } from '../support/analysed.ts';
import { bruteForce } from '../support/brute-force.ts';
import { assertClose } from '../support/close.ts';
import {
  exampleProblem,
  policyOf,
  policyWith,
  randomApproximation,
  solved,
  withoutSuccessors,
} from '../support/policies.ts';
import { randomModel } from '../support/random-model.ts';

const cases = JSON.parse(readFileSync(new URL('../reference/analysis.json', import.meta.url), 'utf8'));

for (const { file, args, scheme, loss, worstLossSeen } of cases) {
  if (loss === undefined) continue;
  test(`${file} with ${scheme} loses ${loss}, and at least ${worstLossSeen} from its worst belief`, () => {
    const path = file.startsWith('examples') ? file : `test/${file}`;
    const policy = policyOf(problemIn(path, args.length > 0 ? { horizon: Number(args[1]) } : {}), scheme);
    const measured = measureLoss(policy, {}, engine);
    assertClose(measured.loss, loss);
    assert.deepEqual(measured, { ...measured, exact: true, runs: null, interval: [measured.loss, measured.loss] });

    const worst = findWorstBelief(policy, [], {}, NO_DEADLINE);
    assert.ok(worst.loss >= 0.99 * worstLossSeen, `${worst.loss}`);
    assertClose(measureLoss(policy, { initial: worst.belief }, engine).loss, worst.loss, 1e-12);
  });
}

test('the loss equals that of a brute-force agent, with an approximation of its own for each vector', () => {
  let lossy = 0;
  for (let seed = 0; seed < 150; seed++) {
    const model = randomModel(seed, seed % 3 === 0 ? { variables: 3, visible: 1 } : {});
    const random = seededRandom(seed);
    const valueFunction = seed % 4 === 0 ? withoutSuccessors(solved(model)) : solved(model);
    const policy = policyWith(model, valueFunction, () => randomApproximation(model, random));
    const { loss, exact } = measureLoss(policy, {}, engine);
    assert.ok(exact);
    assertClose(loss, bruteForce(model).loss(policy), 1e-7, model.name);
    if (loss > 0.01) lossy++;
  }
  assert.ok(lossy >= 25, `only ${lossy} models lose anything`);
});

test('coins loses exactly 1.98 on its infinite horizon', () => {
  const { loss, exact } = measureLoss(policyOf(exampleProblem('coins'), '{}'), {}, engine);
  assert.ok(exact);
  assertClose(loss, 1.98, 1e-9);
});

test('on an infinite horizon the agent keeps to the switch set', () => {
  const policy = policyOf(exampleProblem('coins'), '{}');
  const plans = [[policy.plans[0][0].map((plan, own) => ({ ...plan, switchSet: [own] }))]];
  assert.equal(measureLoss({ ...policy, plans }, {}, engine).loss, 0);
});

test('a line of 2^41 states loses what one of 32 states does', () => {
  const [long, short] = [40, 4].map((N) => policyOf(exampleProblem('line', { constants: { N } }), 'tree Worn'));
  const { loss, exact } = measureLoss(long, {}, engine);
  assert.ok(exact && loss > 0.01, `${loss}`);
  assertClose(loss, bruteForce(short.model).loss(short), 1e-9);
});

test('countdown loses at 2^40 states, and agrees with brute force at 2^9', () => {
  const [large, small] = [40, 9].map((N) =>
    policyOf(exampleProblem('countdown', { constants: { N } }), N === 9 ? 'tree Ok[1]' : '{}'),
  );
  assertClose(measureLoss(small, {}, engine).loss, bruteForce(small.model).loss(small), 1e-9);

  const { loss, exact } = measureLoss(large, {}, engine);
  assert.ok(exact);
  assertClose(loss, 31.26394486 - independentCountdown(large), 1e-7);
});

/** The return of the agent that keeps only each part's own chance of working, which is the same for all parts. */
function independentCountdown({ model, valueFunction }) {
  const run = (good, bad, part, toGo) => {
    const { vectors, partition } = valueFunction.stages[toGo - 1].sets[0];
    const [allOk, notOk] = [1, 0].map((value) => lookUp(partition, emptyAssignment(model).fill(value)));
    const believed = part ** 40;
    const scores = vectors.map(({ values }) => believed * values[allOk] + (1 - believed) * values[notOk]);
    const { name } = model.actions[vectors[scores.indexOf(Math.max(...scores))].action];
    if (toGo === 1) return name === 'Launch' ? 100 * good - 150 * bad : 0;
    if (name === 'Hold') return run(good, bad, part, toGo - 1);
    const after = (ifOk, ifNot) => {
      const updated = (ifOk * believed + ifNot * (part - believed)) / (ifOk * believed + ifNot * (1 - believed));
      return run(good * ifOk, bad * ifNot, updated, toGo - 1);
    };
    return -(good + bad) + after(0.9, 0.2) + after(0.1, 0.8);
  };
  return run(0.98 ** 40, 1 - 0.98 ** 40, 0.98, 3);
}

test('the worst belief of a large model lists the variables that matter, and its loss is real', () => {
  const policy = policyOf(exampleProblem('line', { constants: { N: 100 } }), '{Bad[99], Bad[100]} {Bad[50], Bad[98]}');
  const { belief, loss } = findWorstBelief(policy, [], {}, NO_DEADLINE);
  assert.deepEqual(belief.variables, [0, 97, 98, 99, 100]);
  assert.ok(loss > 1);
  assertClose(measureLoss(policy, { initial: belief }, engine).loss, loss, 1e-9);
});

test('dropping the variables that cannot matter changes no loss', () => {
  let reduced = 0;
  for (let seed = 0; seed < 50; seed++) {
    const model = randomModel(seed, {
      variables: 11,
      actions: 2,
      horizon: 1 + (seed % 2),
      visible: seed % 3 === 0 ? 1 : 0,
    });
    const random = seededRandom(seed);
    const scheme = { kind: 'projection', marginals: [[seed % 5, 5 + (seed % 6)]] };
    const tree = { kind: 'tree', root: { variable: seed % 11, children: [null, null] } };
    const policy = policyWith(model, solved(model), () => (random() < 0.5 ? scheme : tree));
    const { policy: part, variables } = relevantPart(policy);
    // Two opposite states correlate every pair of variables.
    const first = variables.map(() => Math.floor(2 * random()));
    const states = [0, 1].map((flip) =>
      variables.map((variable, at) => (model.states[variable].visible ? 0 : first[at] ^ flip)),
    );
    const initial = { variables, states, probabilities: [0.6, 0.4] };
    const inPart = measureLoss(part, { initial: { ...initial, variables: [...variables.keys()] } }, engine);
    assertClose(inPart.loss, measureLoss(policy, { initial }, engine).loss, 1e-9, model.name);
    if (variables.length < 11 && inPart.loss > 0) reduced++;
  }
  assert.ok(reduced >= 5, `only ${reduced} lossy models were reduced`);
});

test('seeds over other variables do not crowd out the search', () => {
  const seed = {
    variables: [3, 4],
    states: [
      [0, 1],
      [1, 0],
    ],
    probabilities: [0.5, 0.5],
  };
  const policy = policyOf(exampleProblem('factory'), 'Closest');
  assert.ok(
    findWorstBelief(
      policy,
      Array.from({ length: 200 }, () => seed),
      {},
      NO_DEADLINE,
    ).loss > 1.24,
  );
  assert.equal(findWorstBelief(policy, [], {}, deadlineIn(0)), null);
});

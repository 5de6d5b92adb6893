import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { startBelief } from '../../src/agent/monitor.ts';
import { readModel } from '../../src/formats/read.ts';
import { emptyAssignment } from '../../src/model/model.ts';
import { observationSlot } from '../../src/model/slot.ts';
import { marginalOf } from '../../src/monitor/belief.ts';
import { ImpossibleObservationError } from '../../src/monitor/percept.ts';
import { NO_CORRELATION } from '../../src/monitor/projected.ts';
import { seededRandom } from '../../src/support/random.ts';
import { problemFrom } from '../support/analysed.ts';
import { bruteForce } from '../support/brute-force.ts';
import { assertClose } from '../support/close.ts';
import { inCorpus, withCorpus } from '../support/files.ts';
import { exampleProblem, randomApproximation } from '../support/policies.ts';
import { randomModel } from '../support/random-model.ts';
import { randomProjection, randomTree } from '../support/random-scheme.ts';

/** Walks one random history, and compares the monitor's joint belief with the listed one after each step. */
function check(model, monitor, random, { steps = 4, tolerance = 1e-9, makers = undefined } = {}) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const brute = bruteForce(model);
  let listed = pick(brute.starts()).belief;
  let belief = startBelief(model, monitor, { visible: brute.assignment(listed.visible) }, random);
  for (let step = 0; step < steps; step++) {
    assertClose(marginalOf(model, belief, brute.hidden), listed.mass, tolerance, `${model.name}, update ${step}:`);
    if (monitor.kind === 'projected') {
      const approximation = randomApproximation(model, random, makers);
      [belief, listed] = [belief.simplified(approximation), brute.approximate(listed, approximation)];
      assertClose(
        marginalOf(model, belief, brute.hidden),
        listed.mass,
        tolerance,
        `${model.name}, ${approximation.kind} ${step}:`,
      );
    }
    const action = Math.floor(random() * model.actions.length);
    const branches = brute.branches(listed, action);
    const branch = pick(branches.filter(({ probability }) => probability >= 0.5 / branches.length));
    [belief, listed] = [belief.updated(model.actions[action], branch.percept), branch.belief];
  }
}

const variedModel = (seed) =>
  randomModel(seed, {
    variables: 2 + (seed % 4),
    values: seed % 4 === 3 ? 2 : 3,
    observations: seed % 3,
    visible: seed % 5 < 2 ? 1 + (seed % 2) : 0,
  });

test('the projected monitor equals updating exactly and then approximating, with a new scheme at each step', () => {
  for (let seed = 0; seed < 240; seed++) check(variedModel(seed), { kind: 'projected' }, seededRandom(seed));
});

test('the exact monitor equals the listed update', () => {
  for (let seed = 0; seed < 100; seed++) check(variedModel(seed), { kind: 'exact' }, seededRandom(seed));
});

test('the exact monitor keeps independent groups apart, and joins them when they interact', () => {
  for (let seed = 0; seed < 3; seed++) {
    check(
      randomModel(seed, { variables: 9, values: 2, deterministic: true, observations: 2 }),
      { kind: 'exact' },
      seededRandom(seed),
    );
  }
});

test('variables with many values go through sparse tables', () => {
  for (let seed = 0; seed < 12; seed++) {
    const model = randomModel(seed, { variables: 2, values: 12, visible: seed % 3 === 0 ? 1 : 0 });
    check(model, { kind: seed % 2 === 0 ? 'exact' : 'projected' }, seededRandom(seed), { steps: 3 });
  }
});

test('tables too wide to list are read as chains', () => {
  const { model } = problemFrom(`
    model Wide horizon 9
    state Ok[1..9]: bool
    visible state Mode: bool
    observation Alarm: bool
    initial { for i in 1..9 { Ok[i] ~ bernoulli(i / 10) } }
    action Look {
      Mode' ~ bernoulli(if any(i in 1..9: Ok[i]) then 0.4 else 0.9)
      Ok[1]' ~ bernoulli(sum(i in 1..9: if Ok[i] then 0.1 else 0))
      Alarm ~ bernoulli(if Mode' then sum(i in 1..9: if Ok[i]' then 0.1 else 0.01) else 0.5)
    }`);
  for (let seed = 0; seed < 3; seed++)
    check(model, { kind: 'projected' }, seededRandom(seed), { makers: [randomProjection, randomTree] });
  check(model, { kind: 'exact' }, seededRandom(0));
});

for (const file of ['pomdp/TagAvoid.pomdp', 'pomdpx/potoroos.pomdpx', 'spudd/coffee.90.SPUDD']) {
  test(`${file} is monitored as its listed states are`, withCorpus, async () => {
    const { model } = (await readModel(file, readFileSync(inCorpus(file), 'latin1'))).problem;
    for (const kind of ['exact', 'projected']) check(model, { kind }, seededRandom(0), { makers: [randomProjection] });
  });
}

test('the particle filter comes close to the listed update', () => {
  for (let seed = 0; seed < 12; seed++) {
    check(variedModel(seed), { kind: 'particles', count: 20_000 }, seededRandom(seed), { steps: 3, tolerance: 0.025 });
  }
});

test('2^40 states are updated without being listed', () => {
  const { model } = exampleProblem('countdown');
  const green = emptyAssignment(model);
  green[observationSlot(0)] = 1;
  const expected = (0.9 * 0.98 ** 40 + 0.2 * (0.98 - 0.98 ** 40)) / (0.9 * 0.98 ** 40 + 0.2 * (1 - 0.98 ** 40));
  for (const kind of ['projected', 'exact']) {
    const belief = startBelief(model, { kind }, { visible: emptyAssignment(model) }).updated(model.actions[0], green);
    assertClose(marginalOf(model, belief.simplified(NO_CORRELATION), [17])[1], expected, 1e-12);
  }
});

test('a thousand unlikely observations at once do not underflow', () => {
  const { model } = problemFrom(`
    model Choir horizon 2
    state Loud: bool
    state Other: bool
    observation Heard[1..1000]: bool
    action Listen { for i in 1..1000 { Heard[i] ~ bernoulli(if Loud' or Other' then 0.001001 else 0.001) } }`);
  const start = startBelief(model, { kind: 'projected' }, { visible: emptyAssignment(model) });
  const belief = start.updated(model.actions[0], emptyAssignment(model).fill(1)).simplified(NO_CORRELATION);
  assertClose(marginalOf(model, belief, [0])[1], (2 * 1.001 ** 1000) / (3 * 1.001 ** 1000 + 1), 1e-9);
});

const RARE = `
  model Rare horizon 3
  state Box: {empty, coin, gem}
  observation Seen: {empty, coin, gem}
  initial { Box ~ {empty: 0.999999, coin: 0.000001} }
  action Open { Seen = Box' }`;

for (const kind of ['projected', 'exact', 'particles']) {
  const after = (value) => {
    const { model } = problemFrom(RARE);
    const percept = emptyAssignment(model);
    percept[observationSlot(0)] = value;
    const start = startBelief(model, { kind }, { visible: emptyAssignment(model) });
    return marginalOf(model, start.updated(model.actions[0], percept), [0]);
  };

  test(`the ${kind} monitor names an impossible observation, and survives an unlikely one`, () => {
    assert.throws(() => after(2), ImpossibleObservationError);
    assert.throws(() => after(2), { message: /^Seen = gem has probability 0 after Open/ });
    assertClose(after(1), [0, 1, 0], 1e-12);
  });
}

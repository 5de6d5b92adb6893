// What the local monitor makes of evidence that it cannot afford to hear exactly.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { emptyAssignment } from '../../src/model/model.ts';
import { observationSlot } from '../../src/model/slot.ts';
import { marginalOf } from '../../src/monitor/belief.ts';
import { initialNetwork } from '../../src/monitor/inference/initial-network.ts';
import { compileUpdate, localBelief, updateOperations } from '../../src/monitor/local/local-belief.ts';
import { projectedBelief } from '../../src/monitor/projected.ts';
import { projectionOf } from '../../src/schemes/marginals.ts';
import { problemFrom } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { starOf, WARD_SENSORS, wards } from '../support/wards.ts';

function beliefAfter(monitor, model, scheme, seen, action = 0) {
  const percept = emptyAssignment(model);
  seen.forEach((value, variable) => (percept[observationSlot(variable)] = value));
  const projection = projectionOf(scheme);
  const start = monitor(initialNetwork(model, emptyAssignment(model))).simplified(projection);
  return start.updated(model.actions[action], percept).simplified(projection);
}

/** Compares every kept table with exact inference, where the update is known to take a shortcut. */
function assertNearExact(model, scheme, percepts, tolerance, action = 0) {
  assert.ok(compileUpdate(model, scheme).shortcuts.length > 0, 'the update is exact');
  for (const seen of percepts) {
    const [local, exact] = [localBelief, projectedBelief].map((one) => beliefAfter(one, model, scheme, seen, action));
    for (const kept of [...scheme, ...model.states.map((_, variable) => [variable])])
      assertClose(marginalOf(model, local, kept), marginalOf(model, exact, kept), tolerance, `${seen} on ${kept}:`);
  }
}

const leftOut = (model, scheme) => compileUpdate(model, scheme).shortcuts.filter(({ isLeftOut }) => isLeftOut);

for (const [name, sensor] of Object.entries(WARD_SENSORS)) {
  test(`a sensor of 15 wards reaches each ward and their common cause: ${name}`, () => {
    const model = wards(15, sensor);
    const values = model.observations[0].values.length === 2 ? [0, 1] : [0, 3, 10];
    for (const scheme of [[], starOf(15)]) {
      const alone = values.map((value) => [value, 0]);
      assertNearExact(model, scheme, alone, 0.03);
      const withSwab = values.map((value) => [value, 1]);
      assertNearExact(model, scheme, withSwab, 0.07, 1);
      assert.ok(leftOut(model, scheme).every(({ slot }) => slot !== observationSlot(0)));
    }
  });
}

test('with 45 wards the belief is as good, and the cost follows the size of the model', () => {
  const [few, many] = [15, 45].map((size) => wards(size));
  assertNearExact(many, starOf(45), [[0], [9], [30]], 0.01);
  // The count's own table grows ninefold.
  assert.ok(updateOperations(many, starOf(45)) < 5 * updateOperations(few, starOf(15)));
});

const parts = (rest, size = 40) =>
  problemFrom(`model Parts horizon 2 const N = ${size}
    state Batch: { good, fair, poor }
    state Bad[1..N]: bool
    def bad(from, to) = sum(i in 1..N: if i >= from and i <= to and Bad[i]' then 1 else 0)
    initial { for i in 1..N { Bad[i] ~ bernoulli(i / N * (if Batch == good then 0.1 else if Batch == fair then 0.3 else 0.8)) } }
    ${rest}`).model;

test('it is exact where the common cause closes the only loops, also for a table that skips tests', () => {
  const model = parts('observation Seen: 0..6 action Look { Seen = min(6, bad(1, N)) }');
  assertNearExact(model, starOf(40), [[0], [1], [5], [6]], 1e-9);
});

test('variables that are kept together explain each other away', () => {
  const model = parts(`observation Seen: 0..12 action Look { Seen = bad(N - 11, N) }`, 60);
  const scheme = [[0, 58, 59, 60], ...starOf(57)];
  assertNearExact(model, scheme, [[1], [4]], 1e-9);
});

test('several counts all count', () => {
  const model = parts(`observation Left: 0..20 observation Right: 0..20
    action Look { Left = bad(1, 20) Right = bad(21, N) }`);
  assertNearExact(
    model,
    starOf(40),
    [
      [0, 1],
      [2, 5],
      [5, 12],
    ],
    0.05,
  );
  assert.deepEqual(leftOut(model, starOf(40)), []);
});

test('a count that cannot be true is ignored, and the other readings count', () => {
  const model = parts(`observation Seen: 0..N + 1 observation First: bool
    action Look { Seen = bad(1, N) First = Bad[1]' }`);
  const belief = beliefAfter(localBelief, model, starOf(40), [41, 1]);
  assertClose(marginalOf(model, belief, [0]), [1 / 12, 3 / 12, 8 / 12], 1e-6);
  assertClose(marginalOf(model, belief, [1]), [0, 1], 1e-6);
});

test('narrow sensors reach their cause through other variables of the same step', () => {
  const { model } = problemFrom(`model Rain horizon 2
    state Rain: bool state Wet[1..60]: bool observation Shiny[1..60]: bool
    action Wait {
      Rain' ~ bernoulli(0.3)
      for i in 1..60 {
        Wet[i]' ~ bernoulli(if Rain' then 0.6 else 0.4)
        Shiny[i] ~ bernoulli(if Wet[i]' then 0.7 else 0.3)
      }
    }`);
  assert.ok(compileUpdate(model, []).shortcuts.length > 0);
  const seen = model.observations.map((_, at) => Number(at >= 25));
  const [local, exact] = [localBelief, projectedBelief].map((monitor) => beliefAfter(monitor, model, [], seen));
  assertClose(marginalOf(model, local, [0]), marginalOf(model, exact, [0]), 1e-9);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { certainly } from '../../src/model/model.ts';
import { constantTable } from '../../src/model/table.ts';
import { serializePolicy } from '../../src/agent/policy-file/serialize.ts';
import { mapVectors } from '../../src/model/value-function.ts';
import { NO_CORRELATION } from '../../src/monitor/projected.ts';
import { listingOf } from '../../src/solve/point/listing/listing.ts';
import { Steps } from '../../src/solve/point/listing/steps.ts';
import { solvePointBased } from '../../src/solve/point/solve-point-based.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { problemFrom, problemIn } from '../support/analysed.ts';
import { beliefTreeValue } from '../support/belief-tree.ts';
import { assertClose } from '../support/close.ts';
import { randomModel, withConditions } from '../support/random-model.ts';
import { assertEarned } from './beliefs.ts';
import { assertMet, BY_PASSES, checkBounds, ONLY_REACHABLE, tuned, WIDE_SENSORS } from './support.ts';

const listed = (model, options = {}) => listingOf(model, options, NO_DEADLINE);
const hasPasses = ({ groups }) => groups[0].transitions.some((transition) => transition?.hasPasses);

function variedModel(seed, shape = {}) {
  const model = randomModel(seed, { variables: 2 + (seed % 3), visible: seed % 4 === 3 ? 2 : seed % 2, ...shape });
  return seed % 5 < 2 && model.states[0].visible ? withConditions(model, seed) : model;
}

test('transitions that are applied one variable at a time give the same values', () => {
  tuned(BY_PASSES, () => {
    for (let seed = 0; seed < 40; seed++) {
      const model = variedModel(seed);
      assert.ok(hasPasses(listed(model, { isTrial: true })));
      const options = { precision: 1e-6, isTrial: true, works: [3e8] };
      assertMet(checkBounds(model, beliefTreeValue(model), `seed ${seed}`, options), 1e-6, `seed ${seed}`);
    }
  });
});

test('with only the reachable states listed, the agent still earns its vectors from any belief', () => {
  tuned(ONLY_REACHABLE, () => {
    let smaller = 0;
    for (let seed = 0; seed < 40; seed++) {
      const drawn = variedModel(seed, { deterministic: true });
      const model = {
        ...drawn,
        initial: drawn.initial.map((table, at) => (at === 1 ? table : constantTable(certainly(0)))),
      };
      const { stateCount } = listed(model);
      if (stateCount < tuned({ listing: { allStatesUpTo: 1000 } }, () => listed(model).stateCount)) smaller++;
      const solution = checkBounds(model, beliefTreeValue(model), `seed ${seed}`, { works: [3e8] });
      assertClose(valueAtStart(model, solution.valueFunction), solution.lower, 1e-9);
      const endless = { ...model, horizon: null, discount: 0.8 };
      assertEarned(endless, solvePointBased(endless, { maxWork: 1e6 }, NO_DEADLINE), { label: `seed ${seed}` });
    }
    assert.ok(smaller >= 15, `only ${smaller} models have states that cannot be reached`);
  });
});

test('the bounds hold where observations are told apart one variable at a time', () => {
  tuned(WIDE_SENSORS, () => {
    let wide = 0;
    for (let seed = 0; seed < 16; seed++) {
      const model = variedModel(seed, { variables: 3, observations: 3, horizon: 2, deterministic: seed % 4 === 0 });
      const steps = new Steps(listed(model));
      if (steps.listing.groups[0].actions.some((action) => steps.of(0, action).isWide)) wide++;
      const exact = beliefTreeValue(model);
      assertClose(checkBounds(model, exact, `seed ${seed}`, { works: [0, 1e6] }).lower, exact, 0.05);
    }
    assert.ok(wide >= 8, `only ${wide} sensors are wide`);
  });
});

test('forty sensors are used without listing their joint values', () => {
  const { model } = problemFrom(`
    model Array discount 0.9
    state Fault: bool
    observation Alarm[1..40]: bool
    default {
      Fault' ~ bernoulli(0.5)
      for i in 1..40 { Alarm[i] ~ bernoulli(if Fault' then 0.8 else 0.2) }
    }
    action Stop { reward if Fault then 1 else 0 }
    action Run { reward if Fault then 0 else 1 }`);
  // The first guess earns a half. A majority of the sensors is then wrong less than once in 10,000 times.
  const { lower, upper } = solvePointBased(model, { maxWork: 2e7 }, NO_DEADLINE);
  assert.ok(lower > 9.1 && upper >= 9.499 && upper <= 9.5 + 1e-6, `${lower} to ${upper}`);
});

test('a robot in one of 60 Boolean cells has 60 states', () => {
  const { model } = problemFrom(`
    model Corridor discount 0.95
    state At[1..60]: bool
    initial { for i in 1..60 { At[i] = i == 1 } }
    action Wait { reward if At[60] then 1 else 0 }
    action Step {
      At[1]' = false
      for i in 2..59 { At[i]' = At[i - 1] }
      At[60]' = At[60] or At[59]
    }`);
  assert.equal(listed(model, { isTrial: true }).stateCount, 60);
  const { lower, upper, valueFunction } = solvePointBased(model, {}, NO_DEADLINE);
  const exact = 0.95 ** 59 / 0.05;
  assertClose([lower, upper, valueAtStart(model, valueFunction)], [exact, exact, exact], 1e-5);
});

test('a ring is never multiplied out, and gets the value of rebooting its machines in turn', () => {
  const { model } = problemIn('examples/network.fpomdp', { constants: { N: 10 }, horizon: null });
  const listing = listed(model);
  assert.ok(hasPasses(listing) && listing.machine.bytes < 2 ** 20);
  const { lower } = solvePointBased(model, { maxWork: 6e8 }, NO_DEADLINE);
  assert.ok(lower > 81, `${lower}`);
});

test('an action may reset every variable of a large model', () => {
  const { model } = problemFrom(`
    model Lamps discount 0.9
    state Lit[1..17]: bool
    default { reward sum(i in 1..17: if Lit[i] then 1 else 0) }
    action Wait { for i in 1..17 { Lit[i]' ~ bernoulli(if Lit[i] then 0.9 else 0.1) } }
    action Renew { for i in 1..17 { Lit[i]' = true } }`);
  assertClose(solvePointBased(model, { maxWork: 1e8 }, NO_DEADLINE).lower, 8.5 + 17 * 9, 1e-2);
});

test('a model whose agent would be slow is left to another solver, and its policy is not written', () => {
  // A robot on a grid of Booleans. To weigh each cell after a move that may slip, a monitor must hold a whole row at once.
  const { model } = problemFrom(`
    model Grid discount 0.9
    state Slips: bool
    state At[1..3, 1..24]: bool
    initial { for y in 1..3, x in 1..24 { At[y, x] = x + y == 2 } }
    default { Slips' ~ bernoulli(0.1)  reward sum(y in 1..3, x in 1..24: if At[y, x] then x * y else 0) }
    action East { for y in 1..3, x in 1..24 { At[y, x]' = At[y, if x == 1 then 24 else x - 1] } }
    action North { for y in 1..3, x in 1..24 { At[y, x]' = At[if Slips then y else (if y == 3 then 1 else y + 1), if x == 24 then 1 else x + 1] } }`);
  const solve = (isTrial) => solvePointBased(model, { isTrial, maxWork: 1e7 }, NO_DEADLINE);
  assert.throws(() => solve(true), { name: 'TooLargeError', message: /too slow to run/ });
  const { valueFunction } = solve(false);
  const plans = mapVectors(valueFunction, () => ({ approximation: NO_CORRELATION, switchSet: null }));
  assert.throws(() => serializePolicy({ model, valueFunction, plans }), { message: /No agent could run this policy/ });
});

test('while another solver waits, a model that is beyond listing is refused after little work', () => {
  const { model } = problemIn('examples/network.fpomdp', { constants: { N: 30 }, horizon: null });
  assert.throws(() => listed(model, { isTrial: true }), { name: 'TooLargeError', message: /--method point/ });
});

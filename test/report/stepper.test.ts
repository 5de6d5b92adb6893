import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ImpossibleObservationError } from '../../src/monitor/percept.ts';
import { actionTable } from '../../src/report/views/action-table.ts';
import { firstDifference } from '../../src/report/views/first-difference.ts';
import { ParticleSampler } from '../../src/report/views/particle-losses.ts';
import { correlationGroups, variableGroup } from '../../src/report/views/side-by-side.ts';
import { stepVerdict } from '../../src/report/views/step-verdict.ts';
import { differs, Stepper, stepsTo } from '../../src/report/views/stepper.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { problemFrom, problemIn } from '../support/analysed.ts';
import { PATROL, studied } from './support.ts';

const PROJECTED = { kind: 'projected' };
const factory = studied(problemIn('examples/factory.fpomdp'));
const tiger = studied(problemIn('examples/tiger.fpomdp'), { depth: 'schemes' });
const rounded = (rows) =>
  rows.map(({ label, exact, approximate }) => [label, +exact.toFixed(6), +approximate.toFixed(6)]);

const actionValues = (policy, step) =>
  actionTable(policy, step).rows.map((row) => ({ ...row, label: policy.model.actions[row.action].name }));

/** Takes the options that have these names, in turn. */
function stepped(stepper, names) {
  return names.reduce((step, name) => {
    const steps = stepper.options(step).map(({ percept }) => stepper.next(step, percept));
    return steps.find((next) => stepper.seenText(next) === name);
  }, null);
}

test('under Closest the factory agents part at the last step, over F3 and F4', () => {
  const policy = factory.policy('Closest');
  const step = firstDifference(new Stepper(policy, PROJECTED), null, NO_DEADLINE);
  assert.deepEqual(stepsTo(step).map(differs), [false, false, false, false, false, false, true]);
  assert.equal(
    stepVerdict(policy, step),
    'The agents differ: the exact one takes RejectP34, and the approximate one takes ProcessP34. That loses 1.',
  );
  assert.deepEqual(rounded(actionValues(policy, step)), [
    ['RejectP34', 3.3, 3.3],
    ['ProcessP34', 2.3, 3.55],
  ]);
  const [dropped] = correlationGroups(policy, factory.judged('Closest'), step);
  // 0.5 · 0.1² + 0.5 · 0.05², against 0.075².
  assert.deepEqual([dropped.role, rounded(dropped.rows).at(-1)], ['dropped', ['F3, F4', 0.00625, 0.005625]]);
});

test('where the agents differ on a correlation that is kept, the stepper says why', () => {
  const notes = (name) => {
    const policy = factory.policy(name);
    const steps = stepsTo(stepped(new Stepper(policy, PROJECTED), ['', '', '']));
    return steps.map(
      (step) => correlationGroups(policy, factory.judged(name), step).find(({ role }) => role === 'kept').note,
    );
  };
  assert.deepEqual(notes('Closest'), [
    undefined,
    undefined,
    'The two have differed on it since step 3: the update after StampP2 needed another correlation that had been left out.',
  ]);
  assert.deepEqual(notes('Directed'), [undefined, undefined, undefined]);
});

test('under a lossless scheme every history is tried, and none differs', () => {
  for (const name of ['Directed', undefined]) {
    assert.equal(firstDifference(new Stepper(factory.policy(name), PROJECTED), null, NO_DEADLINE), 'never');
  }
  assert.equal(firstDifference(new Stepper(tiger.policy(), { kind: 'exact' }), null, NO_DEADLINE), 'unknown');
});

test("observations move the tiger's belief by Bayes' rule, and a particle filter repeats itself", () => {
  const stepper = new Stepper(tiger.policy(), { kind: 'particles', count: 20 });
  const history = ['', 'Growl = left', 'Growl = left'];
  const rowsAfter = () => rounded(variableGroup(stepper.policy, stepped(stepper, history), 12).rows);
  const rows = rowsAfter();
  assert.deepEqual(rows[0].slice(0, 2), ['Door = left', +(0.85 ** 2 / (0.85 ** 2 + 0.15 ** 2)).toFixed(6)]);
  assert.deepEqual(rowsAfter(), rows);
});

test('it steps through 2^41 states, and keeps the variables that matter in view', () => {
  const line = studied(problemIn('examples/line.fpomdp', { horizon: 2 }), { depth: 'schemes' });
  const stepper = new Stepper(line.policy('Independent'), PROJECTED);
  const step = stepped(stepper, ['', 'Flag']);
  const { rows } = variableGroup(stepper.policy, step, 3);
  assert.deepEqual(
    rows.map(({ label }) => label),
    ['Worn', 'Bad[39]', 'Bad[40]'],
  );
  const bad = 0.1 + 0.9 * (0.2 * 0.3 + 0.8 * 0.02);
  assert.equal(rows[2].exact.toFixed(9), ((0.9 * bad) / (0.9 * bad + 0.1 * (1 - bad))).toFixed(9));
  assert.deepEqual(stepper.options(step), []);
});

test('visible variables are seen first, and the impossible is refused by name', () => {
  const patrol = studied(problemFrom(PATROL), { depth: 'schemes' });
  const stepper = new Stepper(patrol.policy('Coarse'), PROJECTED);
  assert.deepEqual(
    stepper.options(null).map(({ probability }) => probability),
    [0.5, 0.5],
  );
  const step = stepped(stepper, ['Cell = 1']);
  const percept = Int32Array.from(stepper.options(step)[0].percept);
  percept[1] = 1 - percept[1];
  assert.throws(() => stepper.next(step, percept), ImpossibleObservationError);
});

test('among many observations, each is named by how it differs from the likeliest', () => {
  const sensors = studied(
    problemFrom(`model M horizon 2 state A, B: bool observation S[1..5]: bool
      action Look { for i in 1..5 { S[i] ~ bernoulli(if A' then 0.1 * i / 5 else 0.01) } reward if A and B then 1 else 0 }`),
  );
  const stepper = new Stepper(sensors.policy(), PROJECTED);
  const start = stepped(stepper, ['']);
  const names = stepper.options(start).map(({ percept }) => stepper.seenText(stepper.next(start, percept)));
  assert.deepEqual(names.slice(0, 2), ['the likeliest', 'but S[5]']);
});

test('on the tiger, more particles lose less', () => {
  const sampler = new ParticleSampler(studied(problemIn('examples/tiger.fpomdp', { horizon: 5 })).policy());
  assert.deepEqual(sampler.results(), [null, null, null, null]);
  while (!sampler.isDone) sampler.sample();
  const [fewest, , , most] = sampler.results();
  assert.ok(fewest.interval[0] > most.interval[1]);
});

// Choosing actions, setting beliefs and simulating, for listed vectors and for sums of terms.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { marginalOf } from '../../src/monitor/belief.ts';
import { actionTable } from '../../src/report/views/action-table.ts';
import { bandOf, histogramOf, runAt, spreadOf, storyOf } from '../../src/report/views/run-summaries.ts';
import { RunSampler } from '../../src/report/views/runs.ts';
import { fits, joined, startingFrom, tableFor, withProbability } from '../../src/report/views/set-belief.ts';
import { stepVerdict } from '../../src/report/views/step-verdict.ts';
import { retraced, Stepper, stepsTo } from '../../src/report/views/stepper.ts';
import { problemFrom, problemIn } from '../support/analysed.ts';
import { fleetRule, termPolicy } from '../support/term-sets.ts';
import { PATROL, studied } from './support.ts';

const [PROJECTED, EXACT] = [{ kind: 'projected' }, { kind: 'exact' }];
const tigerFor = (horizon, options?) =>
  studied(problemIn('examples/tiger.fpomdp', { horizon }), { depth: 'schemes', ...options });
const tiger = tigerFor(2);
const factory = studied(problemIn('examples/factory.fpomdp'), { depth: 'schemes' });
const fleetModel = problemIn('examples/fleet.fpomdp').model;
const fleet = termPolicy(fleetModel, fleetRule(fleetModel));
const fleetReference = { kind: 'projected', marginals: fleet.valueFunction.scheme, isExact: true };

const near = (numbers) => [...numbers].map((number) => +number.toFixed(6) + 0);
const named = (items, wanted) => items.findIndex(({ name }) => name === wanted);
const first = (stepper) => retraced(stepper, null);
const valuesAt = (policy, step, side = 'exact') =>
  Object.fromEntries(
    actionTable(policy, step).rows.map((row) => [policy.model.actions[row.action].name, near([row[side]])[0]]),
  );
/** The outset at which one variable has its value number `value` with this probability. */
const believing = (model, name, value, probability) => ({
  initial: startingFrom(model, [withProbability(tableFor(model, [], name), value, probability)]),
});

test('every action has its true value, also one that pruning left without a vector', () => {
  const policy = tiger.policy();
  const step = first(new Stepper(policy, PROJECTED, believing(tiger.model, 'Door', 0, 0.95)));
  // After a door, one step of listening is left. After listening at 0.95, the better of that and the right door.
  const heard = [
    [0.95 * 0.85, 0.05 * 0.15],
    [0.95 * 0.15, 0.05 * 0.85],
  ];
  const later = heard.reduce((sum, [left, right]) => sum + Math.max(-left - right, 10 * left - 100 * right), 0);
  const [Listen, OpenRight, OpenLeft] = near([-1 + 0.95 * later, 4.5 - 0.95, -94.5 - 0.95]);
  assert.deepEqual(valuesAt(policy, step), { Listen, OpenRight, OpenLeft });
  assert.equal(actionTable(policy, step).isEstimate, false);
});

test("a particle filter's values are those at its particles, and point-based values are estimates", () => {
  const policy = tiger.policy();
  const step = first(new Stepper(policy, { kind: 'particles', count: 7 }));
  const [left] = marginalOf(tiger.model, step.agent.belief, [0]);
  assert.equal(valuesAt(policy, step, 'approximate').OpenRight, near([110 * left - 100 - 0.95])[0]);
  const point = tigerFor(2, { method: 'point' }).policy();
  assert.equal(actionTable(point, first(new Stepper(point, EXACT))).isEstimate, true);
});

test('the user takes another action, is told what it loses, and the agent goes on from there', () => {
  const policy = tigerFor(4).policy();
  const stepper = new Stepper(policy, PROJECTED);
  const start = first(stepper);
  const heard = stepper.next(start, stepper.options(start)[0].percept);
  const chosen = { ...heard, taken: named(policy.model.actions, 'OpenLeft') };
  const { Listen, OpenLeft } = valuesAt(policy, heard);
  const loss = +(Listen - OpenLeft).toPrecision(4);
  assert.equal(
    stepVerdict(policy, chosen, null),
    `The policy takes Listen. You take OpenLeft in place of Listen. That loses ${loss}.`,
  );
  const last = stepper.next(chosen, stepper.options(chosen)[0].percept);
  for (const { belief } of [last.agent, last.exact])
    assert.deepEqual(near(marginalOf(policy.model, belief, [0])), [0.5, 0.5]);
  assert.equal(stepVerdict(policy, last), 'Both agents take Listen.');
  const again = retraced(new Stepper(policy, EXACT), last);
  assert.deepEqual(
    stepsTo(again).map(({ taken }) => policy.model.actions[taken].name),
    ['Listen', 'OpenLeft', 'Listen'],
  );
});

test('entered probabilities stay as long as they can, and the table always sums to 1', () => {
  const entering = (...entries) =>
    near(
      entries.reduce((table, [cell, p]) => withProbability(table, cell, p), {
        names: ['X'],
        probabilities: [1, 0, 0],
        entered: [],
      }).probabilities,
    );
  assert.deepEqual(entering([0, 0.4]), [0.4, 0.3, 0.3]);
  assert.deepEqual(entering([0, 0.4], [1, 0.5]), [0.4, 0.5, 0.1]);
  assert.deepEqual(entering([0, 0.4], [1, 0.9]), [0.1, 0.9, 0]);
  assert.deepEqual(entering([0, 0.4], [1, 0.4], [2, 0.6]), [0.2, 0.2, 0.6]);
  assert.deepEqual(entering([1, 7]), [0, 1, 0]);
  assert.equal(fits(factory.model, tableFor(tiger.model, [], 'Door')), false);
});

test('a correlation that the user sets at the last stage parts the agents, under the scheme that drops it', () => {
  const { model } = factory;
  const table = withProbability(joined(tableFor(model, [], 'F3'), tableFor(model, [], 'F4')), 3, 0.01);
  const outset = { initial: startingFrom(model, [table]), stagesToGo: 1 };
  const stepUnder = (name) => first(new Stepper(factory.policy(name), PROJECTED, outset));
  assert.deepEqual(valuesAt(factory.policy(), stepUnder('Closest')), {
    RejectP34: 3.3,
    ProcessP34: near([0.99 * 16 - 20])[0],
  });
  assert.match(stepVerdict(factory.policy(), stepUnder('Closest')), /^The agents differ.* That loses 7\.46\.$/);
  assert.equal(stepVerdict(factory.policy(), stepUnder('Directed')), 'Both agents take RejectP34.');
});

test('a visible variable can be set, for every kind of monitor', () => {
  const patrol = studied(problemFrom(PATROL), { depth: 'schemes' });
  const tables = [
    withProbability(tableFor(patrol.model, [], 'Cell'), 1, 1),
    withProbability(tableFor(patrol.model, [], 'Leak[0]'), 1, 1),
  ];
  for (const monitor of [PROJECTED, EXACT, { kind: 'particles', count: 20 }]) {
    const { agent } = first(new Stepper(patrol.policy(), monitor, { initial: startingFrom(patrol.model, tables) }));
    assert.deepEqual(near(marginalOf(patrol.model, agent.belief, [2])), [0, 1]);
    assert.equal(patrol.model.actions[agent.action].name, 'Seal');
  }
});

test('on the fleet, a set belief reaches the variables that depend on it, and any action can be taken', () => {
  const crack = named(fleetModel.states, 'Cracked[3]');
  const stepper = new Stepper(fleet, PROJECTED, believing(fleetModel, 'BadBatch', 1, 1), fleetReference);
  const step = first(stepper);
  assert.deepEqual(near(marginalOf(fleetModel, step.agent.belief, [crack])), [0.7, 0.3]);
  const { rows, isEstimate } = actionTable(fleet, step);
  assert.deepEqual([fleetModel.actions[rows[0].action].name, rows.length, isEstimate], ['Recall', 42, true]);
  const chosen = { ...step, taken: named(fleetModel.actions, 'Repair[3]') };
  assert.match(stepVerdict(fleet, chosen), /You take Repair\[3\] in place of Recall\. That loses an estimated \d/);
  const next = stepper.next(chosen, stepper.options(chosen)[0].percept);
  assert.deepEqual(near(marginalOf(fleetModel, next.agent.belief, [crack])), [1, 0]);
});

function sampled(runs, ...setting) {
  const sampler = new RunSampler(...setting);
  while (sampler.paths.length < runs) sampler.sample();
  return { sampler, own: sampler.paths.slice(0, runs), reference: sampler.referencePaths?.slice(0, runs) };
}

test('simulated returns agree with the value, and their plots with each other', () => {
  const { policy, analysis } = tigerFor(5);
  const { sampler, own } = sampled(600, policy(), EXACT, {}, null);
  const { mean, quantiles } = spreadOf(own);
  assert.ok(mean.low < analysis.solution.value && analysis.solution.value < mean.high && mean.high - mean.low < 3);
  assert.deepEqual([sampler.steps, sampler.isCut], [5, false]);
  const band = bandOf(own);
  assert.deepEqual(near([band[2].mean, band[5].mean, band[5].low]), near([-1.95, mean.mean, quantiles[1]]));
  const bars = histogramOf([own]);
  assert.deepEqual(near([bars.reduce((sum, { share }) => sum + share, 0)]), [1]);
  assert.ok(bars[0].from < quantiles[0] && quantiles[0] < bars[0].to);

  // The worst run opens the tiger's door, against a belief of 0.97.
  const { actions, rows } = storyOf(sampler, policy().valueFunction, runAt(own, 0));
  const opened = actions.findIndex((action) => action !== 0);
  const { believed, held } = rows[actions[opened] - 1];
  assert.deepEqual([held[opened], believed[opened].toFixed(2)], [true, '0.03']);
});

test('the reference agent meets the same random numbers, so a lossless scheme has the very same runs', () => {
  const directed = sampled(30, factory.policy('Directed'), PROJECTED, {}, EXACT);
  assert.deepEqual(directed.own, directed.reference);
  const closest = sampled(30, factory.policy('Closest'), PROJECTED, {}, EXACT);
  assert.deepEqual(closest.reference, directed.reference);
  assert.notDeepEqual(closest.own, closest.reference);
});

test("the fleet's runs are costs, cut where the discount has faded", () => {
  const { sampler, own } = sampled(2, fleet, PROJECTED, believing(fleetModel, 'BadBatch', 1, 1), fleetReference);
  assert.deepEqual([sampler.steps, sampler.isCut], [104, true]);
  assert.ok(own.every((path) => path[1] >= 80 && path[104] > path[1]));
});

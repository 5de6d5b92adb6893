// What the pipeline and the views make of a value function whose vectors are sums of terms.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PROJECTED } from '../../src/agent/monitor.ts';
import { policyOf } from '../../src/analysis/policy.ts';
import { analyzeJson } from '../../src/present/json.ts';
import { modelSummary } from '../../src/present/summaries.ts';
import { verdictSentences } from '../../src/present/verdict.ts';
import { formulaOf } from '../../src/present/formula.ts';
import { firstDifference } from '../../src/report/views/first-difference.ts';
import { certainEnds } from '../../src/report/views/line-ends.ts';
import { policyGraph } from '../../src/report/views/policy-graph.ts';
import { stepVerdict } from '../../src/report/views/step-verdict.ts';
import { Stepper } from '../../src/report/views/stepper.ts';
import { segmentsBetween } from '../../src/report/views/value-line.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { seededRandom } from '../../src/support/random.ts';
import { analysed, problemIn } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { fleetRule, randomTerms, termPolicy } from '../support/term-sets.ts';

const problem = problemIn('examples/fleet.fpomdp');
const { model } = problem;
const valueFunction = fleetRule(model);
const [set] = valueFunction.stages[0].sets;

const judged = (scheme) => analysed(problem, { valueFunction, scheme, runs: 60 });

test("the fleet's exact scheme loses nothing, and what cannot apply is left out with no note", () => {
  const analysis = judged('ByBatch');
  const { method, value, valueInterval, measured, cost, notes, stages } = analyzeJson(problem, analysis);
  assert.equal(method, 'factored');
  assert.ok(valueInterval[0] < value && value < valueInterval[1]);
  assert.match(modelSummary(model, analysis), /^Measured cost [\d.]+ ± [\d.]+; .*for i in 1\.\.20/);
  assert.deepEqual([measured.atMost, measured.exact, cost.numbers], [0, true, 122]);
  assert.deepEqual(stages[0].vectors[1].switchSet, [1]);
  assert.deepEqual([analysis.found.worst, notes], [null, []]);
  assert.deepEqual(
    policyOf(model, { ...analysis, found: null }).plans[0][0][0].approximation.marginals,
    valueFunction.scheme,
  );
});

test('a density tree that was asked for is left out with a note', () => {
  const { notes } = analysed(problem, {
    valueFunction,
    scheme: 'ByBatch',
    runs: 2,
    depth: 'schemes',
    budget: { leaves: 2 },
  });
  assert.deepEqual(notes, ["Left out the search for a density tree: the factored solver's policies cannot use one."]);
});

test('independent marginals lose against it, and the value is that of the agent that would be exported', () => {
  const analysis = judged('Independent');
  const { value, measured, lossless } = analyzeJson(problem, analysis);
  assert.ok(measured.interval[0] > 0 && measured.interval[1] > 21 && !lossless, JSON.stringify(measured.interval));
  assert.deepEqual(measured.reference.scheme[0], ['BadBatch', 'Cracked[1]']);
  assertClose(analysis.solution.value - value, measured.loss, 1e-9);
  assert.match(modelSummary(model, analysis), /^Measured cost .* with the solver's own scheme; .*keep no correlation/);
  assert.match(verdictSentences(model, analysis)[0], /solver's own scheme; with the chosen one it has cost \d/);
});

test('a formula shows the terms that set its vector apart, and counts the others', () => {
  assert.equal(formulaOf(model, set, set.vectors[3].values, 90), '-60 + 100·Cracked[1]');
  const shared = {
    ...set,
    vectors: set.vectors.map((vector) => ({ ...vector, values: vector.values.map((value) => value - 500) })),
  };
  assert.equal(
    formulaOf(model, { ...shared, vectors: shared.vectors.slice(2) }, shared.vectors[5].values, 41),
    '-560 - 400·Cracked[2] + 20 other terms',
  );
  const [long] = randomTerms(model, seededRandom(0), { terms: 500 }).stages[0].sets;
  assert.ok(long.vectors.every((vector) => formulaOf(model, long, vector.values, 90).length <= 90));
});

test('the stepper sets the agent beside the reference monitor, and draws what is seen by its chance', () => {
  const reference = { kind: 'projected', marginals: valueFunction.scheme, isExact: false };
  const stepper = new Stepper(termPolicy(model, valueFunction, []), PROJECTED, undefined, reference);
  const first = stepper.next(null, stepper.options(null)[0].percept);
  const random = seededRandom(0);
  const echoes = Array.from({ length: 400 }, () => stepper.drawn(first, random)[2]).filter((echo) => echo === 1);
  const { probability } = stepper.options(first).find(({ percept }) => percept[2] === 1);
  assert.ok(Math.abs(echoes.length / 400 - probability) < 0.05, `${echoes.length} for ${probability}`);
  assert.match(
    stepVerdict(stepper.policy, firstDifference(stepper, first, NO_DEADLINE), 'reference'),
    /differ: the reference one takes/,
  );
});

test('the value function is drawn from the likeliest start to where a term holds, and the policy as a graph', () => {
  const solved = { model, valueFunction };
  const [start, badBatch] = certainEnds(solved, { stage: 0, set: 0 });
  assert.equal(badBatch.label, 'BadBatch, and otherwise the likeliest first state');
  const actions = segmentsBetween(model, set, start, badBatch).map(({ vector, from }) => [
    model.actions[set.vectors[vector].action].name,
    from,
  ]);
  assert.deepEqual(actions, [
    ['Wait', 0],
    ['Recall', 0.85],
  ]);
  const { nodes } = policyGraph(solved, { maxNodes: 6, unreached: false }, () => NO_DEADLINE);
  assert.deepEqual(
    nodes.slice(0, 2).map(({ action }) => model.actions[action].name),
    ['Inspect[1]', 'Inspect[2]'],
  );
});

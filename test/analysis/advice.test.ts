// Which question the search answers, the recommendation, and requirements from the start.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { analyze } from '../../src/analysis/analyze.ts';
import { simulate } from '../../src/analysis/simulate.ts';
import { measuredLoss } from '../../src/analysis/steps/loss.ts';
import { analysisLines } from '../../src/cli/print/analysis.ts';
import { analyzeJson } from '../../src/present/json.ts';
import { modelSummary } from '../../src/present/summaries.ts';
import { whySentences } from '../../src/present/why.ts';
import { costPoints } from '../../src/report/views/trade-offs.ts';
import { deadlineIn, NO_DEADLINE } from '../../src/support/deadline.ts';
import { OutOfTimeError } from '../../src/support/errors.ts';
import { engine, problemFrom, problemIn } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { example, textOf } from '../support/files.ts';
import { fleetRule } from '../support/term-sets.ts';

/** Within 6 constraints some vector can always switch, but {X0, X2} loses nothing from the start. */
const LOSSY = `${textOf('test/reference/advice/m5047.fpomdp')}\nbudget constraints 6\n`;
const FACTORY = example('factory').replace(/^(require|budget).*/gm, '');

function analysed(text, options = {}) {
  const problem = problemFrom(text);
  const analysis = analyze(problem, options, engine);
  return { problem, analysis, json: analyzeJson(problem, analysis) };
}

test('the schemes serve the start, unless the worst case is asked for or can be made lossless', () => {
  const short = LOSSY.replace(/^horizon.*/m, 'horizon 1').replace('constraints 6', 'constraints 4');
  for (const [text, options, objective] of [
    [short, {}, 'start'],
    [`${short} require loss from start <= 1`, {}, 'start'],
    [short, { bound: 'u' }, 'worstCase'],
    [short, { quick: true }, 'worstCase'],
    [`${short} require loss <= 99`, {}, 'worstCase'],
    [`${short} require loss <= 99`, { bound: 'start' }, 'start'],
    [FACTORY, {}, 'worstCase'],
    [FACTORY, { method: 'point' }, 'start'],
  ]) {
    const { problem, analysis, json } = analysed(text, { depth: 'schemes', ...options });
    assert.equal(json.objective, objective, JSON.stringify(options));
    assert.notEqual(json.recommended, null);
    assert.deepEqual(simulate(problem, options, engine).found.vectors, analysis.found.vectors);
  }
});

test('the recommendation leads, and has the figures of an equal declared scheme', () => {
  const { problem, analysis, json } = analysed(`${LOSSY} scheme Mine = {X2, X0}`);
  assert.match(modelSummary(problem.model, analysis), /keep \{X0, X2\}, which loses nothing/);
  assert.deepEqual(json.recommended, { ...json.schemes[0], name: 'recommended' });
  assert.deepEqual([json.bounds, json.measured], [json.recommended.bounds, json.recommended.measured]);
});

test('the recommended scheme can take the place of the search', () => {
  const { json } = analysed(FACTORY, { scheme: 'recommended' });
  assert.equal(json.objective, null);
  for (const { scheme } of json.stages.flatMap(({ vectors }) => vectors))
    assert.deepEqual(scheme, json.recommended.scheme);
  assert.equal(json.recommended.text, '{FM, F3} {F3, F4}');
});

test('a requirement from the start is decided by enumeration, on point-based vectors too', () => {
  const lines = ['loss from start <= 0', 'loss(Closest) from start <= 1', 'loss(Closest) from start <= 0.9'];
  for (const method of ['exact', 'point']) {
    const { json } = analysed(FACTORY + lines.map((line) => `require ${line}\n`).join(''), { method });
    assert.deepEqual(
      json.requirements.map(({ verdict }) => verdict),
      ['met', 'met', 'violated'],
    );
    assert.match(json.requirements[2].message, /loss\(Closest\) from start <= 0\.9 .*the agent loses 1\./);
  }
});

test('an unmet requirement from the start names a budget that meets it', () => {
  const { analysis } = analysed(`${FACTORY} budget constraints 5 require loss from start <= 0.5`);
  assert.deepEqual(analysis.requirements[0].neededBudget, { constraints: 7, marginal: 3 });
});

test('the shares sum to the measured loss, and the explanation is of the mistake that really happens', () => {
  const problem = problemFrom(FACTORY);
  const analysis = analyze(problem, { scheme: problem.schemes[0] }, engine);
  const { stages, measured } = analyzeJson(problem, analysis);
  const costly = stages.flatMap(({ vectors }) => vectors).filter(({ lossShare }) => lossShare !== 0);
  assert.equal(costly.length, 1);
  assertClose([costly[0].visits, costly[0].lossShare], [1, measured.loss]);
  assert.match(
    whySentences(problem.model, analysis.solution.valueFunction, analysis.found).join(' '),
    /^With 1 stage to go, this agent takes ProcessP34 where the exact agent takes RejectP34\. That loses 1\. The agent puts the probability of F\d and F\d at 0\.0056\d, where it is 0\.00625\. It gets there from the model's start by StampP1, .*, ProcessP2\.$/,
  );
});

test('an estimate beyond the range of the values is left out of the text, and stays in the JSON', () => {
  const factory = analysed(FACTORY, { method: 'point' });
  assert.ok(factory.json.schemes[0].bounds.u > 6000);
  assert.doesNotMatch(analysisLines(factory.problem, factory.analysis, false).join('\n'), /U ≈ 6\d\d\d/);
});

test('a plot puts each scheme once, at its own cost', () => {
  const { problem, analysis } = analysed(FACTORY, { bound: 'start', depth: 'tradeOffs' });
  const ours = costPoints(problem, analysis).filter(({ series }) => series === 'ours');
  assert.deepEqual(
    ours.map(({ costs, losses }) => `${costs.constraints} constraints lose ${losses.measured.text}`),
    ['5 constraints lose 1', '6 constraints lose 0', '7 constraints lose 0'],
  );
});

test("the recommended scheme's loss is measured in the overtime if its own share was too short, and no other's is", () => {
  const problem = problemIn('examples/fleet.fpomdp');
  const subject = { model: problem.model, valueFunction: fleetRule(problem.model) };
  const [apart] = analyze(
    problem,
    { depth: 'schemes', valueFunction: subject.valueFunction, runs: 10 },
    engine,
  ).declared;
  const measure = (recommended) => {
    const turn = { engine: { ...engine, deadline: deadlineIn(0) }, overtime: NO_DEADLINE, fallShort: () => {} };
    return measuredLoss.run({ subject, options: {}, findings: { recommended } }, apart, turn);
  };
  assert.equal(measure(apart).loss.runs, 10);
  assert.throws(() => measure(null), OutOfTimeError);
});

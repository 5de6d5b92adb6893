import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { NOTHING_YET } from '../../src/analysis/result.ts';
import { entryFor, GLOSSARY, withTerms } from '../../src/present/glossary.ts';
import { lossLabel } from '../../src/present/judgement.ts';
import { unmetBriefly } from '../../src/present/requirements.ts';
import { valueBriefly } from '../../src/present/solution.ts';
import { standingOf } from '../../src/present/standing.ts';
import { modelSummary, schemeSummary } from '../../src/present/summaries.ts';
import { changeText, knownValueOf } from '../../src/present/value-change.ts';
import { exportSentences, verdictSentences } from '../../src/present/verdict.ts';
import { whyQuestion, whySentences } from '../../src/present/why.ts';
import { headlineOf } from '../../src/report/views/headline.ts';
import { analysed, problemFrom } from '../support/analysed.ts';

const FACTORY = readFileSync(new URL('../../examples/factory.fpomdp', import.meta.url), 'utf8');
const problem = problemFrom(`${FACTORY} require loss(Closest) <= 1.1`);
const { model } = problem;
const analysis = analysed(problem);
const SAMPLED = {
  loss: 0.31234,
  interval: [0.28123, 0.34345],
  atMost: 0.4,
  exact: false,
  runs: 2000,
  baseline: 'exactAgent',
};

const withRecommended = (changes) => ({ ...analysis, recommended: { ...analysis.declared[0], ...changes } });
const verdictOn = (text, options = {}) => {
  const own = problemFrom(text);
  return verdictSentences(own.model, analysed(own, options));
};

test('the verdict says what the policy is worth, what to do first, what to keep, and what that loses', () => {
  assert.deepEqual(verdictSentences(model, analysis), [
    'Optimal value 12.1: the total reward that the best policy can expect.',
    'First action: StampP1.',
    'Correlations to keep: {FM, F3} {F3, F4}. The belief then takes 12 numbers instead of 32. ' +
      "To keep all this at once is over the budget. The search's schemes stay within it by keeping less at a time.",
    'What that loses: nothing, from any start.',
  ]);
  const { verdict } = headlineOf('factory.fpomdp', problem, analysis);
  assert.deepEqual(
    verdict.map(({ lead, rest }) => `${lead}: ${rest}`),
    verdictSentences(model, analysis),
  );
});

test('an export says so where its schemes are not the recommended one', () => {
  assert.match(exportSentences(model, analysis).slice(4).join(' '), /search's schemes.*--scheme recommended/);
  assert.doesNotMatch(exportSentences(model, withRecommended({ loss: null })).join(' '), /at most/);
});

test('bound, estimate and measured stay different words', () => {
  const lost = (changes) => verdictSentences(model, withRecommended(changes))[3];
  assert.match(lost({}), /a measured loss of 1\. From any start, a bound proves that it loses at most 1\.25\.$/);
  const totals = { ...analysis.declared[0].totals, guaranteed: false };
  assert.match(lost({ totals, loss: SAMPLED }), /measured loss of 0\.312 \(95 % interval.*only an estimate, 1\.25\.$/);
  assert.doesNotMatch(lost({ totals }), /bound|proves/);
  const unproved = {
    ...withRecommended({ totals, loss: null, isTotalTelling: false }),
    recommendation: { isExact: false },
  };
  assert.match(verdictSentences(model, unproved)[3], /has not been measured/);
  assert.equal(
    lossLabel({ ...analysis.declared[0], totals, loss: { ...SAMPLED, atMost: 9 } }),
    'Measured loss ≤ 9 (99 %)',
  );
});

test('the first action owns up to ties, and to a start that is seen', () => {
  const tie =
    'model M horizon 1 state X: bool action A { reward if X then 1 else 0 } action B { reward if X then 0 else 1 }';
  assert.equal(verdictOn(`${tie} initial { X ~ bernoulli(0.5) }`)[1], 'First action: A or B, which are equally good.');
  const even = problemFrom(tie);
  const { solution } = analysed(even, { depth: 'solve' });
  const unproved = { ...solution, valueFunction: { ...solution.valueFunction, origin: 'imported' } };
  assert.equal(
    verdictSentences(even.model, { ...NOTHING_YET, solution: unproved })[1],
    'First action: A or B, which this policy does not tell apart.',
  );
  const seen = `model M horizon 1 visible state V: bool initial { V ~ bernoulli(0.8) }
    action Yes { reward if V then 1 else 0 } action No { reward if V then 0 else 1 }`;
  assert.deepEqual(verdictOn(seen).slice(1), [
    'First action: it depends on what is seen at the start. Most often Yes.',
    'Correlations to keep: there are none, since the agent sees every variable.',
  ]);
});

test('a diagnostic is one sentence of at most 160 characters, whatever the names', () => {
  for (const length of [1, 12, 25, 45, 70, 400]) {
    const renamed = (named) => ({ ...named, name: named.name + 'x'.repeat(length) });
    const long = { ...model, states: model.states.map(renamed), actions: model.actions.map(renamed) };
    const named = { ...problem, model: long, schemes: problem.schemes.map(renamed) };
    const judgements = [...analysis.declared, { ...analysis.declared[0], loss: SAMPLED }].map(renamed);
    const summaries = [
      ...['done', 'outOfBudget'].map((status) => modelSummary(long, { ...withRecommended({ loss: SAMPLED }), status })),
      modelSummary(long, { ...NOTHING_YET, status: 'failed', notes: [`${long.states[0].name} broke. Try again.`] }),
      ...judgements.map((judgement) => schemeSummary(long, judgement)),
      unmetBriefly(named, named.requirements[1], analysis.requirements[1]),
    ];
    for (const summary of summaries) {
      assert.ok(summary.length <= 160, summary);
      assert.match(summary, /^(?:(?!\. ).)*\.$/);
    }
    assert.match(summaries[1], /^Optimal value 12\.1.*measured loss 0\.312.*time limit/);
  }
});

test('the time limit is the normal end of the factored solver alone', () => {
  const ended = (method) => ({ ...analysis, status: 'outOfBudget', solution: { ...analysis.solution, method } });
  assert.equal(standingOf(ended('factored')).label, 'best so far');
  assert.deepEqual(
    ['factored', 'point'].map((method) => headlineOf('', problem, ended(method)).standing),
    ['done', 'partial'],
  );
});

test('a value has moved only where its uncertainty allows that to be said', () => {
  const known = (changes, own = model) => knownValueOf(own, { ...analysis.solution, ...changes });
  const measured = (value) => known({ value, valueInterval: [value - 1, value + 1] });
  assert.equal(changeText(known({}), known({ value: 10 })), 'down 2.1 from 12.1');
  assert.equal(changeText(known({}), known({})), 'unchanged');
  assert.equal(changeText(measured(50), measured(51)), 'no clear change (was 50 ± 1)');
  assert.equal(changeText(known({ value: 1, upper: 2 }), known({ value: 3, upper: 4 })), 'up (was 1 to 2)');
  const costs = { ...model, objective: 'cost' };
  assert.equal(changeText(known({ value: -5 }, costs), known({ value: -7 }, costs)), 'up 2 from 5');
  assert.equal(
    valueBriefly(costs, { ...analysis.solution, value: -1234.567, upper: -1000.019 }),
    'Optimal cost 1000 to 1235',
  );
});

test("terms are found in a text, but the model's own names stay plain", () => {
  const terms = (text, own = null) =>
    withTerms(text, own).flatMap(({ text, entry }) => (entry ? `${text}: ${entry.anchor}` : []));
  const text = 'Measured loss of two marginals; B e policy';
  assert.deepEqual(terms(text), [
    'Measured loss: measured-loss',
    'marginals: marginal',
    'B: other-bounds',
    'policy: policy',
  ]);
  const named = problemFrom('model M horizon 1 state B, policy: bool action Go { reward 1 }');
  assert.deepEqual(terms(text, named), ['Measured loss: measured-loss', 'marginals: marginal']);
});

test('the glossary gives each term one entry, and defines these before it uses them', () => {
  const all = GLOSSARY.flatMap(({ terms }) => terms.map((term) => term.toLowerCase()));
  assert.deepEqual(all, [...new Set(all)]);
  const terms = [
    'belief',
    'policy',
    'α-vector',
    'correlation',
    'marginal',
    'scheme',
    'junction tree',
    'switch set',
    'bound',
    'measured loss',
  ];
  for (const term of terms) {
    const first = GLOSSARY.find(({ paragraphs }) => paragraphs.join(' ').toLowerCase().includes(term));
    assert.equal(first.title, entryFor(term).title, term);
  }
});

test('a bracket says which end the policy found is sure of', () => {
  const solution = { ...analysis.solution, value: -7, upper: -5, method: 'point' };
  const worth = (own) => verdictSentences(own, { ...analysis, solution })[0];
  assert.match(worth(model), /between -7 and -5: .* The policy found so far earns at least -7\.$/);
  assert.match(
    worth({ ...model, objective: 'cost' }),
    /between 5 and 7: .* The policy found so far costs at most 7\.$/,
  );
});

test('a loss whose interval holds 0 is not called a loss in any view', () => {
  const loss = { ...SAMPLED, loss: -604, interval: [-1810, 563], atMost: 2400 };
  const unclear = withRecommended({ loss, isTotalTelling: false });
  assert.match(verdictSentences(model, unclear)[3], /^What that loses: nothing that the runs can show\. .* -604 /);
  assert.match(modelSummary(model, unclear), /; no clear loss \(95 % interval -1810 to 563\)\.$/);
  assert.equal(whyQuestion(unclear.recommended), 'Where could this lose?');
});

test('an action whose name is a number is called an action', () => {
  const numbered = { ...model, actions: model.actions.map((action, at) => ({ ...action, name: `${at}` })) };
  assert.equal(verdictSentences(numbered, analysis)[1], 'First action: action 0.');
  const why = whySentences(numbered, analysis.solution.valueFunction, analysis.declared[0]);
  assert.match(why[0], /takes action \d where the exact agent takes action \d\./);
});

test('the size of the whole belief is that of the hidden variables, and says so where some are visible', () => {
  const [, , keep] = verdictOn(`model M horizon 1 visible state V: bool state A, B, C: bool
    action Go { reward if V and A and B and C then 1 else 0 }`);
  assert.match(keep, /6 numbers instead of 8 for the hidden variables\.$/);
});

test('a dropped family is named whole, and a list that is cut is not counted', () => {
  const lamps =
    problemFrom(`model Lamps horizon 1 state Main, Lit[1..14]: bool scheme Apart = {} action Pass { reward 3 }
    action Bet { reward sum(i in 1..14: if Main and Lit[i] then 1 else 0) }`);
  const [apart] = analysed(lamps, { depth: 'schemes' }).declared;
  assert.match(schemeSummary(lamps.model, apart), /drops \{Main, Lit\[i\]\} for i in 1\.\.14, and/);
  const dropped = [
    [
      [0, 1],
      [2, 5],
      [3, 9],
    ],
  ];
  assert.match(schemeSummary(lamps.model, { ...apart, dropped }), /drops \{Main, Lit\[1\]\} among others, and/);
});

test('a recommendation that the runs cannot tell from others says so', () => {
  const unsure = { ...withRecommended({ loss: SAMPLED }), recommendation: { isUncertain: true } };
  assert.match(verdictSentences(model, unsure)[2], /too few to show that this is better than other schemes/);
  assert.match(modelSummary(model, unsure), /as a first guess, keep/);
});

test('the mean of a few runs is no verdict', () => {
  const early = withRecommended({ loss: { ...SAMPLED, runs: 2 }, isTotalTelling: false });
  assert.equal(
    verdictSentences(model, early)[3],
    'What that loses: not known yet, since there was time for only 2 runs.',
  );
  assert.doesNotMatch(modelSummary(model, early), /loss/);
});

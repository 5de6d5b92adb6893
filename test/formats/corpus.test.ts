// Public models by other people, which lie outside the project, against figures from other solvers.
// The entries with a bracket are tested with point-based solving, in test/point.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { flatten } from '../../src/model/flat-model.ts';
import { jointSize } from '../../src/model/model.ts';
import { importPolicy } from '../../src/node/policy-files.ts';
import { assertClose } from '../support/close.ts';
import { inCorpus, withCorpus } from '../support/files.ts';
import { converted, CORPUS, matrices, modelOf, readFile, solve, valueOf } from './helpers.ts';

const load = async (name, overrides?) => modelOf(await readFile(inCorpus(name), overrides));

test('every entry has a value, a bracket or an expectation', () => {
  assert.deepEqual(
    CORPUS.filter((entry) => !['value', 'lower', 'expect'].some((kind) => kind in entry)),
    [],
  );
});

for (const { file, states, horizon, value, valueAtUniform } of CORPUS.filter((entry) => 'value' in entry)) {
  test(`${file} has its value`, withCorpus, async () => {
    const model = await load(file, { horizon });
    const valueFunction = solve(model);
    assert.equal(jointSize(model.states), states);
    assertClose(valueAtStart(model, valueFunction), value, 1e-4);
    if (valueAtUniform !== undefined)
      assertClose(valueAtStart(await load(file, { horizon, initial: 'uniform' }), valueFunction), valueAtUniform, 1e-4);
  });
}

const IRREGULAR = {
  'pomdp/ejs4.POMDP': [/^error: .*no discount/, /"values: rewards"/],
  'pomdp/ejs7.POMDP': [
    /^error: .*no discount/,
    /"values: rewards"/,
    /^error: The observation probabilities .* sum to 1.1/,
  ],
  'pomdp/gym_floatreset.v0.pomdp': [/^error: "OO:"/],
  'pomdp/lesser_sand_plover.pomdp': [/^error: No observation probabilities .* next state in \{36, 37/],
  'pomdp/light_maze.POMDP': [/^warning: .*equally likely/],
  'pomdp/pypomdp_Tiger-3D.POMDP': [/^error: "costs:"/],
  'pomdpx/ActionMonitorNew.pomdpx': [],
  'pomdpx/MOMDPExample.pomdpx': [/^error: The probabilities of obs_sensor for .* not 1/],
  'pomdpx/RockSample_1x3_DD.pomdpx': [],
};

const isRefused = (file) => IRREGULAR[file]?.some(({ source }) => source.startsWith('^error')) ?? false;

for (const { file, expect } of CORPUS.filter((entry) => 'expect' in entry)) {
  test(`${file}: ${expect}`, withCorpus, async () => {
    const { problem, findings } = await readFile(inCorpus(file));
    const lines = findings.map(({ severity, message }) => `${severity}: ${message}`);
    for (const pattern of IRREGULAR[file])
      assert.ok(
        lines.some((line) => pattern.test(line)),
        `${pattern} in ${lines}`,
      );
    assert.equal(problem === null, isRefused(file));
  });
}

test('the diagram and table files of RockSample differ only in the exit cell', withCorpus, async () => {
  const [table, diagram] = [
    matrices(await load('pomdpx/RockSample_1x3_TBL.pomdpx')),
    matrices(await load('pomdpx/RockSample_1x3_DD.pomdpx')),
  ];
  const beforeExit = ({ O, R }) => [O, R].map((byAction) => byAction.map((rows) => rows.slice(0, 4)));
  assert.deepEqual([diagram.start, diagram.T, beforeExit(diagram)], [table.start, table.T, beforeExit(table)]);
  assert.deepEqual([diagram.R[3][4], table.R[3][4]], [-100, 0]);
});

/** All that a solver sees of a model. An export gives a model with one observation two. */
function numbersOf(model, withObservations) {
  const { initial, actions } = flatten(model);
  const parts = actions.flatMap(({ transitions, observations, rewards }) => [
    ...Object.values(transitions),
    ...(withObservations ? Object.values(observations) : []),
    rewards,
  ]);
  return [initial, ...parts];
}

for (const { file } of CORPUS.filter((entry) => !isRefused(entry.file))) {
  test(`${file} is the same as .fpomdp, and converted back`, withCorpus, async () => {
    // This one has too many transitions to list, and its Booleans change their order.
    const isListed = !file.includes('sysadmin');
    const model = await load(file, isListed ? { horizon: null, discount: 0.9 } : { horizon: 2 });
    const ours = await converted(model, 'fpomdp');
    const back = await converted(ours, file.startsWith('pomdp/') ? 'pomdp' : 'pomdpx');
    if (!isListed) return assertClose([valueOf(ours), valueOf(back)], [19.5, 19.5]);
    const [expected, ...copies] = [model, ours, back].map((one) => numbersOf(one, jointSize(model.observations) > 1));
    for (const copy of copies) {
      const isSame = (numbers, part) =>
        numbers.length === copy[part].length && numbers.every((number, at) => Math.abs(number - copy[part][at]) < 1e-9);
      assert.ok(expected.every(isSame));
    }
  });
}

test('the policies of the corpus give the values of their models', withCorpus, async () => {
  for (const [policy, file, value] of [
    ['Tiger_xml.policy', 'pomdpx/Tiger.pomdpx', 19.3711],
    ['voicemail.policy', 'pomdp/voicemail.pomdp', 2.7289],
    ['gouldian4_alt.policy', 'pomdpx/gouldian4_alt.pomdpx', 85.07],
    ['paint.95-1618296.pg', 'pomdp/paint.95.pomdp', 3.2936],
  ]) {
    const model = await load(file);
    const { valueFunction, notes } = await importPolicy(inCorpus(`policies/${policy}`), model);
    assertClose(valueAtStart(model, valueFunction), value, 1e-3, policy);
    assert.deepEqual(notes, []);
  }
});

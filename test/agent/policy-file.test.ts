import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import * as runtime from '../../src/library/runtime.ts';
import { fingerprint } from '../../src/agent/policy-file/fingerprint.ts';
import { serializePolicy } from '../../src/agent/policy-file/serialize.ts';
import { measureLoss } from '../../src/evaluate/measure-loss.ts';
import { tabulate } from '../../src/model/table.ts';
import { seededRandom } from '../../src/support/random.ts';
import { engine } from '../support/analysed.ts';
import {
  exampleProblem,
  policyOf,
  policyWith,
  randomApproximation,
  solved,
  withoutSuccessors,
} from '../support/policies.ts';
import { randomModel, withConditions } from '../support/random-model.ts';
import { asTerms, randomTerms, termPolicy } from '../support/term-sets.ts';

const { createAgent, parsePolicy, PolicyFileError } = runtime;
const SAMPLE = readFileSync(new URL('samples/version-1.policy.json', import.meta.url), 'utf8');

const SAMPLE_2 = readFileSync(new URL('samples/version-2.policy.json', import.meta.url), 'utf8');

function refusal(change, sample = SAMPLE) {
  const document = JSON.parse(sample);
  change(document);
  try {
    parsePolicy(JSON.stringify(document));
  } catch (error) {
    assert.ok(error instanceof PolicyFileError, error.stack);
    return error.message;
  }
  return assert.fail(`${change} was accepted`);
}

test('a policy of format version 1 still runs', () => {
  const policy = parsePolicy(`\uFEFF${SAMPLE}`);
  const agent = createAgent(policy);
  agent.observe({ Rush: false });
  assert.equal(agent.act(), 'Inspect');
  agent.observe({ Rush: false, Rattle: false });
  assert.equal(agent.act(), 'Run');
  assert.deepEqual(JSON.parse(serializePolicy(policy)), JSON.parse(SAMPLE));
});

test('an exported policy is the same policy', () => {
  for (let seed = 0; seed < 40; seed++) {
    const model = randomModel(seed, { visible: seed % 2 });
    const random = seededRandom(seed);
    const policy = policyWith(model, solved(model), () => randomApproximation(model, random));
    const text = serializePolicy(policy);
    const read = parsePolicy(text, model);
    assert.equal(serializePolicy(read), text);
    assert.equal(measureLoss(read, {}, engine).loss, measureLoss(policy, {}, engine).loss);
  }
});

test('a policy of format version 2 still runs', () => {
  const policy = parsePolicy(SAMPLE_2);
  const firstAction = (Rush) => {
    const agent = createAgent(policy);
    agent.observe({ Rush });
    return agent.act();
  };
  assert.deepEqual([firstAction(false), firstAction(true)], ['Inspect', 'Run']);
  assert.deepEqual(JSON.parse(serializePolicy(policy)), JSON.parse(SAMPLE_2));
});

test('sums of terms, conditions and short lists of stages come back as they were, in version 2', () => {
  for (let seed = 0; seed < 30; seed++) {
    const plain = randomModel(seed, { visible: 1, horizon: 3 });
    const model = seed % 3 === 1 ? withConditions(plain, seed) : plain;
    const whole = solved(plain);
    const valueFunction = [
      { ...(seed % 2 ? asTerms(model, whole) : randomTerms(model, seededRandom(seed))), scheme: [[0, 1]] },
      withoutSuccessors(whole),
      withoutSuccessors({ stages: whole.stages.slice(0, 2) }),
    ][seed % 3];
    const policy = termPolicy(model, valueFunction, []);
    const text = serializePolicy(policy);
    const needsNothing = seed % 3 === 1 && model.actions.every(({ when }) => when === undefined);
    assert.equal(JSON.parse(text).formatVersion, needsNothing ? 1 : 2);
    const read = parsePolicy(text, model);
    assert.deepEqual(read.model.actions, model.actions);
    if (seed % 3 === 0) assert.deepEqual(read, policy);
    assert.equal(serializePolicy(read), text);
    if (model !== plain && !needsNothing) assert.throws(() => parsePolicy(text, plain), /another model/);
  }
});

test('terms that overlap, and numbers that are cut short, are refused with their place', () => {
  const set = (file) => file.stages[0].sets[0];
  assert.match(
    refusal((file) => (set(file).terms[1] = set(file).terms[0]), SAMPLE_2),
    /terms must share no column/,
  );
  assert.match(
    refusal((file) => (set(file).vectors[0].values.numbers = 'AAAA'), SAMPLE_2),
    /vectors\[0\]\.values\.numbers must hold a finite number for each bit/,
  );
});

test('what actions share is stored once', () => {
  const { conditionals, approximations } = JSON.parse(
    serializePolicy(policyOf(exampleProblem('network', { horizon: 2 }), '{}')),
  );
  // Four machines, four pings, a reboot and the uniform start.
  assert.equal(conditionals.length, 10);
  assert.equal(approximations.length, 1);
});

test('a later version, another kind of file and a cut-off file are refused with the reason', () => {
  assert.match(
    refusal((file) => (file.formatVersion = 3)),
    /format version 3, and this release reads up to version 2/,
  );
  assert.throws(() => parsePolicy('null'), /not an fpomdp policy/);
  assert.throws(() => parsePolicy(SAMPLE.slice(0, 500)), /cut short/);
  assert.throws(() => parsePolicy(JSON.parse(SAMPLE)), /as a string/);
});

test('damage is refused, with its place', () => {
  const vector = (file) => file.stages[1].sets[0].vectors[0];
  assert.match(
    refusal((file) => delete file.model.actions),
    /model\.actions is missing/,
  );
  assert.match(
    refusal((file) => vector(file).values.pop()),
    /stages\[1\]\.sets\[0\]\.vectors\[0\]\.values must have \d+ items/,
  );
  assert.match(
    refusal((file) => (vector(file).successors[0] = 99)),
    /successors\[0\] must be from 0 to/,
  );
  assert.match(
    refusal((file) => (file.conditionals[0].leaves[0].probabilities[0] -= 0.1)),
    /must sum to 1/,
  );
  assert.match(
    refusal((file) => (file.model.horizon = 9)),
    /covers 2 stages, but the horizon of Pump is 9/,
  );
  assert.match(
    refusal((file) => (file.model.discount = 0.5)),
    /fingerprint must match the model/,
  );
  assert.match(
    refusal((file) => (vector(file).values[0] += 1e-9)),
    /checksum must match the contents/,
  );
});

for (const [version, sample] of Object.entries({ 1: SAMPLE, 2: SAMPLE_2 })) {
  test(`no change to a field of version ${version} gets through, or ends in anything but a refusal`, () =>
    changeEachField(sample));
}

function changeEachField(sample) {
  const paths = [];
  const walk = (value, path) => {
    if (path.length > 0) paths.push(path);
    if (typeof value === 'object' && value !== null)
      for (const key of Object.keys(value)) walk(value[key], [...path, key]);
  };
  walk(JSON.parse(sample), []);
  const replacements = [null, -1, 0, 1, 4, 1e9, 0.5, 'x', [], {}, [[]], true];
  paths.forEach((path, index) => {
    const holder = (file) => path.slice(0, -1).reduce((value, key) => value[key], file);
    for (const replacement of [0, 5, 7].map((step) => replacements[(index + step) % replacements.length])) {
      if (JSON.stringify(holder(JSON.parse(sample))[path.at(-1)]) === JSON.stringify(replacement)) continue;
      refusal((file) => (holder(file)[path.at(-1)] = replacement), sample);
    }
  });
}

test("another model's policy is refused with the difference", () => {
  const text = serializePolicy(policyOf(exampleProblem('coins'), '{}'));
  const refused = (model, reason) => assert.throws(() => parsePolicy(text, model), reason);
  refused(exampleProblem('tiger').model, /another model: where Tiger has the state variable Door, it has A/);
  refused(exampleProblem('coins', { horizon: 3 }).model, /has the horizon 3, it has infinite/);
  refused(exampleProblem('coins', { initial: 'uniform' }).model, /probabilities or rewards are not those of Coins/);
});

test('the fingerprint does not depend on the order of a diagram', () => {
  const { model } = exampleProblem('coins');
  const withReward = (slots, leafAt) =>
    fingerprint({ ...model, actions: [{ ...model.actions[0], rewards: [tabulate(slots, [2, 2], leafAt)] }] });
  const first = withReward([0, 3], ([a, b]) => a * (1 + b));
  assert.equal(
    withReward([3, 0], ([b, a]) => a * (1 + b)),
    first,
  );
  assert.notEqual(
    withReward([3, 0], ([a, b]) => a * (1 + b)),
    first,
  );
});

test('the runtime holds no package, no solver and no Node API', async () => {
  const entryPoints = [fileURLToPath(new URL('../../src/library/runtime.ts', import.meta.url))];
  const { metafile } = await build({ entryPoints, bundle: true, write: false, metafile: true, platform: 'browser' });
  const others = Object.keys(metafile.inputs).filter(
    (path) => !/src\/(support|model|schemes|monitor|agent|library)\//.test(path),
  );
  assert.deepEqual(others, []);
  assert.deepEqual(Object.keys(runtime), [
    'FpomdpError',
    'ImpossibleObservationError',
    'PolicyFileError',
    'createAgent',
    'parsePolicy',
  ]);
});

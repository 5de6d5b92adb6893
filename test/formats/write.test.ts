import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../../scripts/project.ts';
import { writeModel } from '../../src/formats/write.ts';
import { readFpomdp } from '../../src/language/read.ts';
import { lookUp } from '../../src/model/table.ts';
import { seededRandom } from '../../src/support/random.ts';
import { beliefTreeValue } from '../support/belief-tree.ts';
import { assertClose } from '../support/close.ts';
import { randomModel } from '../support/random-model.ts';
import {
  converted,
  exampleModel,
  matrices,
  modelOf,
  problemOf,
  readFile,
  samplePath,
  solve,
  valueOf,
} from './helpers.ts';

const FORMATS = ['fpomdp', 'pomdp', 'pomdpx'];
const fromText = (text) => modelOf(readFpomdp(`model M discount 0.9 ${text}`));
const written = (model, format) => writeModel(problemOf(model), format);

for (const format of FORMATS) {
  test(`random models keep their value as .${format}`, async () => {
    for (let seed = 0; seed < 50; seed++) {
      const model = randomModel(seed, {
        visible: seed % 3,
        observations: seed % 7 === 0 ? 2 : undefined,
        horizon: 1 + (seed % 2),
      });
      assertClose(valueOf(await converted(model, format)), beliefTreeValue(model), 1e-9, `seed ${seed}`);
    }
  });

  test(`on an infinite horizon, .${format} keeps every number`, async () => {
    for (let seed = 0; seed < 30; seed++) {
      const model = randomModel(seed, { horizon: null, observations: 1, values: 4 });
      const [before, after] = [model, await converted(model, format)].map((one) =>
        Object.values(matrices(one)).flat(3),
      );
      assertClose(after, before, 1e-9, `seed ${seed}`);
    }
  });

  test(`awkward names survive .${format}`, async () => {
    const names = [
      'uniform',
      'reset',
      'a b',
      'a_b',
      '<é&">',
      '0',
      '修理',
      'x\n# y',
      '*',
      'X0',
      'null',
      'table',
      'else',
      'bernoulli',
      '-->',
    ];
    for (const [seed, name] of names.entries()) {
      const model = randomModel(seed, {
        variables: 1 + (seed % 2),
        values: 3,
        observations: 1,
        horizon: 2,
        staged: false,
      });
      const renamed = (variable, at) => ({
        ...variable,
        name: at === 0 ? name : variable.name,
        values: variable.values.map((_, value) => names[(seed + value + at) % names.length]),
      });
      const odd = {
        ...model,
        name,
        states: model.states.map(renamed),
        observations: model.observations.map((one) => renamed(one, 1)),
        actions: model.actions.map((action, at) => ({ ...action, name: names[(seed + at) % names.length] })),
      };
      assertClose(valueOf(await converted(odd, format)), valueOf(model), 1e-9, name);
      if (format !== 'fpomdp') assert.match(written(odd, format).text.replace(/^#.*/gm, ''), /^[\n -~]*$/);
    }
  });
}

test('the factory, whose actions depend on the stage, keeps its value', async () => {
  const model = await exampleModel('factory');
  assertClose(valueOf(await converted(model, 'pomdpx')), 12.1);
  const flat = await converted(model, 'pomdp');
  assertClose(valueOf(flat), 12.1);
  // pomdp-solve takes minutes over a few hundred.
  assert.ok(solve(flat).stages.every(({ sets }) => sets[0].vectors.length < 50));
  assert.match(written(model, 'pomdp').notes.join(), /counts the stages to go.*-horizon 7/);
});

test('every example is the same problem after it is written as .fpomdp', async () => {
  for (const name of fs.readdirSync(path.join(ROOT, 'examples')).filter((file) => file.endsWith('.fpomdp'))) {
    const { problem } = await readFile(path.join(ROOT, 'examples', name));
    const copy = readFpomdp(writeModel(problem, 'fpomdp').text).problem;
    assert.deepEqual({ ...copy, model: copy.model.states }, { ...problem, model: problem.model.states }, name);
    const random = seededRandom(1);
    const { states, observations } = problem.model;
    for (let draw = 0; draw < 20; draw++) {
      const at = Array.from({ length: 3 * Math.max(states.length, observations.length) }, (_, slot) =>
        Math.floor(random() * ((slot % 3 === 2 ? observations : states)[Math.floor(slot / 3)]?.values.length ?? 0)),
      );
      const rowOf = (table) => (table ? Object.values(lookUp(table, at)).flat() : []);
      const numbers = ({ initial, actions }) => [
        ...initial.flatMap(rowOf),
        ...actions.flatMap(({ transitions, sensors, rewards }) => [
          ...[...transitions, ...sensors].flatMap(rowOf),
          rewards.reduce((sum, term) => sum + lookUp(term, at), 0),
        ]),
      ];
      assertClose(numbers(copy.model), numbers(problem.model), 1e-12, name);
    }
  }
});

test('schemes, trees, budgets and requirements are written, and their loss elsewhere is noted', () => {
  const { problem } =
    readFpomdp(`model M horizon 2 state A, B: bool state C: {low, "very high"} action Go { cost if A then 2 else 1 }
    scheme None = {} scheme "The tree" = tree C { "very high" => A { true => B } } budget leaves 4 require loss("The tree") <= 0.5`);
  assert.deepEqual(readFpomdp(writeModel(problem, 'fpomdp').text).problem, problem);
  assert.match(
    writeModel(problem, 'pomdp').notes.join(),
    /negative rewards.*Schemes, budgets and requirements are left out/,
  );
});

test('an action that no stage allows is written as such', async () => {
  const model = fromText('horizon 2 const N = 1 state A: bool action Go { reward 1 } action Late at 2..N { reward 5 }');
  for (const format of FORMATS) assertClose(valueOf(await converted(model, format)), 1.9, 1e-9, format);
});

test('a converted model reads like one written by hand', async () => {
  const { problem } = await readFile(samplePath('pump.spudd'));
  assert.equal(writeModel(problem, 'fpomdp').text, fs.readFileSync(samplePath('pump.fpomdp'), 'utf8'));
});

test('copies, fractions and last values are written as such', () => {
  const { text } = written(
    fromText(`state A, B: {x, y, z} state N: 1..4 observation Z: A
      action Go { A' = B Z = A' B' ~ {x: 1 / (N + 2), y: 1 - 1 / (N + 2)} reward N * (if A == x then 1 else if A == y then 5 else 7) }`),
    'fpomdp',
  );
  for (const part of ["A' = B\n", "Z = A'\n", '{x: 1 / 3, y: 2 / 3}', '4, z => 28'])
    assert.ok(text.includes(part), text);
});

test('a diagram with exponentially many paths is written with definitions', async () => {
  const parity = (count) =>
    fromText(
      `state X[1..${count}]: bool action Go { X[1]' ~ bernoulli(if mod(sum(i in 1..${count}: if X[i] then 1 else 0), 2) == 1 then 0.25 else 1) }`,
    );
  const small = parity(8);
  assert.match(written(small, 'fpomdp').text, /^def /m);
  assert.deepEqual(matrices(await converted(small, 'fpomdp')), matrices(small));
  const large = parity(100);
  assert.equal(
    (await converted(large, 'fpomdp')).actions[0].transitions[0].nodes.length,
    large.actions[0].transitions[0].nodes.length,
  );
  assert.throws(() => written(large, 'pomdpx'), { name: 'TooLargeError' });
});

test('.pomdp keeps rewards on the next state and the observation apart', async () => {
  const model = fromText(
    "state A: bool observation Z: bool action Go { A' ~ uniform reward if A' and Z then 8 else 0 }",
  );
  assert.match(written(model, 'pomdp').text, /^R: Go : A : A : Z 8\.0$/m);
});

test('numbers have a digit on both sides of a point', () => {
  const { text } = written(
    fromText("state A: bool action Go { A' ~ bernoulli(1e-7) reward if A then 3e9 else -1e21 }"),
    'pomdp',
  );
  for (const number of ['1.0e-7', '3000000000.0', '-1.0e+21']) assert.ok(text.includes(number), number);
});

test('what cannot be written is refused by name', async () => {
  const line = await exampleModel('line');
  assert.throws(() => written(line, 'pomdp'), {
    name: 'TooLargeError',
    message: /lists every state. The model has 2\^41 states/,
  });
  const linked = fromText("state X[1..40]: bool action Go { X[2]' = X[1]' }");
  assert.throws(() => written(linked, 'pomdpx'), /X\[2\]' depends on X\[1\]' in action Go, which POMDPX cannot say/);
  assert.throws(
    () => written({ ...fromText('visible state A: bool action Go {}'), discount: 0 }, 'pomdp'),
    /sees A before its first action/,
  );
  const guarded = fromText('visible state A: bool action Go when A { reward 1 } action Wait {}');
  for (const format of ['pomdp', 'pomdpx']) {
    assert.throws(() => written({ ...guarded, discount: 1 }, format), /no penalty is large enough.*--horizon/);
  }
  assert.throws(() => written({ ...guarded, discount: 1e-200 }, 'pomdp'), /passes the limit of 1e\+100/);
});

// What RDDL means, on problems small enough to work out by hand.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isAvailable } from '../../../src/model/model.ts';
import { slotsOf } from '../../../src/model/table.ts';
import { assertClose } from '../../support/close.ts';
import { converted, matrices, modelOf, sampleText, valueOf } from '../helpers.ts';
import { assignment, chances, fluent, many, modelWith, namesOf, problem, readText, rewardIn } from './support.ts';

const UP = { fluents: fluent('up(t)', 'state', 'bool', false), cpfs: "up'(?t) = up(?t);" };

test('operators, functions and aggregates, with the precedence of rddlsim', () => {
  const values = {
    '1 - 2 - 3': -4,
    '2 + 3 * 4 / 8': 3.5,
    '-2 * -[1 + 2]': 6,
    '~0 + 1': 2,
    'true | true & false': 1,
    'false => false => false': 0,
    '(1 < 2 <=> 3 >= 4) + (1 ~= 2)': 1,
    'if (true) then 1 else 2 + 10': 1,
    'sum_{?t : t} W(?t) + 1': 11,
    'prod_{?t : t} W(?t)': 10,
    '[avg_{?t : t} W(?t)] * 3': 8,
    '[min_{?t : t} W(?t)] + 10 * [max_{?t : t} W(?t)]': 51,
    'W(argmax_{?t : t} W(?t)) + W(argmin_{?t : t} W(?t))': 6,
    'sum_{?t : t, ?u : t} [?t ~= ?u]': 6,
    'sum_{?l : level} switch (?l) { case @low : 1, default : 10, case @mid : 100 }': 111,
    '[exists_{?t : t} W(?t) > 4] + 2 * [forall_{?t : t} W(?t) > 1]': 1,
    'W($b) + W(c) + W(@a)': 8,
    'pow[2, 3] + log[8, 2] + abs[-1] + sgn[-4] + floor[1.5] + ceil[1.5] + round[1.5] + max[1, 2]': 18,
    'div[7, 2] + 10 * mod[7, 2] + 100 * mod[-7, 2] + 1000 * fmod[-7, 2]': 913,
    '1e2 + .5 + 1.': 101.5,
    'Binomial(4, 0.25) + 2 * Bernoulli(0.25)': 1.5,
  };
  const parts = { fluents: fluent('W(t)', 'non', 'real', 1), instance: 'non-fluents { W(b) = 5; W(c) = 2; };' };
  for (const [reward, value] of Object.entries(values))
    assert.equal(rewardIn(modelWith({ ...parts, reward })), value, reward);
});

test('an aggregate over a sparse relation costs about as much as the relation has entries', () => {
  const links = Array.from({ length: 99 }, (_, at) => `LINK(o${at}, o${at + 1});`).join(' ');
  const parts = {
    fluents: fluent('LINK(t, t)', 'non', 'bool', false),
    objects: many(100),
    instance: `non-fluents { ${links} };`,
  };
  const [over, path] = ['{?a : t, ?b : t, ?c : t, ?d : t}', 'LINK(?a, ?b) ^ LINK(?b, ?c) ^ LINK(?c, ?d)'];
  const values = {
    [`sum_${over} -2 * (${path})`]: -2 * 97,
    [`prod_${over} if (${path} ^ ?a == o5) then 3 else 1`]: 3,
    [`forall_${over} ${path} => ?a ~= ?d`]: 1,
    'sum_{?a : t, ?b : t, ?l : level} if (LINK(?a, ?b)) then 0 else 1': 3 * (100 * 100 - 99),
  };
  for (const [reward, value] of Object.entries(values))
    assert.equal(rewardIn(modelWith({ ...parts, reward })), value, reward);
});

test('two draws in one expression are independent', () => {
  const chance = (x) => chances(modelWith({ x }), 'x').true;
  assert.equal(chance('Bernoulli(0.5) ^ Bernoulli(0.5)'), 0.25);
  assert.equal(chance('exists_{?t : t} Bernoulli(0.5)'), 0.875);
  assert.equal(chance('[sum_{?t : t} Bernoulli(0.5)] == 2'), 0.375);
  assert.equal(chance('if (Bernoulli(0.2)) then true else Bernoulli(0.5)'), 0.6);
  assert.equal(chance('Bernoulli(0.5 * Bernoulli(0.4))'), 0.2);
  assert.equal(chance('Discrete(level, @low : 0.1, @mid : otherwise, @high : 0.2) == @mid'), 0.7);
  assert.equal(chance('[UnnormDiscrete_{?l : level} 1 + (?l == @low)] == @low'), 0.5);
});

test('a random intermediate fluent is one draw that its readers share', () => {
  const fluents = fluent('coin', 'interm', 'bool') + fluent('y', 'state', 'bool', false);
  const shared = modelWith({ fluents, x: 'coin', cpfs: "coin = Bernoulli(0.3); y' = ~coin;" });
  assert.deepEqual(namesOf(shared.states), ['x', 'y', 'coin']);
  assert.deepEqual(matrices(shared).T[0][0].filter(Boolean), [0.7, 0.3]);
  assert.deepEqual(
    [chances(shared, 'x', { "coin'": true }), chances(shared, 'y', { "coin'": true })],
    [{ true: 1 }, { false: 1 }],
  );

  const twice = modelWith({
    fluents: fluents + fluent('echo', 'interm', 'bool'),
    x: 'echo ^ ~echo',
    cpfs: "echo = coin; coin = Bernoulli(0.3); y' = y;",
  });
  assert.deepEqual(chances(twice, 'x'), { false: 1 });
  const once = modelWith({ fluents, x: 'coin', cpfs: "coin = Bernoulli(0.3); y' = y;" });
  assert.deepEqual([namesOf(once.states), chances(once, 'x').true], [['x', 'y'], 0.3]);
});

test('an observation may read the state before the step', () => {
  const fluents = fluent('seen', 'observ', 'bool');
  const flipping = modelWith({ fluents, x: '~x', cpfs: 'seen = x;' });
  assert.deepEqual(namesOf(flipping.states), ['x', 'previous(x)']);
  assert.deepEqual(chances(flipping, 'previous(x)', { x: true }), { true: 1 });
  assert.deepEqual(chances(flipping, 'seen', { "previous(x)'": true }), { true: 1 });
  // Nothing is carried over if the actions that look at it leave it alone.
  const still = modelWith({ fluents, x: 'if (go) then Bernoulli(0.5) else x', cpfs: 'seen = ~go ^ x;' });
  assert.deepEqual([namesOf(still.states), chances(still, 'seen', { "x'": true })], [['x'], { true: 1 }]);
  assert.equal(still.states[0].visible, false);
});

test('an integer has the range that is given, or else the values that it can be proven to keep to', () => {
  const valuesOf = (next, more = '') =>
    modelWith({ fluents: fluent('n', 'state', 'int', 2), cpfs: `n' = ${next};`, more }).states[1].values.join();
  assert.equal(valuesOf('n', 'state-invariants { n > -2; 3 >= n; };'), '-1,0,1,2,3');
  assert.equal(valuesOf('min[n + 1, 5]'), '2,3,4,5');
  assert.equal(valuesOf('if (n < 9) then 2 * n else 0'), '0,2,4,8,16');
  assert.equal(valuesOf('mod[n + Bernoulli(0.5), 3]'), '0,1,2');
  assert.equal(valuesOf('n + go', 'action-preconditions { go => n < 4; };'), '2,3,4');
});

test('a shared draw that is a number has the values that it can take', () => {
  const fluents = fluent('n', 'state', 'int', 0) + fluent('gain', 'interm', 'int');
  const model = modelWith({ fluents, x: 'gain > 1', cpfs: "n' = min[n + gain, 3]; gain = 2 * Bernoulli(0.5);" });
  assert.deepEqual(
    model.states.slice(1).map(({ values }) => values.join()),
    ['0,2,3', '0,2'],
  );
});

test('a fluent can be the argument of another, and a type can include another', () => {
  const model = modelWith({
    types: 'thing : object; t : thing;',
    objects: 't : {a, b}; thing : {c};',
    fluents: fluent('at', 'state', 'thing', 'c') + fluent('NEXT(thing)', 'non', 'thing', 'a'),
    cpfs: "at' = NEXT(at);",
    instance: 'non-fluents { NEXT(a) = b; NEXT(b) = c; };',
  });
  assert.deepEqual(
    ['a', 'b', 'c'].map((at) => chances(model, 'at', { at })),
    [{ b: 1 }, { c: 1 }, { a: 1 }],
  );
});

test('actions are the sets of settings within max-nondef-actions that meet the constraints', () => {
  const actions = (parts) => namesOf(modelWith(parts).actions).join(' ');
  const fluents = fluent('fix(t)', 'action', 'bool', false);
  assert.equal(actions({ fluents, instance: 'max-nondef-actions = 1;' }), 'noop go fix(a) fix(b) fix(c)');
  assert.equal(
    actions({ fluents, instance: 'max-nondef-actions = 2;', more: 'action-preconditions { ~go; fix(a) => fix(c); };' }),
    'noop fix(b) fix(c) fix(a)+fix(c) fix(b)+fix(c)',
  );
  assert.equal(
    actions({ fluents, more: 'action-preconditions { go + [sum_{?t : t} fix(?t)] == 1; };' }),
    'go fix(a) fix(b) fix(c)',
  );
  assert.equal(
    actions({
      fluents:
        fluent('heat', 'action', 'level', '@mid') +
        fluent('buy', 'action', 'int', 0) +
        fluent('on', 'action', 'bool', true),
      instance: 'max-nondef-actions = 1;',
      more: 'action-preconditions { buy >= -1; buy < 2; };',
    }),
    'noop go heat=@low heat=@high buy=-1 buy=1 on=false',
  );
  const oneOfMany = { fluents, objects: many(200), more: 'action-preconditions { [sum_{?t : t} fix(?t)] <= 1; };' };
  assert.equal(modelWith(oneOfMany).actions.length, 402);
});

test('without observations every variable is visible, and a precondition on the state is a condition', () => {
  const model = modelOf(readText(sampleText('depot.rddl')));
  assert.ok(model.states.every(({ visible }) => visible));
  const allowed = (stock) =>
    namesOf(model.actions.filter((action) => isAvailable(action, 1, assignment(model, { stock }))));
  assert.deepEqual(allowed(4), ['noop', 'send=@market']);
  assert.deepEqual(allowed(3), ['noop', 'order=1', 'send=@market', 'order=1+send=@market']);
  assert.equal(model.actions[0].when, undefined);
});

test('after termination nothing changes and nothing is earned', () => {
  const parts = { x: '~x', reward: '1' };
  assert.equal(valueOf(modelWith(parts)), 5);
  assert.equal(valueOf(modelWith({ ...parts, more: 'termination { x; };' })), 1);
  assertClose(valueOf(modelWith({ ...parts, timing: 'horizon = terminate-when (x); discount = 0.5;' })), 1, 1e-4);
});

test('tables stay small, and actions share them', () => {
  const model = modelWith({
    fluents: UP.fluents + fluent('busy(t)', 'state', 'bool', false) + fluent('fix(t)', 'action', 'bool', false),
    cpfs: "up'(?t) = fix(?t) | Bernoulli(0.5); busy'(?t) = busy(?t);",
    x: '[sum_{?t : t} up(?t) ^ busy(?t)] >= 3',
    reward: '-(2 * (sum_{?t : t} up(?t) - fix(?t)) / 4) + if (x) then sum_{?t : t} busy(?t) else 0',
    objects: many(60),
    instance: 'max-nondef-actions = 1;',
  });
  const { actions } = model;
  assert.ok(actions[0].transitions[0].nodes.length <= 2 * 60 * 3);
  assert.equal(actions[1].transitions, actions[0].transitions);
  assert.equal(new Set(actions.flatMap(({ transitions }) => transitions)).size, 1 + 2 * 60 + 1);
  assert.equal(new Set(actions.flatMap(({ rewards }) => rewards)).size, 2 * 60 + 1);
  assert.ok(actions[0].rewards.every((term) => slotsOf(term).length <= 2));
  assert.equal(rewardIn(model, { x: true, 'up(o1)': true, 'busy(o2)': true, 'busy(o3)': true }, 'fix(o1)'), 2);
});

test('overrides set non-fluents, the timing and the start, and choose the instance', () => {
  const parts = {
    fluents: fluent('W(t)', 'non', 'real', 1) + fluent('ON', 'non', 'bool', false),
    reward: 'ON * sum_{?t : t} W(?t)',
  };
  const model = modelWith(parts, {
    constants: { ON: true, 'W(b)': 2.5 },
    horizon: 2,
    discount: 0.5,
    initial: 'uniform',
  });
  assert.deepEqual([valueOf(model), matrices(model).start], [6.75, [0.5, 0.5]]);
  assert.match(readText(problem(parts), { constants: { on: true } }).findings[0].message, /"on" cannot be set.*"ON"/);
  const two = `${problem({})} instance j { domain = d; horizon = 9; discount = 1.0; }`;
  assert.deepEqual(
    [undefined, 'j'].map((instance) => modelOf(readText(two, { instance })).horizon),
    [5, 9],
  );
});

test('converted to .fpomdp, a model keeps its names and its tables', async () => {
  for (const name of ['pump.rddl', 'depot.rddl']) {
    const model = modelOf(readText(sampleText(name), { horizon: 2 }));
    const back = await converted(model, 'fpomdp');
    assert.deepEqual(
      [back.states, back.observations, namesOf(back.actions)],
      [model.states, model.observations, namesOf(model.actions)],
    );
    assertClose(valueOf(back), valueOf(model), 1e-9);
  }
});

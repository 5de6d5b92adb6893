import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseScheme, readFpomdp } from '../../src/language/read.ts';
import { emptyAssignment } from '../../src/model/model.ts';
import { currentSlot, nextSlot } from '../../src/model/slot.ts';
import { lookUp, slotsOf } from '../../src/model/table.ts';
import { check, modelAround, problemOf, sample } from './check.ts';

/** Such as `{ A: true, "Door'": 'left' }`. Everything else has its first value. */
function assignmentOf(model, values) {
  const assignment = emptyAssignment(model);
  for (const [key, value] of Object.entries(values)) {
    const variable = model.states.findIndex(({ name }) => name === key.replace("'", ''));
    assignment[(key.endsWith("'") ? nextSlot : currentSlot)(variable)] = model.states[variable].values.indexOf(
      String(value),
    );
  }
  return assignment;
}

function rewardAt(model, values, action = 0) {
  return model.actions[action].rewards.reduce((sum, term) => sum + lookUp(term, assignmentOf(model, values)), 0);
}

const rewardModel = (expression, head = '') => problemOf(`${head} action Go { reward ${expression} }`).model;

test('the factory is lowered as it is written', () => {
  const text = sample('factory');
  const { problem, sources } = readFpomdp(text);
  const { model } = problem;
  assert.deepEqual([model.name, model.horizon, model.discount, model.objective], ['Factory', 7, 1, 'reward']);
  assert.deepEqual(model.actions[0].stages, [{ from: 7, to: 7 }]);
  assert.deepEqual(model.actions[0].transitions.map(Boolean), [false, true, false, false, false]);
  assert.equal(lookUp(model.actions[0].transitions[1], assignmentOf(model, { FM: true })).probabilities[1], 0.8);
  assert.deepEqual(
    [{ F3: true, F4: true }, { F4: true }, {}].map((values) => rewardAt(model, values, 8)),
    [-2000, 8, 16],
  );
  assert.deepEqual(problem.schemes[1], {
    name: 'Directed',
    approximation: {
      kind: 'projection',
      marginals: [
        [0, 3],
        [3, 4],
      ],
    },
  });
  assert.deepEqual(problem.budget, { constraints: 6, marginal: null, leaves: null });
  assert.deepEqual(problem.requirements, [{ scheme: null, maxLoss: 0 }]);
  const named = [sources.model, sources.states[2], sources.actions[9], sources.schemes[0], sources.requirements[0]];
  assert.deepEqual(
    named.map(({ start, end }) => text.slice(start, end)),
    ['Factory', 'F2', 'RejectP34', 'Closest', 'require loss <= 0'],
  );
});

test('families, borrowed types, tables, costs and trees are lowered', () => {
  const { model, schemes, requirements, budget } = problemOf(sample('patrol'));
  assert.equal(model.objective, 'cost');
  assert.deepEqual(
    model.actions.map(({ name }) => name),
    ['Go[west]', 'Go[east]', 'Measure', 'Seal'],
  );
  assert.deepEqual(model.observations[0].values, ['small', 'very large']);
  const move = (action, Cell) => lookUp(model.actions[action].transitions[0], assignmentOf(model, { Cell }));
  assert.deepEqual(move(1, 1), { values: [1, 2], probabilities: [0.1, 0.9] });
  assert.deepEqual(move(0, 0), { values: [0], probabilities: [1] });
  const sensed = (action, observation, values) =>
    lookUp(model.actions[action].sensors[observation], assignmentOf(model, values)).probabilities;
  assert.equal(sensed(0, 1, { "Cell'": 2, "Leak[2]'": true })[1], 0.8);
  assert.equal(sensed(0, 1, { "Cell'": 1, "Leak[2]'": true })[1], 0.1);
  assert.deepEqual(sensed(2, 0, { "Größe'": 'very large', "Leak[0]'": true }), [0.2, 0.8]);
  assert.equal(rewardAt(model, { Cell: 1, 'Leak[2]': true }, 3), -2.1);
  assert.deepEqual(schemes[0].approximation.marginals, [
    [1, 2],
    [2, 3],
  ]);
  const below = { variable: 1, children: [null, { variable: 2, children: [null, null] }] };
  assert.deepEqual(schemes[1].approximation.root, { variable: 4, children: [below, null] });
  assert.deepEqual([requirements, budget.leaves], [[{ scheme: 0, maxLoss: 10 }], 4]);
});

test('a requirement can be about the start, whose words stay names', () => {
  const { requirements } = problemOf(`model start horizon 1 const from = 0.5 state start: {from, to}
    action from {} scheme start = {}
    require loss from start <= from  require loss(start) from start <= 1  require loss(start) <= 2`);
  assert.deepEqual(requirements, [
    { scheme: null, maxLoss: 0.5, fromStart: true },
    { scheme: 0, maxLoss: 1, fromStart: true },
    { scheme: 0, maxLoss: 2 },
  ]);
});

test('operators bind and round as documented', () => {
  const expected = {
    '2 + 3 * 4 - 10 / 5 / 2': 13,
    '-2 ^ 2': -4,
    '2 ^ 3 ^ 2': 512,
    '2 ^ -1': 0.5,
    '1 - -1 - (2 - 5)': 5,
    'mod(-1, 7)': 6,
    'min(3, 1, 2) + max(i in 1..3, j in 1..i where i != j: i * j)': 7,
    'floor(-1.5) + ceil(1.2) + round(2.5)': 3,
    'abs(-3) * pow(2, 3) + sqrt(9) + log(exp(2))': 29,
    'product(i in {2, 5}: i) + sum(i in 1..0: 9)': 10,
    'if not 1 > 2 and false or true then 1 else 2': 1,
    'if false then 1 else 2 + 3': 5,
    'sum(d in Door: 1)': 2,
    'if all(i in 1..0: false) and not any(i in 1..0: true) and not 1.5 in 1..2 then 1 else 2': 1,
  };
  for (const [expression, value] of Object.entries(expected))
    assert.equal(rewardAt(rewardModel(expression), {}), value, expression);
});

test('a name that is both a constant and a value means the value only next to its variable', () => {
  const model = rewardModel('if Heading == N then N else 0', 'const N = 4 state Heading: {S, N}');
  assert.deepEqual(
    ['S', 'N'].map((Heading) => rewardAt(model, { Heading })),
    [0, 4],
  );
});

test('families may have several indices, of any type', () => {
  const model = rewardModel('if Link[2, Door] then 1 else 0', 'state Link[1..2, Door]: bool');
  assert.deepEqual(
    model.states.slice(-4).map(({ name }) => name),
    ['Link[1,left]', 'Link[1,right]', 'Link[2,left]', 'Link[2,right]'],
  );
  assert.deepEqual(
    ['left', 'right'].map((Door) => rewardAt(model, { Door, 'Link[2,right]': true })),
    [0, 1],
  );
});

test('the terms of a reward stay apart, through factors, conditions and definitions', () => {
  const head = 'state Bit[1..60]: bool def worth = sum(i in 1..60: if Bit[i] then 2 ^ i else 0)';
  for (const expression of ['worth', '-(3 * worth / 2)', 'if A then worth else 0']) {
    const { rewards } = rewardModel(expression, head).actions[0];
    assert.equal(rewards.length, 60);
    assert.ok(rewards.every((term) => slotsOf(term).length <= 2));
  }
});

test('actions share the tables of default, and equal ones of their own', () => {
  const { actions, states } = problemOf(sample('network'), { constants: { N: 200 } }).model;
  assert.deepEqual([states.length, actions.length], [200, 401]);
  assert.equal(new Set(actions.flatMap(({ transitions }) => transitions)).size, 200 + 1);
  assert.equal(new Set(actions.flatMap(({ rewards }) => rewards)).size, 200 + 400);
});

test('a condition on hundreds of variables takes a node for each', () => {
  const { actions } = problemOf(sample('countdown'), { constants: { N: 1000 } }).model;
  assert.equal(actions[0].sensors[0].nodes.length, 1000);
});

test("X' = X is stored as persistence, also in place of a default", () => {
  assert.equal(problemOf("default { Cell' = 0 } action Go { Cell' = Cell }").model.actions[0].transitions[3], null);
});

test('overrides replace the horizon, the discount and the initial belief', () => {
  const { model } = problemOf(sample('line'), {
    horizon: null,
    discount: 0.5,
    initial: 'uniform',
    constants: { N: 2 },
  });
  assert.deepEqual([model.horizon, model.discount, model.states.length], [null, 0.5, 3]);
  assert.deepEqual(model.initial[0].leaves, [{ values: [0, 1], probabilities: [0.5, 0.5] }]);
});

const STATES = [false, true].flatMap((A) =>
  ['left', 'right'].flatMap((Door) => [0, 1, 2, 3].map((Cell) => ({ A, Door, Cell }))),
);

/** Random expressions, each with its meaning at one state. A division by zero throws. */
const { number: expressions } = fc.letrec((tie) => {
  const leaf = (text, at) => fc.constant({ text, at });
  const pair = (kind, operations) =>
    fc.tuple(tie(kind), fc.constantFrom(...Object.keys(operations)), tie(kind)).map(([a, sign, b]) => ({
      text: `(${a.text} ${sign} ${b.text})`,
      at: (state) => operations[sign](a.at(state), () => b.at(state)),
    }));
  const divide = (a, b) => (b === 0 ? assert.fail() : a / b);
  const deep = { maxDepth: 4, depthIdentifier: 'expression' };
  return {
    number: fc.oneof(
      deep,
      fc.oneof(
        leaf('Cell', ({ Cell }) => Cell),
        leaf('2', () => 2),
        leaf('-1', () => -1),
      ),
      pair('number', {
        '+': (a, b) => a + b(),
        '-': (a, b) => a - b(),
        '*': (a, b) => a * b(),
        '/': (a, b) => divide(a, b()),
      }),
      fc.tuple(tie('truth'), tie('number'), tie('truth'), tie('number'), tie('number')).map(([p, a, q, b, c]) => ({
        text: `case { ${p.text} => ${a.text}, ${q.text} => ${b.text}, else => ${c.text} }`,
        at: (state) => (p.at(state) ? a : q.at(state) ? b : c).at(state),
      })),
      tie('number').map((a) => ({ text: `sum(i in 1..3: i * ${a.text})`, at: (state) => 6 * a.at(state) })),
    ),
    truth: fc.oneof(
      deep,
      fc.oneof(
        leaf('A', ({ A }) => A),
        leaf('Door != left', ({ Door }) => Door !== 'left'),
        leaf('Cell > 0', ({ Cell }) => Cell > 0),
      ),
      pair('truth', { and: (a, b) => a && b(), or: (a, b) => a || b() }),
      tie('number').map((a) => ({ text: `not ${a.text} < 0.123`, at: (state) => !(a.at(state) < 0.123) })),
    ),
  };
});

test('a random reward has its value at every state, or an error exactly when some state divides by zero', () => {
  const outcomes = new Set();
  const property = fc.property(expressions, ({ text, at }) => {
    const { problem, findings } = readFpomdp(modelAround(`action Go { reward ${text} }`));
    const values = STATES.map((state) => {
      try {
        return at(state);
      } catch {
        return null;
      }
    });
    outcomes.add(problem === null);
    assert.equal(
      findings.some(({ code }) => code === 'non-finite'),
      values.includes(null),
    );
    if (!values.includes(null))
      STATES.forEach((state, s) =>
        assert.ok(Math.abs(rewardAt(problem.model, state) - values[s]) <= 1e-9 * (1 + Math.abs(values[s]))),
      );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  assert.equal(outcomes.size, 2);
});

test('a long case gives its first true branch, whichever of its guards are plain tests', () => {
  const tests = {
    A: ({ A }) => A,
    'not A': ({ A }) => !A,
    'Door == left': ({ Door }) => Door === 'left',
    'Cell == 0': ({ Cell }) => Cell === 0,
    '(Cell == 2)': ({ Cell }) => Cell === 2,
    'Cell == 4': () => false,
    'Cell > 1': ({ Cell }) => Cell > 1,
  };
  const guard = fc.array(fc.constantFrom(...Object.keys(tests)), { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.array(guard, { minLength: 3, maxLength: 9 }), (guards) => {
    const model = rewardModel(`case { ${guards.map((parts, at) => `${parts.join(' and ')} => ${at}`)}, else => -1 }`);
    for (const state of STATES) {
      const holds = (text) => tests[text](state);
      assert.equal(
        rewardAt(model, state),
        guards.findIndex((parts) => parts.every(holds)),
      );
    }
  });
  fc.assert(property, { seed: 3, numRuns: 150 });
});

test('a case with a branch for each of thousands of values is read', () => {
  const branches = Array.from({ length: 4000 }, (_, at) => `S == ${at} => ${at % 7}`);
  assert.equal(rewardAt(rewardModel(`case { ${branches} }`, 'state S: 0..3999'), { S: 3999 }), 2);
});

test('a random table gives its first matching row', () => {
  const row = fc.tuple(
    fc.constantFrom('*', 0, 1, 2, 3),
    fc.constantFrom('*', false, true),
    fc.constantFrom('*', 'left', 'right'),
  );
  const property = fc.property(fc.array(row, { maxLength: 8 }), (rows) => {
    const model = rewardModel(
      `table (Cell, A, Door) { ${rows.map((keys, at) => `${keys} => ${at}\n`).join('')} else => -1 }`,
    );
    for (const state of STATES) {
      const wanted = [state.Cell, state.A, state.Door];
      assert.equal(
        rewardAt(model, state),
        rows.findIndex((keys) => keys.every((key, at) => key === '*' || key === wanted[at])),
      );
    }
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});

test('a loop repeats the marginal that directly follows it, or else the one before it, as results print it', () => {
  const marginals = (text) => problemOf(`scheme S = ${text}\nbudget marginal 2`).schemes[0].approximation.marginals;
  const expected = marginals('{A, B} {Up[1], Up[2]} {Up[2], Up[3]}');
  for (const text of [
    '{A, B} for i in 1..2 {Up[i], Up[i + 1]}',
    '{A, B}, {Up[i], Up[i + 1]} for i in 1..2',
    '{Up[i - 1], Up[i]} for i in 2..3, {A, B}',
    '{Up[i], Up[2]} for i in 1..1, {B, A}, {Up[j], Up[2]} for j in 3..3',
  ]) {
    assert.deepEqual(marginals(text), expected, text);
    assert.deepEqual(parseScheme(text, problemOf('')).approximation.marginals, expected, text);
  }
  assert.deepEqual(marginals('{Up[i], Up[j]} for i in 1..3, j in 1..3 where j == i + 1, {A, B}'), expected);
  check('scheme S = {A, Up[«i»]} for i in 1..3 {A, B}', /needs a comma/);
  check('scheme S = for i in 1..3 {A, Up[i]} «for j in 1..2»', /no marginal of its own/);
  check('scheme S = «for i in 1..3»', /no marginal of its own/);
});

test('a scheme is given by name, as marginals or as a tree', () => {
  const problem = problemOf('state "rock-1", Link[1..2, Door]: bool scheme Kept = {A, B}');
  const approximation = (text) => parseScheme(text, problem).approximation;
  assert.equal(parseScheme('Kept', problem), problem.schemes[0]);
  assert.deepEqual(approximation('{}'), { kind: 'projection', marginals: [] });
  assert.deepEqual(approximation(' {Up[2], A} {"rock-1", Link[2, left]} {"Up[1]", B}').marginals, [
    [0, 5],
    [1, 4],
    [7, 10],
  ]);
  assert.deepEqual(approximation('{Up}').marginals, [[4, 5, 6]]);
  assert.deepEqual(approximation('tree leaf'), { kind: 'tree', root: null });
  assert.deepEqual(approximation('tree Cell { 2 => leaf, else => A }').root.children.map(Boolean), [
    true,
    true,
    false,
    true,
  ]);
  const refused = {
    Kep: /Did you mean Kept/,
    '{A, Dor}': /Did you mean Door/,
    '{rock-1}': /double quotes/,
    '{A, B} x': /another marginal/,
    '{A, B': /the text ends/,
    '{A, B} {B, Cell} {A, Cell}': /without a cycle is \{A, B, Cell\}/,
    '{Up[9]}': /Up\[9\] is not/,
    '{A, Up[i]} for i in 1..N': /between two numbers/,
    '{A, Up[i]} for i in 1..4': /Up\[4\] is not/,
    'for i in 1..3': /no marginal of its own/,
    'tree Up': /give an index/,
    '': /Give the name/,
    [`{Up[${'('.repeat(999)}`]: /limit/,
  };
  for (const [text, message] of Object.entries(refused))
    assert.throws(() => parseScheme(text, problem), { name: 'FpomdpError', message });
});

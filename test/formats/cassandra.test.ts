import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readCassandra } from '../../src/formats/cassandra/read.ts';
import { flatten } from '../../src/model/flat-model.ts';
import { slotsOf } from '../../src/model/table.ts';
import { seededRandom } from '../../src/support/random.ts';
import { assertClose } from '../support/close.ts';
import { checkFindings, matrices, modelOf } from './helpers.ts';

const HEADER = 'discount: 0.9\nvalues: reward\nstates: a b\nactions: go stay\nobservations: x y\n';
const VALID = `${HEADER}T: * identity\nO: * uniform R: * : * : * : * 0\n`;

const read = (text, overrides?) => modelOf(readCassandra(text, overrides));
const tables = (text) => matrices(read(text));
const check = (marked, ...expected) => checkFindings(readCassandra, marked, ...expected);

test('line breaks and spaces around colons mean nothing, and header lines come in any order', () => {
  const dense =
    'observations:x\ny actions :go stay states:\na b values:reward discount:0.9 T:*\n1\n0 0\n1 O :* : *:* .5';
  assert.deepEqual(tables(dense), tables(VALID));
});

test('comments of all three kinds are skipped', () => {
  assert.deepEqual(tables(`# T: nonsense\n${VALID}// R: go : * : * : * 1\n/* R: go\n: * : * : * 1 */#`), tables(VALID));
});

test('a name may hold a hyphen, items go by name or index, and the three name spaces are apart', () => {
  const text =
    'discount: 0 values: reward states: a-1 b actions: b a-1 observations: b\nT: * identity T: a-1 : 0 0 1 O: * : * : b 1';
  assert.deepEqual(tables(text).T, [
    [
      [1, 0],
      [0, 1],
    ],
    [
      [0, 1],
      [0, 1],
    ],
  ]);
});

test('numbers in every spelling, and a sign apart from its number', () => {
  const text = `${VALID}R: go : a : * : * - 1.5E+2 R: go : b : * : * +.5 R: stay : a : * : * 1. R: stay : b : * : * 1e-3`;
  assert.deepEqual(tables(text).R, [
    [-150, 0.5],
    [1, 0.001],
  ]);
});

test('every form of start', () => {
  const startOf = (line) =>
    tables(`discount: 0.9 values: reward states: a b c actions: 1 observations: 1 ${line} T: * identity O: * uniform`)
      .start;
  assertClose(startOf(''), [1 / 3, 1 / 3, 1 / 3]);
  assertClose(startOf('start: uniform'), [1 / 3, 1 / 3, 1 / 3]);
  assert.deepEqual(startOf('start: 0.2 0 0.8'), [0.2, 0, 0.8]);
  assert.deepEqual(startOf('start: b'), [0, 1, 0]);
  assert.deepEqual(startOf('start include: a 2'), [0.5, 0, 0.5]);
  assert.deepEqual(startOf('start exclude: a'), [0, 0.5, 0.5]);
});

test('irregular starts are named', () => {
  const body = `\n${VALID.slice(HEADER.length)}`;
  check(`${HEADER}start: ⟦a b⟧${body}`, /^warning: .*equally likely.*start include/);
  assert.deepEqual(
    matrices(check(`${HEADER}start: ⟦1⟧${body}`, /^warning: .*index of a state/).problem.model).start,
    [0, 1],
  );
  check(`${HEADER}start exclude: ⟦a b⟧${body}`, /^error: This excludes every state/);
  check(`${HEADER}start: ⟦0.2 0.3 0.5⟧${body}`, /needs 2 numbers, one for each state, but has 3/);
  check(`${HEADER}⟦start: 0.2 0.3⟧${body}`, /start probabilities sum to 0.5, not 1/);
  check(`${HEADER}start: a\n⟦start⟧: b${body}`, /already given, on line 6/);
  check(`${HEADER}T: * : * reset\n⟦start⟧: b${body}`, /before the first "reset"/);
});

test('without observations the file is an MDP, whose rewards have one field less', () => {
  const model = read(
    'discount: 0.5 values: reward states: 2 actions: 2 start: 1 T: * uniform R: 0 1 2 3 4 R: 1 : 0 : 1 10 R: 1 : 1 2 4',
  );
  assert.deepEqual([model.states[0].visible, model.observations], [true, []]);
  assert.deepEqual(
    [matrices(model).R, matrices(model).start],
    [
      [
        [1.5, 3.5],
        [5, 3],
      ],
      [0, 1],
    ],
  );
  check(
    'discount: 0.5 values: reward states: 2 actions: 1 T: * uniform\n⟦O⟧: * uniform',
    /needs an "observations:" line/,
  );
});

test('the state in O is the one after the move, and the rows of R run over observations', () => {
  const text = `${HEADER}T: * 0 1 1 0\nO: * : a 0.9 0.1 O: * : b 0.2 0.8\nR: go : a : b 10 20\nR: stay : b\n1 2\n3 4`;
  assert.deepEqual(tables(text).R, [
    [18, 0],
    [0, 1.1],
  ]);
  assert.deepEqual(slotsOf(read(text).actions[1].rewards[0]), [0, 1, 2]);
});

test('a later statement replaces an earlier one, however specific, and zeros do too', () => {
  assert.deepEqual(tables(`${VALID}R: go : a : * : * 5 R: * : a : * : * 1 R: * : * : * : x 3`).R, [
    [2, 1.5],
    [2, 1.5],
  ]);
  assert.deepEqual(tables(`${VALID}R: go : * : * : * 5 R: go : a 0 0 0 0`).R[0], [0, 5]);
  assert.deepEqual(tables(`${VALID}T: go : a : b 1 T: go : a : a 0`).T[0], [
    [0, 1],
    [0, 1],
  ]);
});

test('identity clears the other cells and is persistence, and reset copies the start', () => {
  const model = read(`${HEADER}start: 0.3 0.7 T: * uniform T: stay identity T: go : b reset O: * uniform`);
  assert.deepEqual([model.actions[1].transitions, model.actions[1].sensors], [[null], [null]]);
  assert.deepEqual(matrices(model).T[0], [
    [0.5, 0.5],
    [0.3, 0.7],
  ]);
  check(`${VALID}O: go ⟦identity⟧`, /only stand for a whole matrix of T/);
  check(`${VALID}T: go ⟦reset⟧`, /only stand for a row of T/);
  check(`${VALID}R: go : a ⟦uniform⟧`, /only stand for a row or a matrix of T or O/);
});

test('random statements give what filling in every cell gives', () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = seededRandom(seed);
    const below = (count) => Math.floor(random() * count);
    const sizes = [2, 3, 3, 2];
    const cells = sizes.reduce(
      (all, size) => all.flatMap((head) => Array.from({ length: size }, (_, at) => [...head, at])),
      [[]],
    );
    const rewards = cells.map(() => 0);
    let text = 'discount: 0.9 values: reward actions: 2 states: 3 observations: 2 T: * uniform O: * uniform\n';
    for (let count = 1 + below(8); count > 0; count--) {
      const fields = sizes.slice(0, 2 + below(3)).map((size) => (below(3) === 0 ? '*' : below(size)));
      const data = Array.from({ length: [6, 2, 1][fields.length - 2] }, () => below(4));
      text += `R: ${fields.join(' : ')} ${data.join(' ')}\n`;
      cells.forEach(
        (cell, at) =>
          fields.every((field, axis) => field === '*' || field === cell[axis]) &&
          (rewards[at] = data[at % data.length]),
      );
    }
    const expected = Array.from(
      { length: 6 },
      (_, row) => rewards.slice(6 * row, 6 * row + 6).reduce((a, b) => a + b) / 6,
    );
    assertClose(tables(text).R.flat(), expected, 1e-9, text);
  }
});

test('costs are negated', () => {
  const model = read(`${VALID.replace('reward', 'cost')}R: go : * : * : * 3`);
  assert.deepEqual(
    [model.objective, matrices(model).R],
    [
      'cost',
      [
        [-3, -3],
        [0, 0],
      ],
    ],
  );
});

test('a row within 0.00001 of 1 is rescaled in silence, and any other is reported on its own line', () => {
  assertClose(tables(`${VALID}T: go : a 0.5 0.49999`).T[0][0], [0.5 / 0.99999, 0.49999 / 0.99999], 1e-9);
  check(
    `${VALID}T: go\n0.5 0.5\n⟦0.5 0.49998⟧\n`,
    /transition probabilities \(T\) for action = go, state = b sum to 0.99998, not 1/,
  );
  check(`${VALID}⟦O: stay : b : y 0.6⟧\n`, /action = stay, next state = b sum to 1.1, not 1 \(x: 0.5 and y: 0.6\)/);
  check(`${VALID}⟦T: go : a 1.5 -0.5⟧`, /include -0.5 for next state = b/);
});

test('sums are checked only at the end', () => {
  check(`${HEADER}T: * : * : * 7\n${VALID.slice(HEADER.length)}`);
});

test('rows that are missing are named', () => {
  check(
    `${HEADER}T: * identity\nO: go uniform\n⟦O: stay : a uniform⟧`,
    /No observation probabilities \(O\) are given for action = stay, next state = b/,
  );
  check(
    `${HEADER.replace('stay', '⟦stay⟧')}T: go identity\nO: * uniform`,
    /No transition probabilities \(T\) are given for action = stay\./,
  );
});

test('a wrong name says what was probably meant', () => {
  check(`${VALID}T: ⟦Go⟧ identity`, /There is no action "Go". Upper and lower case differ: did you mean "go"\?/);
  check(`${VALID}T: ⟦stai⟧ identity`, /Did you mean "stay"\?/);
  check(`${VALID}O: go : ⟦x⟧ : a 1`, /one of the observations: check the order of the fields/);
  check(`${VALID}T: go : ⟦2⟧ uniform`, /indices run from 0 to 1/);
  check(`${VALID}T: go ⟦a⟧ 1 0`, /Is a ":" missing/);
  check(VALID.replace('a b', 'a b ⟦a⟧'), /"a" is listed twice/);
  check(VALID.replace('a b', '⟦a,⟧ b'), /separate names by spaces/);
  check(VALID.replace('stay', '⟦reset⟧'), /^warning: "reset" is a reserved word/);
});

test('a row of the wrong length is reported where it stands', () => {
  check(
    `${VALID}⟦R: go : a : a 5⟧`,
    /needs 2 numbers, one for each observation, but has 1 number. To give them all this reward, add " : \*"/,
  );
  check(`${VALID}T: go\n1 0\n⟦0.5⟧ 0.25 0.25`, /needs 2 rows \(one for each state\) of 2 numbers/);
  check(`${VALID}⟦R: go⟧ 1 2 3 4`, /Too few fields/);
  check(`${VALID}T: go : a : a ⟦:⟧ x 1`, /Too many fields/);
});

test('a reward that can never count is a warning', () => {
  check(`${VALID}⟦R: go : a : * : * 5⟧\nR: go : * : * : * 1`, /^warning: This reward has no effect: .* line 9/);
  check(
    `${VALID}⟦R: go : a : b : * 5⟧`,
    /^warning: This reward is never earned: .* action = go, state = a, next state = b is 0/,
  );
});

test('the header is never guessed at, and overrides apply before it is checked', () => {
  const bare = VALID.replace('discount: 0.9\nvalues: reward', 'values: rewards');
  check(
    bare.replace('values: rewards', '⟦values⟧: ⟦rewards⟧'),
    /^error: The file gives no discount/,
    /^warning: "values: rewards" is read as/,
  );
  assert.equal(read(bare, { discount: 0.5 }).discount, 0.5);
  check(VALID.replace('values: reward\n', '').replace('discount', '⟦discount⟧'), /no "values:" line/);
  check(VALID.replace('discount: 0.9', '⟦discount: 1.1⟧'), /between 0 and 1/);
  check(VALID.replace('discount: 0.9', '⟦discount: 1⟧'), /^warning: .*pass a horizon/);
  assert.deepEqual(readCassandra(VALID.replace('0.9', '1'), { horizon: 3 }).findings, []);
  assert.deepEqual(
    matrices(read(`${HEADER}start: a T: * identity O: * uniform`, { initial: 'uniform' })).start,
    [0.5, 0.5],
  );
  assert.equal(readCassandra(VALID, { constants: { N: 3 } }).findings[0].code, 'unknown-constant');
  check(`${HEADER.replace('observations: x y', '')}T: * identity\n⟦observations⟧: 2`, /must come before/);
});

test('statements of other dialects are refused by name, and reading goes on', () => {
  check(
    `${HEADER}⟦costs⟧: 1 1\nT: * identity\n⟦OO⟧: go : a : a 0 1\nT: ⟦no⟧ identity`,
    /"costs:" is not part/,
    /"OO:" is not part/,
    /no action "no"/,
  );
});

test('near misses name their cause', () => {
  check(`${VALID}T: go : a ⟦0,5⟧ 0,5`, /has a comma: write a decimal point/);
  check(`${VALID}R: go : a : * : * ⟦−1⟧`, /typographic minus/);
  check(`${VALID}R: go : a : * : * ⟦−1E−3⟧`, /typographic minus/);
  check(`${VALID}R: go : a : * : * ⟦1e308⟧`, /too large: the limit is 1e\+100/);
  check(`${VALID}T: go : a ⟦1/2⟧ 1/2`, /fraction/);
  check(VALID.replace('discount', '⟦Discount⟧'), /Upper and lower case differ: did you mean "discount"/);
  check(VALID.replace('states', '⟦States⟧'), /did you mean "states"/);
  check(`${VALID}T: go ⟦Identity⟧`, /did you mean "identity"/);
  check(`${VALID}⟦/*⟧ T: go`, /never closed/);
});

test('a missing colon, number or reward is reported where it is missing', () => {
  for (const keyword of ['states', 'actions', 'observations']) {
    check(VALID.replace(`${keyword}:`, `⟦${keyword}⟧`), new RegExp(`Expected ":" after "${keyword}"`));
  }
  check(VALID.replace('T:', 'start ⟦0.5⟧ 0.5\nT:'), /Expected ":", .* after "start"/);
  check(VALID.replace(': 0.9', '⟦:⟧'), /Expected a number after this/);
  check(`${VALID}T: go :\n⟦identity⟧`, /No ":" comes before a row or a matrix/);
  check(`${VALID.replace('a b', '2')}T: go : ⟦a⟧ uniform`, /gives only a count, so they go by index, from 0 to 1/);
  check(VALID.replace(/R:.*/, '').replace('discount', '⟦discount⟧'), /^warning: The file has no "R:" entry/);
  assert.deepEqual(read(VALID.replace('a b', '\nstart goal')).states[0].values, ['start', 'goal']);
});

test('findings are capped, and say how many more there are', () => {
  const { findings } = readCassandra(VALID + 'T: no identity\n'.repeat(50));
  assert.equal(findings.length, 20);
  assert.match(findings.at(-1).message, /30 more like this/);
});

test('the source map points at the declarations, and actions share equal tables', () => {
  const text = `${HEADER}T: go 0 1 1 0 T: stay 0 1 1 0 O: * uniform`;
  const { problem, sources } = readCassandra(text);
  const spans = [...sources.states, ...sources.observations, ...sources.actions];
  assert.deepEqual(
    spans.map(({ start, end }) => text.slice(start, end)),
    ['states', 'observations', 'go', 'stay'],
  );
  assert.equal(problem.model.actions[0].transitions[0], problem.model.actions[1].transitions[0]);
});

test('wildcards and sparse rewards on many states do not square their number', () => {
  const size = 5000;
  const each = (line) => Array.from({ length: size }, (_, state) => line(state, (state + 1) % size)).join('\n');
  const text = `discount: 0.9 values: reward states: ${size} actions: 2 observations: 2
    T: * : * : * 0 ${each((state, next) => `T: 0 : ${state} : ${next} 0.75 T: 0 : ${state} : ${state} 0.25 T: 1 : ${state} uniform`)}
    O: * : * 0.25 0.75 R: * : * : * : * 4 ${each((state, next) => `R: 0 : ${state} : ${next} : 1 ${state}`)}`;
  const { problem, findings } = readCassandra(text);
  const [forward, jump] = problem.model.actions;
  assert.deepEqual([jump.transitions[0].nodes.length, forward.rewards[0].nodes.length], [0, 1]);
  assertClose(flatten({ ...problem.model, actions: [forward] }).actions[0].rewards[100], 0.5625 * 100 + 0.4375 * 4);
  assert.deepEqual(
    findings.map(({ code }) => code),
    ['expected-rewards'],
  );
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { emptyAssignment } from '../../src/model/model.ts';
import { currentSlot } from '../../src/model/slot.ts';
import { lookUp } from '../../src/model/table.ts';
import { converted, matrices } from '../formats/helpers.ts';
import { assertClose } from '../support/close.ts';
import { act, check, problemOf, sample } from './check.ts';

/** The table of `X' ~ expression`, and its probabilities where the variables in `head` have the values at these positions. */
function drawn(type, expression, head = '') {
  const { model } = problemOf(`model M horizon 1 ${head} state X: ${type} action Go { X' ~ ${expression} }`);
  const table = model.actions[0].transitions.at(-1);
  const given = (...positions) => {
    const assignment = emptyAssignment(model);
    positions.forEach((position, variable) => (assignment[currentSlot(variable)] = position));
    const { values, probabilities } = lookUp(table, assignment);
    return model.states.at(-1).values.map((_, value) => probabilities[values.indexOf(value)] ?? 0);
  };
  return { table, given };
}

const factorial = (n) => (n === 0 ? 1 : n * factorial(n - 1));
const binomial = (n, p, k) =>
  k < 0 || k > n ? 0 : (factorial(n) / factorial(k) / factorial(n - k)) * p ** k * (1 - p) ** (n - k);
const poisson = (rate, k) => (Math.exp(-rate) * rate ** k) / factorial(k);
const upTo = (last) => Array.from({ length: last + 1 }, (_, k) => k);
const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
const same = (found, expected) => assertClose(found, expected, 1e-13);
/** With one more entry, for what is left of 1. */
const andRest = (first) => [...first, 1 - total(first)];

test('binomial follows its formula, with arguments that depend on the state', () => {
  same(drawn('0..4', 'binomial(3, 0.2)').given(), [0.512, 0.384, 0.096, 0.008, 0]);
  const { given } = drawn('0..6', 'binomial(N, P / 4)', 'state N: 0..6 state P: 0..4');
  for (const n of upTo(6))
    for (const p of upTo(4))
      same(
        given(n, p),
        upTo(6).map((k) => binomial(n, p / 4, k)),
      );
});

test('poisson follows its formula, and the largest value takes the rest', () => {
  const { given } = drawn('0..4', 'poisson(R / 2)', 'state R: 0..9');
  for (const r of upTo(9)) same(given(r), andRest(upTo(3).map((k) => poisson(r / 2, k))));
  same(drawn('{2, 0, 1}', 'poisson(1)').given(), [1 - 2 / Math.E, 1 / Math.E, 1 / Math.E]);
  same(drawn('0..2', 'poisson(5000)').given(), [0, 0, 1]);
  // A rare count keeps its digits, so an agent that sees it can still weigh it.
  assertClose(drawn('0..30', 'poisson(0.1)').given()[25] / poisson(0.1, 25), 1, 1e-12);
});

test('large counts have the right mean and variance', () => {
  for (const [expression, mean, variance] of [
    ['binomial(2000, 0.4)', 800, 480],
    ['poisson(900)', 900, 900],
  ]) {
    const row = drawn('0..2000', expression).given();
    assertClose(
      [total(row.map((p, k) => p * k)), total(row.map((p, k) => p * (k - mean) ** 2))],
      [mean, variance],
      1e-8,
    );
  }
});

test('a sum of draws with unlike chances agrees with listing every outcome', () => {
  const { given } = drawn('0..4', 'sum(i in 1..4: bernoulli(if S[i] then 1 / i else 0.1))', 'state S[1..4]: bool');
  const bits = (number) => upTo(3).map((at) => (number >> at) & 1);
  for (const state of upTo(15).map(bits)) {
    const chances = state.map((isOn, at) => (isOn ? 1 / (at + 1) : 0.1));
    const expected = [0, 0, 0, 0, 0];
    for (const hits of upTo(15).map(bits)) {
      expected[total(hits)] += hits.reduce((product, hit, at) => product * (hit ? chances[at] : 1 - chances[at]), 1);
    }
    same(given(...state), expected);
  }
});

test('a sum of draws with like chances is a diagram over the count', () => {
  for (const n of [1, 15, 45]) {
    const over = (draw) =>
      drawn(`0..${n}`, `sum(i in 1..${n}: ${draw}(if S[i] then 0.7 else 0.05))`, `state S[1..${n}]: bool`);
    const [fevers, calls] = [over('bernoulli'), over('poisson')];
    for (const { table } of [fevers, calls])
      assert.deepEqual([table.leaves.length, table.nodes.length], [n + 1, (n * (n + 1)) / 2]);
    const state = upTo(n - 1).map((at) => Number(at % 3 === 0));
    const on = total(state);
    same(
      fevers.given(...state),
      upTo(n).map((k) => total(upTo(on).map((j) => binomial(on, 0.7, j) * binomial(n - on, 0.05, k - j)))),
    );
    same(calls.given(...state), andRest(upTo(n - 1).map((k) => poisson(0.7 * on + 0.05 * (n - on), k))));
  }
});

test('operators and functions work on draws, each of which is independent', () => {
  const stock = (expression) => drawn('0..3', expression, 'state S: 0..3').given(2);
  same(stock('S - binomial(S, 0.1)'), [0.01, 0.18, 0.81, 0]);
  same(stock('max(0, S - poisson(1))'), [1 - 2 / Math.E, 1 / Math.E, 1 / Math.E, 0]);
  same(stock('S + poisson(1)'), [0, 0, 1 / Math.E, 1 - 1 / Math.E]);
  same(stock('min(poisson(1), S)'), [1 / Math.E, 1 / Math.E, 1 - 2 / Math.E, 0]);
  same(stock('bernoulli(0.5) * poisson(1)'), andRest([0.5 + 0.5 / Math.E, 0.5 / Math.E, 0.25 / Math.E]));
  same(stock('mod(S + uniform(-1, 2), 4)'), [0.5, 0.5, 0, 0]);
  same(stock('abs(-{1: 0.25, -3: 0.75, 9: 0})'), [0, 0.25, 0, 0.75]);
  same(stock('sum(i in 1..3: if i <= S then bernoulli(0.5) else false)'), [0.25, 0.5, 0.25, 0]);
  same(stock('1 + table (S) { 2 => {0: 0.4, 2: 0.6}, else => 0 }'), [0, 0.4, 0, 0.6]);
  same(stock('max(i in 1..2: bernoulli(0.5))'), [0.25, 0.75, 0, 0]);
  same(drawn('0..2', 'twice(coin)', 'def coin = bernoulli(0.5) def twice(x) = x + x').given(), [0.25, 0.5, 0.25]);
});

test('every count that can occur must fit, however unlikely it is', () => {
  check(
    act("Cell' ~ «binomial(Cell + 1, 0.5)»"),
    /^value-range: Cell cannot be 4 when Cell = 3: its values are 0..3. Give it more values, or limit the draw with min or max\.$/,
  );
  check(act("Cell' ~ «binomial(4, 1e-200)»"), /cannot be 4/);
  check(act("Cell' ~ binomial(4, 0)"));
  check(act("Cell' ~ «sum(i in 1..4: bernoulli(0.5))»"), /cannot be 4/);
  check(act("Cell' ~ «Cell - poisson(1)»"), /cannot be -1 when Cell = 0/);
  check(act("Cell' ~ «min(poisson(1), 5)»"), /cannot be 4/);
  check(act("Cell' ~ «poisson(1) / 2»"), /cannot be 0.5: its values are 0..3\.$/);
  check(act("A' ~ «poisson(1)»"), /A cannot be 0: its values are false and true\.$/);
  check(`state S: 1..3 ${act("S' ~ «poisson(1)»")}`, /S cannot be 0/);
  check(`state S: -99..0 ${act("S' ~ «-poisson(0.01)»")}`, /S cannot be ever smaller/);
  check("visible state V: 0..3 action Wait {} action Go when V < 3 { V' ~ V + bernoulli(0.5) }");
});

test('a mistake in a draw names its place and cause', () => {
  check(act("Cell' ~ binomial(«Cell / 2», 0.5)"), /^value-range: The number of trials is 0.5 when Cell = 1, but/);
  check(act("Cell' ~ binomial(«Cell - 1», 0.5)"), /trials is -1 when Cell = 0/);
  check(act("Cell' ~ binomial(3, «Cell / 2»)"), /^probability-range: The probability 1.5 .* when Cell = 3/);
  check(act("Cell' ~ poisson(«1 - Cell»)"), /^value-range: The rate -1 is negative when Cell = 2/);
  check(act("Cell' ~ «binomial(3)»"), /takes 2 arguments, not 1/);
  check(act("Cell' ~ «1 / binomial(1, 0.5)»"), /^non-finite/);
  check(act("Cell' ~ «1 + uniform»"), /^type: .* must name its values/);
  check(act("Cell' ~ «1 + uniform(left, right)»"), /^type: .* left is a named value/);
  check(act("Cell' ~ «A» + poisson(1)"), /^type: .* To count it/);
  check(act("Cell' ~ binomial(«poisson(1)», 0.5)"), /Only `~` draws/);
  check(act('reward «2 * poisson(1)»'), /Only `~` draws/);
  check(act("A' ~ «poisson(1)» > 2"), /Only `~` draws/);
});

test('too much work on draws is refused, with advice', () => {
  const unlike = 'sum(i in 1..45: bernoulli(if S[i] then 1 / i else 0.01))';
  for (const draw of [unlike, 'binomial(1e9, 0.5)', 'poisson(1e300)']) {
    check(
      `state S[1..45]: bool state X: 0..45 ${act(`«X' ~ ${draw}»`)}`,
      /^limit: .* steps here\. .* Let fewer of the chances differ/,
    );
  }
});

test('a model may use the names of the distributions for its own things', () => {
  same(
    drawn('0..9', 'binomial(1, 2) + poisson', 'def binomial(a, b) = a + b def poisson = 4').given(),
    upTo(9).map((k) => Number(k === 7)),
  );
  same(drawn('0..1', 'binomial(binomial, 0.25)', 'const binomial = 1').given(), [0.75, 0.25]);
  same(drawn('0..1', 'f(1)', 'def f(poisson) = poisson(poisson)').given(), [1 / Math.E, 1 - 1 / Math.E]);
  same(drawn('{binomial, poisson}', 'poisson').given(), [0, 1]);
});

test('counts survive conversion', async () => {
  const { model } = problemOf(sample('clinic'));
  const numbers = (one) => Object.values(matrices(one)).flat(3);
  same(numbers(await converted(model, 'fpomdp')), numbers(model));
  const { model: hidden } = problemOf(`model M discount 0.9 state Queue: 0..3 observation Seen: 0..3
    action Go { Queue' ~ Queue - binomial(Queue, 0.3) + poisson(0.5) Seen ~ binomial(Queue', 0.8) cost Queue }`);
  for (const format of ['pomdp', 'pomdpx']) same(numbers(await converted(hidden, format)), numbers(hidden));
  const wide = problemOf(`model M horizon 1 state S[1..45]: bool observation Count: 0..45
    action Go { Count ~ sum(i in 1..45: bernoulli(if S[i]' then 0.7 else 0.05)) }`).model;
  const [before, after] = [wide, await converted(wide, 'fpomdp')].map(({ actions }) => actions[0].sensors[0]);
  assert.equal(after.nodes.length, before.nodes.length);
  same(
    after.leaves.flatMap((leaf) => leaf.probabilities),
    before.leaves.flatMap((leaf) => leaf.probabilities),
  );
});

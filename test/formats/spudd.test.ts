import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readSpudd } from '../../src/formats/spudd/read.ts';
import { assertClose } from '../support/close.ts';
import { checkFindings, matrices, modelOf } from './helpers.ts';

const PARTS = {
  before: '',
  pump: "(pump (ok (pump' (ok (0.9)) (worn (0.1)))) (worn (pump' (ok (0)) (worn (1)))))",
  tank: '(SAMEtank)',
  noise: "(pump' (ok (noise' (low (0.8)) (high (0.2)))) (worn (noise' (low (0.3)) (high (0.7)))))",
  cost: '',
  after: 'discount 0.9',
};

function file(changes = {}) {
  const { before, pump, tank, noise, cost, after } = { ...PARTS, ...changes };
  return `( variables (pump ok worn) (tank dry wet))\n(observations (noise low high))\n${before}
    action run\n pump ${pump}\n tank ${tank}\n observe noise ${noise} endobserve\n ${cost} endaction // done\n${after}`;
}

const read = (changes?) => modelOf(readSpudd(file(changes)));
const check = (changes, ...expected) =>
  checkFindings(readSpudd, typeof changes === 'string' ? changes : file(changes), ...expected);
const assertSame = (changes) => assert.deepEqual(matrices(read(changes)), matrices(read()));

test('variables keep their structure, SAME is persistence, and without init the start is uniform', () => {
  const model = read();
  assert.deepEqual(
    [...model.states, ...model.observations].map(({ name }) => name),
    ['pump', 'tank', 'noise'],
  );
  assert.equal(model.actions[0].transitions[1], null);
  const { start, T, O, R } = matrices(model);
  assert.deepEqual(
    [start, T[0][0], O[0][2], R],
    [[0.25, 0.25, 0.25, 0.25], [0.9, 0, 0.1, 0], [0.3, 0.7], [[0, 0, 0, 0]]],
  );
  assert.equal(read({ tank: '(tank (dry (tankdry)) (wet (tankwet)))' }).actions[0].transitions[1], null);
  const { sources } = readSpudd(file());
  assert.deepEqual(
    [...sources.states, ...sources.observations, ...sources.actions].map(({ start, end }) => file().slice(start, end)),
    ['pump', 'tank', 'noise', 'run'],
  );
});

test('children go by name, one that is left out is 0, and branches may test in any order', () => {
  assertSame({ pump: "(pump' (worn (pump (worn (1)) (ok (1e-1)))) (ok (pump (ok (.9)))))" });
  check({ tank: "(tank' (dry (0.3)) (⟦dry⟧ (1)))" }, /^warning: tank' = dry has a branch already/);
});

test('a name glued to a value tests the primed variable, and a dd comes first', () => {
  assertSame({ pump: '(pump (ok [+ [* (0.9) (pumpok)] [* (pumpworn) (0.1)]]) (worn (pumpworn)))' });
  assertSame({ before: `dd pumpok ${PARTS.pump} enddd`, pump: '(pumpok)' });
  assertSame({ before: `dd tank ${PARTS.pump} enddd`, pump: '(tank)' });
  check('(variables (a bc x) (ab c y)) init (⟦abc⟧)', /could be a value of a' or a value of ab'/);
  check({ pump: '(⟦wear⟧)', after: `dd wear ${PARTS.pump} enddd discount 0.9` }, /defined before it is used/);
});

test('weights are rescaled by # and after "unnormalised", but not before it', () => {
  const weights = "(pump (ok ⟦(pump' (ok (9)) (worn (1)))⟧) (worn (pumpworn)))";
  const plain = weights.replace(/[⟦⟧]/g, '');
  assertSame({ pump: `[# pump' ${plain}]` });
  assertSame({ before: 'unnormalised', pump: plain });
  assertSame({ before: 'unnormalized', pump: plain });
  check(
    { pump: weights, after: 'unnormalised discount 0.9' },
    /probabilities of pump' in action run for pump = ok sum to 10, not 1 \(ok: 9 and worn: 1\)/,
  );
  check({ before: 'unnormalised', pump: '⟦(pump (ok (pumpok)))⟧' }, /for pump = worn sum to 0/);
});

test('a bad row in a dd is reported once, inside the dd', () => {
  const text = file({ before: "dd wear (pump (ok ⟦(pump' (ok (0.9)))⟧) (worn (pumpworn))) enddd", pump: '(wear)' });
  check(text + /action run[^]*endaction/.exec(text)[0].replace('run', 'again').replace(/^/, '\n'), /sum to 0.9/);
});

test('init is rescaled, and may be a joint tree', () => {
  assert.deepEqual(
    matrices(read({ before: 'init (pump (ok (tank (dry (1)) (wet (3)))) (worn (tank (wet (4)))))' })).start,
    [0.125, 0.375, 0, 0.5],
  );
  const product = read({ before: 'init [* (tank (dry (1)) (wet (3))) (2) (pump (worn (1)))]' });
  assert.deepEqual(
    [matrices(product).start, product.initial.map(({ nodes }) => nodes.length)],
    [
      [0, 0, 0.25, 0.75],
      [0, 0],
    ],
  );
  check({ before: 'init ⟦[* (pump (ok (1))) (pump (worn (1)))]⟧' }, /must have a positive sum/);
  check({ before: "init ⟦(pump' (ok (1)))⟧" }, /only test unprimed variables/);
});

test('the reward is "reward" minus "cost"', () => {
  const changes = { cost: 'cost [+ (1) (tank (wet (2)))]', after: 'reward (pump (ok (10))) discount 0.9' };
  assert.deepEqual(matrices(read(changes)).R, [[9, 7, -1, -3]]);
});

test('sums and products over many variables stay apart', () => {
  const all = (text) => Array.from({ length: 300 }, (_, at) => text(`m${at}`, at)).join(' ');
  const model = modelOf(
    readSpudd(`(variables ${all((name) => `(${name} up down)`)}) (observations)
    init [* ${all((name, at) => `(${name} (up (${at + 1})) (down (1000)))`)}]
    action wait ${all((name) => `${name} (SAME${name})`)} endaction
    reward [* (-2) [+ ${all((name, at) => `(${name} (up (${Math.sqrt(at + 1)})))`)}]] discount 0.9`),
  );
  assert.deepEqual([model.actions[0].rewards.length, model.actions[0].rewards[3].leaves], [300, [-4, 0]]);
  assertClose(model.initial[249].leaves[0].probabilities, [0.2, 0.8]);
});

test('a variable may read one that is declared after it, but not in a cycle', () => {
  const pump = "(tank' (dry (pumpok)) (wet (pumpworn)))";
  assert.deepEqual(matrices(read({ pump, tank: '(0.5)' })).T[0][0], [0.5, 0, 0, 0.5]);
  check(
    file({ pump, tank: "(pump' (ok (tankdry)) (worn (tankwet)))" }).replace('\n pump', '\n ⟦pump⟧'),
    /pump' reads tank' and tank' reads pump'/,
  );
});

test('a variable that is left out does not persist', () => {
  check(
    file().replace('tank (SAMEtank)', '').replace('run', '⟦run⟧'),
    /has no table for tank. If it keeps its value, write "tank \(SAMEtank\)"/,
  );
});

test('an observation reads only primed state variables', () => {
  check(
    file({ noise: '(pump (ok (noiselow)) (worn (noisehigh)))' }).replace('observe noise', 'observe ⟦noise⟧'),
    /noise' depends on pump\. An observation can only/,
  );
  check({ noise: '(⟦noise⟧ (low (1)))' }, /an observation is primed: noise'/);
});

test("rddlsim's files have a horizon, and without observations are MDPs", () => {
  const model = modelOf(
    readSpudd(
      "(variables (on__a true false)) action noop on__a (on__a' (true (0.30000000000000004)) (false (0.7))) cost [+ (on__a (true (-1.0)) (false (0.0)))] endaction reward (0.0) discount 1.0 horizon 40",
    ),
  );
  assert.deepEqual(
    [model.horizon, model.discount, model.states[0].visible, matrices(model).R],
    [40, 1, true, [[1, 0]]],
  );
  assert.equal(
    modelOf(readSpudd(file({ after: 'discount (0.5) tolerance 1e-4 horizon 3' }), { horizon: null })).horizon,
    null,
  );
  check({ after: 'discount 0.9 ⟦horizon 2.5⟧' }, /whole number/);
});

test('older dialects are refused by name', () => {
  check(
    file({ tank: '(tank (dry (0.9)) (wet (0.2)))' }).replace('\n tank', '\n ⟦tank⟧'),
    /never tests tank'.*older dialect/,
  );
  check({ tank: '(tank (dry (0.9 ⟦0.1⟧)))' }, /older dialect/);
});

test('near misses name their cause, and reading goes on after an error', () => {
  check({ tank: '(⟦tank’⟧ (dry (1)))', after: '⟦Discount⟧ 0.9' }, /typographic prime/, /did you mean "discount"/);
  check({ tank: "(tank' (⟦Dry⟧ (1)))", after: 'discount ⟦0,9⟧' }, /did you mean "dry"/, /decimal point/);
  check({ cost: 'cost (⟦−1⟧)' }, /typographic minus/);
  check({ tank: '(⟦Sametank⟧)' }, /did you mean "SAMEtank"/);
  check(
    file({ tank: "(tank' (dry (1))" }).replace('observe noise', '⟦observe⟧ noise'),
    /Expected another branch of tank', or "\)"/,
  );
});

test('a lone slash opens a comment, but not within a number', () => {
  assertSame({ before: '/ a remark (with brackets', tank: '(SAMEtank) / another' });
  check({ tank: '(⟦1/2⟧)' }, /fraction/);
});

test('a missing prime or bracket, and a reward in an action, are each one error', () => {
  check({ pump: '(pump (ok (pump (ok ⟦(0.9)⟧) (worn (0.1)))) (worn (pumpworn)))' }, /nothing here tests pump'/);
  check(file({ pump: '(pumpok' }).replace('\n tank', '\n ⟦tank⟧'), /Expected "\)", but found "tank"/);
  check({ cost: '⟦reward⟧ (1)' }, /"cost" or "endaction", but found "reward"/);
});

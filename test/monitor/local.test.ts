import assert from 'node:assert/strict';
import { test } from 'node:test';
import { emptyAssignment } from '../../src/model/model.ts';
import { observationSlot } from '../../src/model/slot.ts';
import { marginalOf } from '../../src/monitor/belief.ts';
import { initialNetwork } from '../../src/monitor/inference/initial-network.ts';
import { updateProgram } from '../../src/monitor/local/compiled-monitor.ts';
import { compileUpdate, localBelief } from '../../src/monitor/local/local-belief.ts';
import { NO_CORRELATION, projectedBelief } from '../../src/monitor/projected.ts';
import { deadlineIn } from '../../src/support/deadline.ts';
import { OutOfTimeError } from '../../src/support/errors.ts';
import { seededRandom } from '../../src/support/random.ts';
import { problemFrom } from '../support/analysed.ts';
import { bruteForce } from '../support/brute-force.ts';
import { assertClose } from '../support/close.ts';
import { randomModel } from '../support/random-model.ts';
import { randomProjection } from '../support/random-scheme.ts';
import { randomTerms } from '../support/term-sets.ts';

const startOf = (model) => localBelief(initialNetwork(model, emptyAssignment(model))).simplified(NO_CORRELATION);
const perceptOf = (model, values) => {
  const percept = emptyAssignment(model);
  values.forEach((value, variable) => (percept[observationSlot(variable)] = value));
  return percept;
};

test('on small models the local monitor is the exact update, projected', () => {
  for (let seed = 0; seed < 60; seed++) {
    const shape = { variables: 2 + (seed % 3), observations: seed % 3, visible: Number(seed % 5 < 2) };
    const model = randomModel(seed, shape);
    const random = seededRandom(seed);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const brute = bruteForce(model);
    const [set] = randomTerms(model, random).stages[0].sets;
    let listed = pick(brute.starts()).belief;
    let belief = localBelief(initialNetwork(model, brute.assignment(listed.visible)));
    for (let step = 0; step < 4; step++) {
      const scheme = randomProjection(model, random);
      [belief, listed] = [belief.simplified(scheme), brute.approximate(listed, scheme)];
      assertClose(marginalOf(model, belief, brute.hidden), listed.mass, 1e-9, `seed ${seed}, step ${step}:`);
      assertClose(belief.byColumn(set), projectedBelief(belief.network).byColumn(set), 1e-9, `seed ${seed}, terms:`);
      const action = Math.floor(random() * model.actions.length);
      const branch = pick(brute.branches(listed, action).filter(({ probability }) => probability > 1e-6));
      [belief, listed] = [belief.updated(model.actions[action], branch.percept), branch.belief];
    }
  }
});

const grid = (side) =>
  problemFrom(`model Grid
    discount 0.9
    const N = ${side}
    state On[0..N * N - 1]: bool
    observation Seen[0..N * N - 1]: bool
    def at(i) = if i < 0 or i >= N * N then 0 else if On[max(0, min(i, N * N - 1))] then 1 else 0
    action Wait {
      for i in 0..N * N - 1 {
        On[i]' ~ bernoulli(0.1 + 0.15 * (at(i) + at(i - 1) + at(i + 1) + at(i - N) + at(i + N)))
        Seen[i] ~ bernoulli(if On[i]' then 0.9 else 0.1)
      }
    }`).model;

test('on a grid too wide for exact inference the cost follows the size, and each cell hears its sensor', () => {
  const [small, large] = [7, 14].map(grid);
  const [few, many] = [small, large].map((model) => updateProgram(model, []).parts[0].code.length);
  assert.ok(many <= 5 * few, `${few} and ${many}`);
  const seen = small.observations.map((_, cell) => Number(cell === 24));
  const belief = startOf(small).updated(small.actions[0], perceptOf(small, seen));
  assert.ok(marginalOf(small, belief, [24])[1] > 0.7);
  assert.ok(marginalOf(small, belief, [40])[1] < 0.1);
});

test('the schemes that were compiled last stay compiled, and no others', () => {
  const { model } = problemFrom('model Many horizon 2 state X[0..30]: bool action Wait {}');
  const schemes = Array.from({ length: 30 }, (_, at) => [[0, at + 1]]);
  for (const scheme of schemes) {
    const program = compileUpdate(model, scheme);
    assert.equal(compileUpdate(model, structuredClone(scheme), deadlineIn(0)), program);
  }
  assert.throws(() => compileUpdate(model, schemes[0], deadlineIn(0)), OutOfTimeError);
});

test('a reading that cannot be true is ignored, and the others count', () => {
  const { model } = problemFrom(`model Lamp
    discount 0.9
    state Lit: { off, dim, bright }
    observation Dark: bool
    observation Glare: bool
    initial { Lit ~ { dim: 0.5, bright: 0.5 } }
    action Look {
      Dark = Lit' == off
      Glare ~ bernoulli(if Lit' == bright then 0.8 else 0.2)
    }`);
  const belief = startOf(model).updated(model.actions[0], perceptOf(model, [1, 1]));
  assertClose(marginalOf(model, belief, [0]), [0, 0.2, 0.8]);
});

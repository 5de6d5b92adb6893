import assert from 'node:assert/strict';
import { test } from 'node:test';
import { effortOf } from '../../src/evaluate/effort.ts';
import { enumeratedLoss } from '../../src/evaluate/histories/enumerated-loss.ts';
import { exactScheme } from '../../src/schemes/exact-scheme.ts';
import { projectionOf } from '../../src/schemes/marginals.ts';
import { seededRandom } from '../../src/support/random.ts';
import { engine, problemFrom, problemIn } from '../support/analysed.ts';
import { policyWith, solved } from '../support/policies.ts';
import { randomModel } from '../support/random-model.ts';

const ANY = { constraints: Infinity, marginal: 8 };

function named(model, limits = ANY) {
  const scheme = exactScheme(model, limits);
  return scheme && scheme.map((marginal) => marginal.map((variable) => model.states[variable].name).join(' '));
}

const fleet = (N) => problemIn('examples/fleet.fpomdp', { constants: { N } }).model;

test('the fleet ties each turbine to the batch, and rust to nothing', () => {
  for (const N of [4, 20]) {
    assert.deepEqual(
      named(fleet(N)),
      Array.from({ length: N }, (_, at) => `BadBatch Cracked[${at + 1}]`),
    );
  }
});

test('an exact scheme beyond the limits is not given', () => {
  assert.equal(named(fleet(4), { constraints: 14, marginal: 2 }).length, 4);
  assert.equal(named(fleet(4), { constraints: 13, marginal: 2 }), null);
  assert.equal(named(fleet(4), { constraints: Infinity, marginal: 1 }), null);
  assert.equal(named(problemIn('examples/network.fpomdp', { constants: { N: 12 } }).model), null);
});

test('a position that is always known ties no rocks together, visible or not', () => {
  const rocks = (move) =>
    problemFrom(`model Rocks discount 0.9
      state At: 1..3  state Good[1..3]: bool  observation Shiny: bool
      initial { At = 1 }
      def here = Good[1] and At == 1 or Good[2] and At == 2 or Good[3] and At == 3
      action Move { ${move} }
      action Look { Shiny ~ bernoulli(if here' then 0.9 else 0.2) }
      action Dig { reward if here then 1 else -1 }`).model;
  assert.deepEqual(named(rocks(`At' = min(At + 1, 3)`)), []);
  assert.deepEqual(named(rocks(`At' ~ uniform`)), ['At Good[1] Good[2] Good[3]']);
});

test('a common cause that only the start reads is kept where that is cheaper than summing it out', () => {
  const effects = (N) =>
    problemFrom(`model Effects discount 0.9
      state Cause: bool  state Effect[1..${N}]: bool
      initial { for i in 1..${N} { Effect[i] ~ bernoulli(if Cause then 0.9 else 0.1) } }
      action Bet[i in 1..${N}] { reward if Effect[i] then 1 else -1 }`).model;
  assert.deepEqual(named(effects(2)), ['Effect[1] Effect[2]']);
  assert.equal(named(effects(5)).length, 5);
});

test('on random networks the exact scheme loses nothing, where no correlation would', () => {
  let [partial, needed] = [0, 0];
  for (let seed = 0; seed < 150; seed++) {
    const random = seededRandom(seed);
    const dense = randomModel(seed, { variables: 4, horizon: 3, actions: 2, visible: seed % 3 === 0 ? 1 : 0 });
    const thinned = (action) => ({
      ...action,
      transitions: action.transitions.map((t) => (random() < 0.4 ? t : null)),
    });
    const model = { ...dense, actions: dense.actions.map(thinned) };
    const scheme = exactScheme(model, ANY);
    if (scheme.some(({ length }) => length === model.states.filter(({ visible }) => !visible).length)) continue;
    const valueFunction = solved(model);
    const lossOf = (marginals) =>
      enumeratedLoss(
        policyWith(model, valueFunction, () => projectionOf(marginals)),
        undefined,
        effortOf(model, 1e9, engine.deadline),
      );
    assert.equal(lossOf(scheme), 0, `seed ${seed}`);
    partial++;
    if (lossOf([]) > 0) needed++;
  }
  assert.ok(partial > 50 && needed > 5, `${partial} schemes, ${needed} of them needed`);
});

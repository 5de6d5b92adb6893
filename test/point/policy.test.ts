import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { flatten } from '../../src/model/flat-model.ts';
import { assignIndex } from '../../src/model/flat-numbering.ts';
import { layoutVariables } from '../../src/model/layout.ts';
import { emptyAssignment, uniformOver } from '../../src/model/model.ts';
import { nextSlot, observationSlot } from '../../src/model/slot.ts';
import { constantTable } from '../../src/model/table.ts';
import { mapVectors } from '../../src/model/value-function.ts';
import { createAgent } from '../../src/agent/agent.ts';
import { createEngine } from '../../src/node/threads/create-engine.ts';
import { solvePointBased } from '../../src/solve/point/solve-point-based.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { seededRandom } from '../../src/support/random.ts';
import { problemFrom, problemIn } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { randomModel } from '../support/random-model.ts';
import { assertEarned } from './beliefs.ts';

const solved = (model, maxWork = 1e7) => solvePointBased(model, { maxWork }, NO_DEADLINE);

test('the policy earns its lower bound, wherever the search is stopped', () => {
  for (let seed = 0; seed < 24; seed++) {
    const shape = { variables: 4, actions: 4, observations: 1, visible: seed % 2, discount: 0.95 };
    const model = randomModel(seed, { ...shape, horizon: seed % 3 === 0 ? 12 : null });
    const solution = solved(model, 1e6 * (1 + seed));
    assertClose(valueAtStart(model, solution.valueFunction), solution.lower, 1e-9);
    assertEarned(model, solution, { label: `seed ${seed}`, runs: 10, steps: 12 });
  }
});

test('the agent runs from beliefs that the search never saw, whatever it then sees', () => {
  const random = seededRandom(1);
  const anyOf = ({ starts, columns }, row) =>
    columns[starts[row] + Math.floor(random() * (starts[row + 1] - starts[row]))];
  for (let seed = 0; seed < 20; seed++) {
    const drawn = randomModel(seed, { variables: 4, visible: seed % 3, observations: 2, horizon: seed % 2 ? 5 : null });
    const certain = drawn.states.map(() => constantTable({ values: [0], probabilities: [1] }));
    const { valueFunction } = solved({ ...drawn, initial: certain }, 1e6);
    const model = { ...drawn, initial: drawn.states.map(({ values }) => constantTable(uniformOver(values.length))) };
    const plans = mapVectors(valueFunction, () => ({
      approximation: { kind: 'projection', marginals: [] },
      switchSet: null,
    }));
    const flat = flatten(model);
    const seen = (state, observation?) => {
      const at = emptyAssignment(model);
      assignIndex(flat.states, state, at, nextSlot);
      assignIndex(flat.observations, observation ?? 0, at, observationSlot);
      const named = (variables, slotOf) => variables.map((one, k) => [one, one.values[at[slotOf(k)]]]);
      const visible = named(model.states, nextSlot).filter(([{ visible }]) => visible);
      const all = observation === undefined ? visible : [...visible, ...named(model.observations, observationSlot)];
      return Object.fromEntries(all.map(([{ name }, value]) => [name, value]));
    };
    const agent = createAgent({ model, valueFunction, plans }, { monitor: { kind: 'exact' } });
    let state = Math.floor(random() * flat.states.count);
    if (flat.visible.count > 1) agent.observe(seen(state));
    for (let step = 0; step < 5; step++) {
      const name = agent.act();
      const { transitions, observations } = flat.actions[model.actions.findIndex((action) => action.name === name)];
      state = anyOf(transitions, state);
      agent.observe(seen(state, anyOf(observations, state)));
    }
    assert.equal(agent.done, model.horizon !== null);
  }
});

test('the layout tests only the variables that the vectors depend on', () => {
  const { model } = problemFrom(`
    model Mine
    discount 0.8
    visible state Open: bool
    visible state Echo: bool
    state Wet: bool
    state Ore: bool
    state Glint: bool
    state Moss: bool
    observation Flash: bool
    default {
      Open' ~ bernoulli(0.7)
      Echo' ~ bernoulli(if Wet then 0.6 else 0.4)
      Glint' ~ bernoulli(if Ore and not Wet then 0.9 else 0.2)
      Moss' = Moss or Wet
    }
    action Look { Flash ~ bernoulli(if Glint' then 0.9 else 0.1) }
    action Dig {
      Ore' ~ bernoulli(if Wet then 0.2 else 0.6)
      reward if Ore and Open then 10 else -10
    }`);
  const namesAt = (stage) => layoutVariables(stage).map((variable) => model.states[variable].name);
  const infinite = solved(model);
  assert.deepEqual(namesAt(infinite.valueFunction.stages[0]), ['Open', 'Wet', 'Ore']);
  assertEarned(model, infinite);
  const [last, before] = solved({ ...model, horizon: 2 }).valueFunction.stages;
  assert.deepEqual(
    [namesAt(last), namesAt(before)],
    [
      ['Open', 'Ore'],
      ['Open', 'Wet', 'Ore'],
    ],
  );
});

test('helper threads do not change the policy', async () => {
  const { model } = problemIn('examples/network.fpomdp', { constants: { N: 13 }, horizon: null });
  const { pool, close } = await createEngine({ threads: 2 });
  const [alone, helped] = [null, pool].map((own) => solvePointBased(model, { maxWork: 6e8, pool: own }, NO_DEADLINE));
  close();
  assert.deepEqual(helped, alone);
});

test('the same amount of work gives the same policy', () => {
  const model = randomModel(3, { variables: 4, actions: 4, observations: 1, horizon: null });
  assert.deepEqual(solved(model), solved(model));
});

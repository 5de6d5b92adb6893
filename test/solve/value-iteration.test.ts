import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { isAvailable } from '../../src/model/model.ts';
import { lookUp } from '../../src/model/table.ts';
import { vectorCount } from '../../src/model/value-function.ts';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { engine } from '../support/analysed.ts';
import { assignmentOf, beliefTreeValue, listStates } from '../support/belief-tree.ts';
import { assertClose } from '../support/close.ts';
import { randomModel, withConditions } from '../support/random-model.ts';

function solved(model, options = {}) {
  const { valueFunction, limit } = solveExact(model, options, engine);
  assert.equal(limit, null);
  return valueFunction;
}

/** For each state, the values of its set's vectors, in an order that does not depend on the solver. */
function valuesByState(model, stage) {
  return listStates(model).flatMap((state) => {
    const { partition, vectors } = stage.sets[lookUp(stage.setOf, assignmentOf(state))];
    return vectors.map(({ values }) => values[lookUp(partition, assignmentOf(state))]).sort((a, b) => a - b);
  });
}

for (const [name, shape] of Object.entries({
  'plain models': {},
  'visible variables': { visible: 1, variables: 3 },
  'two visible variables': { visible: 2, variables: 3, horizon: 3 },
  'two observation variables': { observations: 2, horizon: 2 },
  'same-slice arcs': { sameSlice: true, variables: 3 },
})) {
  test(`the value equals belief-tree search, by grid and by diagram: ${name}`, () => {
    for (let seed = 0; seed < 40; seed++) {
      const model = randomModel(seed, shape);
      const [grid, diagram] = ['grid', 'diagram'].map((representation) => solved(model, { representation }));
      const exact = beliefTreeValue(model);
      assertClose([valueAtStart(model, grid), valueAtStart(model, diagram)], [exact, exact], 1e-7, `seed ${seed}`);
      assertClose(
        valuesByState(model, diagram.stages.at(-1)),
        valuesByState(model, grid.stages.at(-1)),
        1e-7,
        `seed ${seed}`,
      );
    }
  });
}

test('no vector takes a forbidden action, and the value is that of the allowed ones', () => {
  let restricted = 0;
  for (let seed = 0; seed < 40; seed++) {
    const free = randomModel(seed, { visible: 1 + (seed % 2), variables: 3, actions: 3 });
    const model = withConditions(free, seed);
    const exact = beliefTreeValue(model);
    if (exact < beliefTreeValue(free) - 1e-3) restricted++;
    for (const representation of ['grid', 'diagram']) {
      const valueFunction = solved(model, { representation });
      assertClose(valueAtStart(model, valueFunction), exact, 1e-7, `seed ${seed}`);
      for (const { stagesToGo, setOf, sets } of valueFunction.stages) {
        for (const state of listStates(model).map((values) => assignmentOf(values))) {
          const { vectors } = sets[lookUp(setOf, state)];
          assert.ok(vectors.every(({ action }) => isAvailable(model.actions[action], stagesToGo, state)));
        }
      }
    }
  }
  assert.ok(restricted >= 10);
});

test("incremental pruning and Monahan's enumeration find the same vectors", () => {
  for (let seed = 100; seed < 160; seed++) {
    const model = randomModel(seed);
    const [pruned, enumerated] = ['exact', 'monahan'].map((method) => solved(model, { method }));
    assert.deepEqual(enumerated.stages.map(vectorCount), pruned.stages.map(vectorCount), `seed ${seed}`);
    assertClose(valuesByState(model, enumerated.stages.at(-1)), valuesByState(model, pruned.stages.at(-1)), 1e-7);
  }
});

test('each vector is the backup of its successors', () => {
  for (let seed = 200; seed < 230; seed++) {
    const model = randomModel(seed, { horizon: 3, visible: seed % 2 });
    const { valueFunction, dynamics } = solveExact(model, {}, engine);
    valueFunction.stages[2].sets.forEach(({ vectors }, set) => {
      for (const { action, values, successors } of vectors) {
        const { reward, outcomes } = dynamics[2].sets[set].actions.find((entry) => entry.action === action);
        const parts = outcomes.map((outcome, at) =>
          outcome.backProject(valueFunction.stages[1].sets[outcome.nextSet].vectors[successors[at]].values),
        );
        assertClose(
          values,
          reward.map((r, block) => parts.reduce((sum, part) => sum + part[block], r)),
          1e-9,
        );
      }
    });
  }
});

test('an infinite horizon comes within its residual term of a long finite one', () => {
  for (let seed = 300; seed < 312; seed++) {
    const model = randomModel(seed, {
      horizon: null,
      discount: 0.2,
      variables: 2,
      values: 2,
      actions: 2,
      visible: seed % 2,
    });
    const finite = { ...model, horizon: 5 };
    const valueFunction = solved(model, { residual: 0.5 });
    const gap = Math.abs(valueAtStart(model, valueFunction) - valueAtStart(finite, solved(finite)));
    assert.ok(valueFunction.convergence.residual <= 0.5);
    assert.ok(gap <= valueFunction.convergence.residualTerm + (20 * 0.2 ** 5) / 0.8, `seed ${seed}: ${gap}`);
  }
});

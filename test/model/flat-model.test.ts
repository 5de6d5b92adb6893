import assert from 'node:assert/strict';
import { test } from 'node:test';
import { flatten } from '../../src/model/flat-model.ts';
import { assignIndex, indexOf } from '../../src/model/flat-numbering.ts';
import { emptyAssignment, uniformOver } from '../../src/model/model.ts';
import { currentSlot, nextSlot, observationSlot } from '../../src/model/slot.ts';
import { constantTable, lookUp } from '../../src/model/table.ts';
import { deadlineIn } from '../../src/support/deadline.ts';
import { OutOfTimeError } from '../../src/support/errors.ts';
import { assertClose } from '../support/close.ts';
import { randomModel } from '../support/random-model.ts';

const near = (actual, expected) => assertClose(actual, expected, 1e-12);

function entry({ starts, columns, values }, row, column) {
  const at = columns.subarray(starts[row], starts[row + 1]).indexOf(column);
  return at < 0 ? 0 : values[starts[row] + at];
}

/** The product of a network's conditionals at a full assignment. */
function chance(conditionals, slotOf, assignment, whenNull?) {
  return conditionals.reduce((product, conditional, variable) => {
    if (conditional === null) return product * whenNull(variable);
    const { values, probabilities } = lookUp(conditional, assignment);
    return product * (probabilities[values.indexOf(assignment[slotOf(variable)])] ?? 0);
  }, 1);
}

function checkAction(flat, action, { transitions, observations, rewards }) {
  const assignment = emptyAssignment(flat.model);
  const persists = (variable) => Number(assignment[nextSlot(variable)] === assignment[currentSlot(variable)]);
  for (let state = 0; state < flat.states.count; state++) {
    assignIndex(flat.states, state, assignment, currentSlot);
    const row = transitions.columns.slice(transitions.starts[state], transitions.starts[state + 1]);
    assert.deepEqual(row, row.toSorted());
    let reward = 0;
    for (let next = 0; next < flat.states.count; next++) {
      assignIndex(flat.states, next, assignment, nextSlot);
      const moves = chance(action.transitions, nextSlot, assignment, persists);
      near(entry(transitions, state, next), moves);
      for (let observation = 0; observation < flat.observations.count; observation++) {
        assignIndex(flat.observations, observation, assignment, observationSlot);
        const sees = chance(action.sensors, observationSlot, assignment, () => 1 / 2);
        near(entry(observations, next, observation), sees);
        for (const term of action.rewards) reward += moves * sees * lookUp(term, assignment);
      }
    }
    near(rewards[state], reward);
  }
}

function coins(count, transition) {
  const states = Array.from({ length: count }, (_, at) => ({ name: `C${at}`, values: ['h', 't'], visible: false }));
  const action = { name: 'Toss', stages: null, transitions: states.map(() => transition), sensors: [], rewards: [] };
  const initial = states.map(() => constantTable(uniformOver(2)));
  return { ...randomModel(0), states, observations: [], initial, actions: [action, action] };
}

test('every entry equals the product of the conditionals, and rewards are expectations', () => {
  for (let seed = 0; seed < 120; seed++) {
    const model = randomModel(seed, { visible: seed % 3, observations: seed % 4, sameSlice: seed % 5 > 1 });
    const flat = flatten(model);
    model.actions.forEach((action, index) => checkAction(flat, action, flat.actions[index]));
    const assignment = emptyAssignment(model);
    flat.initial.forEach((probability, state) => {
      assignIndex(flat.states, state, assignment, currentSlot);
      near(probability, chance(model.initial, currentSlot, assignment));
    });
  }
});

test('visible variables come first, and the last variable of each group is fastest', () => {
  const model = coins(4, null);
  model.states[1].visible = model.states[3].visible = true;
  const flat = flatten(model);
  assert.deepEqual(flat.states.strides, [2, 8, 1, 4]);
  const assignment = emptyAssignment(model);
  assignIndex(flat.states, 0b10_01, assignment, currentSlot);
  assert.equal(indexOf(flat.visible, assignment, currentSlot), 0b10);
  assert.equal(indexOf(flat.hidden, assignment, currentSlot), 0b01);
});

test('actions with the same conditionals share their matrices, which count once', () => {
  const { actions } = flatten(coins(5, constantTable(uniformOver(2))), { maxEntries: 1500 });
  assert.equal(actions[0].transitions, actions[1].transitions);
});

test('a limit is named, with the size that broke it', () => {
  const tooLarge = (message) => ({ name: 'TooLargeError', message });
  assert.throws(() => flatten(coins(40, null)), tooLarge(/2\^40 states; at most 2,097,152/));
  assert.throws(() => flatten(coins(2000, null)), tooLarge(/more than 10\^308 states/));
  assert.throws(() => flatten(coins(16, constantTable(uniformOver(2)))), tooLarge(/65,536 states.*25,000,000/));
  assert.throws(() => flatten(coins(16, null), { deadline: deadlineIn(0) }), OutOfTimeError);
});

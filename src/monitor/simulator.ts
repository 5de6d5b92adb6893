// Draws states and observations. Every variable takes one random number at every step, whatever the action, so that
// two runs from the same stream stay as alike as they can.

import { type Action, type Distribution, emptyAssignment, type Model } from '../model/model.ts';
import { initialOrder, transitionOrder } from '../model/network.ts';
import { currentSlot, nextSlot, observationSlot } from '../model/slot.ts';
import type { SparseBelief } from '../model/sparse-belief.ts';
import { type Assignment, lookUp } from '../model/table.ts';
import type { Random } from '../support/random.ts';
import { workspaceOf } from './inference/workspace.ts';
import { oncePer } from '../support/memo.ts';

/** In multiplications: what drawing one variable costs, and what a step costs beyond its variables. */
export const DRAW_WORK = 25;
const STEP_WORK = 500;

export const orderOfStart = oncePer((model: Model) => initialOrder(model));
export const orderOfStep = oncePer((action: Action) => transitionOrder(action));

/** The index on which a number from [0, 1) falls. */
export function indexAt(probabilities: ArrayLike<number>, chance: number): number {
  let chosen = 0;
  for (let at = 0; at < probabilities.length && chance >= 0; at++) {
    if (probabilities[at] > 0) chosen = at;
    chance -= probabilities[at];
  }
  return chosen;
}

export function valueDrawn({ values, probabilities }: Distribution, chance: number): number {
  return values[indexAt(probabilities, chance)];
}

export function probabilityOf({ values, probabilities }: Distribution, value: number): number {
  return probabilities[values.indexOf(value)] ?? 0;
}

/** A state, in the current slots, from the listed belief or else from the model's own. */
export function drawStart(model: Model, random: Random, listed?: SparseBelief): Int32Array {
  const state = emptyAssignment(model);
  if (listed === undefined) {
    for (const variable of orderOfStart(model)) {
      state[currentSlot(variable)] = valueDrawn(lookUp(model.initial[variable], state), random());
    }
    return state;
  }
  model.states.forEach(({ values }, variable) => (state[currentSlot(variable)] = random() * values.length));
  const drawn = listed.states[indexAt(listed.probabilities, random())];
  listed.variables.forEach((variable, at) => (state[currentSlot(variable)] = drawn[at]));
  return state;
}

/** The state with the next values and the observations filled in. It serves as the percept. */
export function drawStep(model: Model, action: Action, state: Assignment, random: Random): Int32Array {
  workspaceOf(model).work += STEP_WORK + DRAW_WORK * (model.states.length + model.observations.length);
  const step = new Int32Array(state);
  const chances = model.states.map(() => random());
  for (const variable of orderOfStep(action)) {
    const transition = action.transitions[variable];
    step[nextSlot(variable)] =
      transition === null ? state[currentSlot(variable)] : valueDrawn(lookUp(transition, step), chances[variable]);
  }
  action.sensors.forEach((sensor, variable) => {
    step[observationSlot(variable)] =
      sensor === null
        ? random() * model.observations[variable].values.length
        : valueDrawn(lookUp(sensor, step), random());
  });
  return step;
}

export function stateAfter(model: Model, step: Assignment): Int32Array {
  const state = emptyAssignment(model);
  for (const variable of model.states.keys()) state[currentSlot(variable)] = step[nextSlot(variable)];
  return state;
}

export function rewardOf(action: Action, step: Assignment): number {
  return action.rewards.reduce((sum, term) => sum + lookUp(term, step), 0);
}

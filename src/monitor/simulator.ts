// Forward sampling of states and observations, and likelihood weighting where some values are seen. In a run, every
// variable takes one random number at every step, whatever the action, so that two runs from the same stream stay as
// alike as they can.

import { type Action, type Distribution, emptyAssignment, type Model } from '../model/model.ts';
import { initialOrder, transitionOrder } from '../model/network.ts';
import { currentSlot, nextSlot, observationSlot } from '../model/slot.ts';
import type { InitialBelief } from '../model/sparse-belief.ts';
import { type Assignment, lookUp } from '../model/table.ts';
import { oncePer } from '../support/memo.ts';
import type { Random } from '../support/random.ts';
import { workspaceOf } from './inference/workspace.ts';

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

function valueDrawn({ values, probabilities }: Distribution, chance: number): number {
  return values[indexAt(probabilities, chance)];
}

export function probabilityOf({ values, probabilities }: Distribution, value: number): number {
  return probabilities[values.indexOf(value)] ?? 0;
}

/** Fills in the current slots. Visible variables take their values from `seen`, if given, whose likelihood it gives. */
export function drawInitial(model: Model, state: Int32Array, random: Random, seen: Assignment | null): number {
  let likelihood = 1;
  for (const variable of orderOfStart(model)) {
    const [slot, distribution] = [currentSlot(variable), lookUp(model.initial[variable], state)];
    if (seen !== null && model.states[variable].visible)
      likelihood *= probabilityOf(distribution, (state[slot] = seen[slot]));
    else state[slot] = valueDrawn(distribution, random());
  }
  return likelihood;
}

/** Likewise for the next slots after an action. */
export function drawNext(
  model: Model,
  action: Action,
  step: Int32Array,
  chanceFor: (variable: number) => number,
  seen: Assignment | null,
): number {
  let likelihood = 1;
  for (const variable of orderOfStep(action)) {
    const slot = nextSlot(variable);
    const transition = action.transitions[variable];
    const isSeen = seen !== null && model.states[variable].visible;
    if (transition === null) step[slot] = step[currentSlot(variable)];
    else if (isSeen) likelihood *= probabilityOf(lookUp(transition, step), (step[slot] = seen[slot]));
    else step[slot] = valueDrawn(lookUp(transition, step), chanceFor(variable));
    if (isSeen && step[slot] !== seen[slot]) likelihood = 0;
  }
  return likelihood;
}

/** A state, in the current slots, from the given belief or else from the model's own. */
export function drawStart(model: Model, random: Random, belief: InitialBelief = model): Int32Array {
  const state = emptyAssignment(model);
  if ('initial' in belief) {
    drawInitial(belief, state, random, null);
    return state;
  }
  model.states.forEach(({ values }, variable) => (state[currentSlot(variable)] = random() * values.length));
  const drawn = belief.states[indexAt(belief.probabilities, random())];
  belief.variables.forEach((variable, at) => (state[currentSlot(variable)] = drawn[at]));
  return state;
}

/** The state with the next values and the observations filled in. It serves as the percept. */
export function drawStep(model: Model, action: Action, state: Assignment, random: Random): Int32Array {
  workspaceOf(model).work += STEP_WORK + DRAW_WORK * (model.states.length + model.observations.length);
  const step = new Int32Array(state);
  const chances = model.states.map(() => random());
  drawNext(model, action, step, (variable) => chances[variable], null);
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

// A model as .pomdp sees it: nothing is visible, and an observation is the pair of the next visible values and the
// model's own observations.

import type { FlatModel } from '../../model/flat-model.ts';
import { assignIndex } from '../../model/flat-numbering.ts';
import {
  certainly,
  type Distribution,
  distributionOf,
  emptyAssignment,
  jointSize,
  type Model,
} from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import { currentSlot, nextSlot, observationSlot } from '../../model/slot.ts';
import { lookUp } from '../../model/table.ts';
import { TooLargeError } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { grouped } from '../../support/words.ts';
import { isStaged } from '../writing/clock.ts';
import { withPenalties } from '../writing/conditions.ts';
import { jointNames, listStates, matrixRow } from '../writing/listing.ts';
import { withStageCounter } from './stage-counter.ts';

export interface FlatPomdp {
  readonly states: readonly string[];
  readonly observations: readonly string[];
  readonly start: Distribution;
  transition(action: number, state: number): Distribution;
  observation(action: number, next: number): Distribution;
  /** What the action's reward reads besides the state. */
  rewardReads(action: number): 'state' | 'next' | 'observation';
  reward(action: number, state: number, next: number, observation: number): number;
}

/** The model as it is written, and what had to be added for that. */
export function exportedForm(original: Model): { pomdp: FlatPomdp; hasOpening: boolean; hasCoin: boolean } {
  const model = isStaged(original) ? withStageCounter(withPenalties(original)) : withPenalties(original);
  const hasCoin = jointSize([...model.observations, ...model.states.filter(({ visible }) => visible)]) === 1;
  const flat = listStates(hasCoin ? withCoin(model) : model, 'A .pomdp file lists every state.');
  const seenAtStart = distributionOf(flat.initial).values.map((state) => Math.floor(state / flat.hidden.count));
  const hasOpening = new Set(seenAtStart).size > 1;
  return { pomdp: hasOpening ? withOpeningStep(flatPomdp(flat), flat) : flatPomdp(flat), hasOpening, hasCoin };
}

function withCoin(model: Model): Model {
  const actions = model.actions.map((action) => ({ ...action, sensors: [...action.sensors, null] }));
  return { ...model, observations: [...model.observations, { name: 'Coin', values: ['heads', 'tails'] }], actions };
}

function flatPomdp(flat: FlatModel): FlatPomdp {
  const { model, states, visible, hidden, observations } = flat;
  const count = visible.count * observations.count;
  if (count > LIMITS.values) {
    throw new TooLargeError(
      `In .pomdp, visible variables are part of the observation. That makes ${grouped(count)} observations, and the limit is ${grouped(LIMITS.values)}.`,
    );
  }
  const assignment = emptyAssignment(model);
  const own = jointNames(model.observations, observations);
  const withOwn = (seen: string): string[] =>
    model.observations.length === 0 ? [seen] : own.map((name) => `${seen}_${name}`);
  return {
    states: jointNames(model.states, states),
    observations: visible.variables.length === 0 ? own : jointNames(model.states, visible).flatMap(withOwn),
    start: distributionOf(flat.initial),
    transition: (action, state) => matrixRow(flat.actions[action].transitions, state),
    observation(action, next) {
      const { values, probabilities } = matrixRow(flat.actions[action].observations, next);
      const first = Math.floor(next / hidden.count) * observations.count;
      return { values: values.map((observation) => first + observation), probabilities };
    },
    rewardReads: (action) =>
      (['observation', 'next'] as const).find((kind) =>
        model.actions[action].rewards.some((term) => variablesRead(term, kind).length > 0),
      ) ?? 'state',
    reward(action, state, next, observation) {
      assignIndex(states, state, assignment, currentSlot);
      assignIndex(states, next, assignment, nextSlot);
      assignIndex(observations, observation % observations.count, assignment, observationSlot);
      return model.actions[action].rewards.reduce((sum, term) => sum + lookUp(term, assignment), 0);
    },
  };
}

/**
 * Lets the agent see the visible variables before its first real action. Any action leads from a new opening state to
 * a copy of an initial state, which shows its visible values and nothing else. Rewards come one step later, so they
 * are divided by the discount.
 */
function withOpeningStep(pomdp: FlatPomdp, { model, hidden, observations }: FlatModel): FlatPomdp {
  const { states, start } = pomdp;
  const opening = states.length + start.values.length;
  const original = (state: number): number => (state < states.length ? state : start.values[state - states.length]);
  const arrival = { values: start.values.map((_, at) => states.length + at), probabilities: start.probabilities };
  return {
    ...pomdp,
    states: [...states, ...start.values.map((state) => `first_${states[state]}`), 'opening'],
    start: certainly(opening),
    transition: (action, state) => (state === opening ? arrival : pomdp.transition(action, original(state))),
    observation(action, next) {
      if (next < states.length) return pomdp.observation(action, next);
      return certainly(next === opening ? 0 : Math.floor(original(next) / hidden.count) * observations.count);
    },
    reward: (action, state, next, observation) =>
      state === opening ? 0 : pomdp.reward(action, original(state), next, observation) / model.discount,
  };
}

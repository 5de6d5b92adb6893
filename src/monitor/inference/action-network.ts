// One time step, added to a network.

import { assignIndex, numberingOf } from '../../model/flat-numbering.ts';
import {
  type Action,
  emptyAssignment,
  jointSize,
  type Model,
  variableAt,
  visibleVariables,
} from '../../model/model.ts';
import { transitionOrder, variablesRead } from '../../model/network.ts';
import { currentSlot, nextSlot, observationSlot, type Slot } from '../../model/slot.ts';
import type { Table } from '../../model/table.ts';
import { TooLargeError } from '../../support/errors.ts';
import { oncePer } from '../../support/memo.ts';
import { grouped } from '../../support/words.ts';
import { impossibleObservation, perceivedSlots, type Percept, visibleAfter } from '../percept.ts';
import { extend, leafProbabilities, marginals, type Network } from './network.ts';
import { KNOWN, type Structure } from './structure.ts';

/** The joint values of what can be seen at once, up to which they are listed. */
const MAX_LISTED_PERCEPTS = 2 ** 14;

/** The belief after an action and what followed it. An impossible percept throws at the next question. */
export function updated(network: Network, action: Action, percept: Percept): Network {
  const { model } = network.workspace;
  const visible = visibleVariables(model);
  const seen = { action, percept };
  const evidence = new Int32Array(percept);
  for (const variable of visible) {
    const value = (evidence[currentSlot(variable)] = network.evidence[currentSlot(variable)]);
    if (action.transitions[variable] === null && percept[nextSlot(variable)] !== value) {
      throw impossibleObservation(model, seen);
    }
  }
  const stepped = extend({ ...network, evidence, seen }, action, (structure) => addSeenStep(structure, action));
  return visible.length === 0 ? stepped : { ...stepped, evidence: visibleAfter(model, percept) };
}

export function addSeenStep(structure: Structure, action: Action): void {
  const { model, nodes } = structure;
  addTransitions(structure, action, (variable) => model.states[variable].visible);
  action.sensors.forEach((sensor, variable) => sensor && structure.addEvidence(sensor, observationSlot(variable)));
  for (const variable of model.states.keys()) {
    nodes[currentSlot(variable)] = nodes[nextSlot(variable)];
    nodes[nextSlot(variable)] = KNOWN;
  }
}

function addTransitions(structure: Structure, action: Action, isSeen: (variable: number) => boolean): void {
  structure.steps++;
  for (const variable of transitionOrder(action)) {
    const transition = action.transitions[variable];
    if (transition === null) structure.nodes[nextSlot(variable)] = structure.nodes[currentSlot(variable)];
    else if (isSeen(variable)) structure.addEvidence(transition, nextSlot(variable));
    else structure.addConditional(transition, nextSlot(variable));
  }
}

/** The belief about the current slots, the next ones and the observations, before anything is seen. */
function predicted(network: Network, action: Action): Network {
  const evidence = new Int32Array(network.evidence);
  for (const variable of visibleVariables(network.workspace.model))
    evidence[nextSlot(variable)] = evidence[currentSlot(variable)];
  return extend({ ...network, evidence }, predictionKey(action), (structure) => {
    addTransitions(structure, action, () => false);
    action.sensors.forEach((sensor, variable) => {
      if (sensor === null) structure.addUniform(observationSlot(variable));
      else structure.addConditional(sensor, observationSlot(variable));
    });
  });
}

const predictionKey = oncePer((action: Action) => ({ predicts: action }));

const readsAhead = oncePer(
  (term: Table<number>) => variablesRead(term, 'next').length + variablesRead(term, 'observation').length > 0,
);

export function expectedReward(network: Network, action: Action): number {
  const ahead = action.rewards.some(readsAhead) ? predicted(network, action) : network;
  let reward = 0;
  for (const term of action.rewards) {
    const probabilities = term.root < 0 ? [1] : leafProbabilities(readsAhead(term) ? ahead : network, term);
    for (let leaf = 0; leaf < probabilities.length; leaf++) reward += probabilities[leaf] * term.leaves[leaf];
  }
  return reward;
}

export interface LikelyPercept {
  readonly percept: Percept;
  readonly probability: number;
}

/** All that can be seen after the action. */
export function possiblePercepts(network: Network, action: Action): LikelyPercept[] {
  const slots = perceivedSlots(network.workspace.model, action);
  if (slots.length === 0) return [{ percept: network.evidence, probability: 1 }];
  return possibleValues(predicted(network, action), slots);
}

export function canList(model: Model, slots: readonly Slot[]): boolean {
  return jointSize(slots.map((slot) => variableAt(model, slot))) <= MAX_LISTED_PERCEPTS;
}

/** The joint values of some slots that have a positive probability. A network is asked about one list only. */
export function possibleValues(network: Network, slots: readonly Slot[]): LikelyPercept[] {
  const { model } = network.workspace;
  if (!canList(model, slots)) {
    throw new TooLargeError(
      `More than ${grouped(MAX_LISTED_PERCEPTS)} different things can be seen at once: too many to list.`,
    );
  }
  const { nodes } = network.compiled.structure;
  const open = slots.filter((slot) => nodes[slot] !== KNOWN);
  const [joint] = marginals(network, 'seen', () => [open.map((slot) => nodes[slot])]);
  const numbering = numberingOf(open.map((slot) => variableAt(model, slot)));
  const possible: LikelyPercept[] = [];
  joint.forEach((probability, index) => {
    if (probability === 0) return;
    const percept = emptyAssignment(model);
    for (const slot of slots) percept[slot] = network.evidence[slot];
    assignIndex(numbering, index, percept, (at) => open[at]);
    possible.push({ percept, probability });
  });
  return possible;
}

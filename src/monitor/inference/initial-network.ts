import { emptyAssignment, hiddenVariables, type Model, valueCount, visibleVariables } from '../../model/model.ts';
import { initialOrder } from '../../model/network.ts';
import { currentSlot } from '../../model/slot.ts';
import type { InitialBelief, SparseBelief } from '../../model/sparse-belief.ts';
import type { Assignment } from '../../model/table.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { type LikelyPercept, possibleValues } from './action-network.ts';
import { normalize } from './factor.ts';
import { emptyNetwork, extend, type Network } from './network.ts';
import type { Structure } from './structure.ts';

/** Up to this many joint values a listed belief is one factor. Above, it is a mixture of its states. */
const MAX_JOINT_CELLS = 1024;

/** The belief before the first action, given the visible values: the model's own, unless another is given. */
export function initialNetwork(model: Model, visible: Assignment, belief: InitialBelief = model): Network {
  const empty = emptyNetwork(model, visible, { action: null, percept: visible });
  if (!('initial' in belief)) return listedNetwork(empty, belief);
  return extend(empty, belief.initial, (structure) => addInitial(structure, true, belief));
}

/** The belief before anything is seen. `start` is the model, or a copy with another `initial`. */
export function priorNetwork(model: Model, start: Model): Network {
  return extend(emptyNetwork(model, emptyAssignment(model)), start, (structure) => addInitial(structure, false, start));
}

export function addInitial(structure: Structure, seen: boolean, model: Model = structure.model): void {
  for (const variable of initialOrder(model)) {
    if (seen && model.states[variable].visible) structure.addEvidence(model.initial[variable], currentSlot(variable));
    else structure.addConditional(model.initial[variable], currentSlot(variable));
  }
}

/** The values that the visible variables can start with, in their current slots. */
export function possibleStarts(model: Model, belief: InitialBelief = model): LikelyPercept[] {
  const visible = visibleVariables(model);
  if (visible.length === 0) return [{ percept: emptyAssignment(model), probability: 1 }];
  if ('initial' in belief) return possibleValues(priorNetwork(model, belief), visible.map(currentSlot));
  const starts = new Map<string, { percept: Int32Array; probability: number }>();
  belief.states.forEach((state, at) => {
    const percept = emptyAssignment(model);
    for (const variable of visible) percept[currentSlot(variable)] = state[belief.variables.indexOf(variable)];
    lookUpOrMake(starts, percept.join(), () => ({ percept, probability: 0 })).probability += belief.probabilities[at];
  });
  return [...starts.values()].filter(({ probability }) => probability > 0);
}

function listedNetwork(empty: Network, { variables, states, probabilities }: SparseBelief): Network {
  const { model } = empty.workspace;
  const hidden = hiddenVariables(model);
  const columns = [...variables.keys()].filter((column) => !model.states[variables[column]].visible);
  const listed = columns.map((column) => variables[column]);
  const sizes = listed.map((variable) => model.states[variable].values.length);
  const agrees = (state: readonly number[]): boolean =>
    variables.every(
      (variable, at) => !model.states[variable].visible || state[at] === empty.evidence[currentSlot(variable)],
    );
  const weights = normalize(Float64Array.from(states, (state, at) => (agrees(state) ? probabilities[at] : 0)));
  const cells = valueCount(model, listed);
  const asMixture = cells > Math.max(MAX_JOINT_CELLS, states.length);

  const build = (structure: Structure): void => {
    for (const variable of hidden) if (!listed.includes(variable)) structure.addUniform(currentSlot(variable));
    const nodes = listed.map((variable) => structure.addSlot(currentSlot(variable)));
    if (!asMixture) return structure.addInput(nodes, null);
    const choice = structure.addNode(states.length);
    structure.addInput([choice], null);
    for (const node of nodes) structure.addInput([choice, node], [node]);
  };
  const joint = (): Float64Array[] => {
    const data = new Float64Array(cells);
    states.forEach((state, at) => {
      data[columns.reduce((cell, column, place) => cell * sizes[place] + state[column], 0)] += weights[at];
    });
    return [data];
  };
  const mixture = (): Float64Array[] => [
    weights,
    ...columns.map((column, place) => {
      const data = new Float64Array(states.length * sizes[place]);
      states.forEach((state, at) => (data[at * sizes[place] + state[column]] = 1));
      return data;
    }),
  ];
  return extend(empty, `listed ${listed.join()} ${asMixture && states.length}`, build, asMixture ? mixture : joint);
}

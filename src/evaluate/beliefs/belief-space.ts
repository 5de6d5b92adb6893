// Random sparse beliefs and small changes to them, over the variables that a stage's vectors depend on.

import { emptyAssignment, type Model, visibleVariables } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import { currentSlot, slotVariable } from '../../model/slot.ts';
import type { SparseBelief } from '../../model/sparse-belief.ts';
import { pathFinder } from '../../model/table-paths.ts';
import { type Assignment, lookUp, type Table } from '../../model/table.ts';
import { denseSet, type Stage, termsOf } from '../../model/value-function.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import type { Random } from '../../support/random.ts';

type State = readonly number[];

/** Beliefs over `variables` whose states all agree on the visible ones. */
export interface BeliefSpace {
  readonly model: Model;
  readonly stage: Stage;
  readonly variables: readonly number[];
  readonly random: Random;
}

const pathsOf = oncePer((table: Table<number>) => pathFinder(table));

/** The visible variables, and those that the sets read. */
export function decidingVariables(model: Model, sets: Stage['sets']): number[] {
  const read = [...new Set(sets.flatMap(termsOf))].flatMap((table) => variablesRead(table, 'current'));
  return [...new Set([...visibleVariables(model), ...read])].sort((a, b) => a - b);
}

export function assignmentAt(model: Model, variables: readonly number[], state: State): Assignment {
  const assignment = emptyAssignment(model);
  variables.forEach((variable, at) => (assignment[currentSlot(variable)] = state[at]));
  return assignment;
}

export function pick<Item>(items: readonly Item[], random: Random): Item {
  return items[Math.floor(random() * items.length)];
}

/** The state, changed to lead to one of the table's leaves. */
function steered({ variables }: BeliefSpace, state: State, table: Table<number>, leaf: number): State {
  const tests = new Map(pathsOf(table)(leaf).map(({ slot, value }) => [slotVariable(slot), value]));
  return variables.map((variable, at) => tests.get(variable) ?? state[at]);
}

function anyState({ model, variables, random }: BeliefSpace): State {
  return variables.map((variable) => Math.floor(random() * model.states[variable].values.length));
}

/**
 * A state with the same visible values: a neighbour, any state, or one in a random block. Some blocks, such as that in
 * which forty parts all work, are too small to be met by chance.
 */
function otherState(space: BeliefSpace, state: State): State {
  const { model, stage, variables, random } = space;
  const hidden = variables.filter((variable) => !model.states[variable].visible);
  const only = random() < 1 / 3 ? pick(hidden, random) : null;
  const changed = variables.map((variable, at) => {
    const { visible, values } = model.states[variable];
    if (only === null) return visible ? state[at] : Math.floor(random() * values.length);
    return variable === only ? (state[at] + 1 + Math.floor(random() * (values.length - 1))) % values.length : state[at];
  });
  if (only !== null || random() < 1 / 2) return changed;
  const { partition } = denseSet(stage.sets[lookUp(stage.setOf, assignmentAt(model, variables, state))]);
  return steered(space, changed, partition, Math.floor(random() * partition.leaves.length));
}

/** Joins equal states, drops those without weight, and rescales. */
export function beliefOf(
  variables: readonly number[],
  states: readonly State[],
  weights: readonly number[],
): SparseBelief {
  const items = new Map<string, { state: State; weight: number }>();
  states.forEach((state, at) => {
    if (weights[at] > 0) lookUpOrMake(items, state.join(), () => ({ state, weight: 0 })).weight += weights[at];
  });
  const kept = [...items.values()];
  const total = kept.reduce((sum, { weight }) => sum + weight, 0);
  return { variables, states: kept.map(({ state }) => state), probabilities: kept.map(({ weight }) => weight / total) };
}

/** The belief over the space's variables. Each that it lacks gets one random value. */
export function fitted(space: BeliefSpace, { variables, states, probabilities }: SparseBelief): SparseBelief {
  const filler = anyState(space);
  const columns = space.variables.map((variable) => variables.indexOf(variable));
  const filled = states.map((state) => columns.map((column, at) => state[column] ?? filler[at]));
  return beliefOf(space.variables, filled, probabilities);
}

/** Projection changes a belief of two or three states the most, so most of these are such. */
export function randomBelief(space: BeliefSpace, set: number): SparseBelief {
  const { stage, variables, random } = space;
  const states = [steered(space, anyState(space), stage.setOf, stage.setOf.leaves.indexOf(set))];
  do states.push(otherState(space, states[0]));
  while (random() < 0.6);
  if (random() < 1 / 2) states[0] = otherState(space, states[0]);
  const skew = pick([1, 1, 3], random);
  return beliefOf(
    variables,
    states,
    states.map(() => (1 - random()) ** skew),
  );
}

/**
 * A small change, of any size from a five-hundredth to the whole: all weights are shaken, or mass moves to another of
 * the belief's states or to a new one, or a new one is added. The chances only have to give each kind its turns.
 */
export function nudged(space: BeliefSpace, belief: SparseBelief): SparseBelief {
  const { random } = space;
  const [states, weights] = [[...belief.states], [...belief.probabilities]];
  const from = Math.floor(random() * states.length);
  const size = Math.min(1, 2 * 1000 ** -random());
  const kind = random();
  if (kind < 0.25) {
    weights.forEach((weight, at) => (weights[at] = weight * Math.exp(2 * size * (random() - 0.5))));
  } else {
    const moved = size * weights[from];
    states.push(kind < 0.6 ? pick(belief.states, random) : otherState(space, states[from]));
    weights.push(moved);
    if (kind < 0.85) weights[from] -= moved;
  }
  return beliefOf(belief.variables, states, weights);
}

/** Goes on from `to` in the direction that led there, by `reach` times that distance. */
export function extrapolated(from: SparseBelief, to: SparseBelief, reach: number): SparseBelief {
  const before = new Map(from.states.map((state, at) => [state.join(), from.probabilities[at]]));
  const weights = to.probabilities.map((now, at) => now + reach * (now - (before.get(to.states[at].join()) ?? 0)));
  return beliefOf(to.variables, to.states, weights);
}

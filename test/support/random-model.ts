import { certainly, distributionKey, distributionOf } from '../../src/model/model.ts';
import { currentSlot, nextSlot, observationSlot } from '../../src/model/slot.ts';
import { mapLeaves, tabulate } from '../../src/model/table.ts';
import type { Model } from '../../src/model/model.ts';
import { seededRandom } from '../../src/support/random.ts';

interface RandomModelShape {
  variables?: number;
  /** The largest domain. */
  values?: number;
  actions?: number;
  observations?: number;
  horizon?: number | null;
  discount?: number;
  /** How many of the variables are visible. */
  visible?: number;
  /** Transitions and sensors without noise. */
  deterministic?: boolean;
  /** Rewards from a few whole numbers, so that vectors tie. */
  tied?: boolean;
  /** Same-slice arcs, and rewards that read next values and observations. */
  sameSlice?: boolean;
  /** Actions other than the first are allowed at some stages only. */
  staged?: boolean;
}

/** A small model that depends on the seed alone. What the shape leaves open is drawn too. */
export function randomModel(seed: number, shape: RandomModelShape = {}): Model {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const {
    variables = 2 + below(2),
    values = variables > 2 ? 2 : 3,
    actions = 2 + below(2),
    observations = below(4) === 0 ? 0 : 1,
    horizon = 1 + below(3),
    discount = horizon !== null && below(3) === 0 ? 1 : 0.9,
    visible = 0,
    deterministic = below(5) === 0,
    tied = below(5) === 0,
    sameSlice = below(3) === 0,
    staged = horizon !== null && below(5) === 0,
  } = shape;

  const indices = (count) => Array.from({ length: count }, (_, index) => index);
  const shuffled = (items) =>
    items
      .map((item) => [random(), item])
      .sort((a, b) => a[0] - b[0])
      .map((pair) => pair[1]);
  const domain = (size) => (size === 2 ? ['false', 'true'] : indices(size).map((value) => `v${value}`));
  const seen = shuffled(indices(variables)).slice(0, visible);
  const states = indices(variables).map((index) => ({
    name: `X${index}`,
    values: domain(2 + below(values - 1)),
    visible: seen.includes(index),
  }));
  const signals = indices(observations).map((index) => ({ name: `Z${index}`, values: domain(2) }));
  const sizeOf = (slot) => (slot % 3 === 2 ? signals : states)[Math.floor(slot / 3)].values.length;

  const over = (candidates, count, leaf, keyOf?) => {
    const slots = shuffled(candidates).slice(0, count);
    return tabulate(slots, slots.map(sizeOf), leaf, keyOf);
  };
  const conditional = (size, candidates, noisy) => {
    const row = () => (noisy ? distributionOf(indices(size).map(() => 0.01 + random() ** 3)) : certainly(below(size)));
    return over(candidates, 1 + below(2), row, distributionKey);
  };
  /** Calls `make` for each variable with those that come before it in a random order. */
  const acyclic = (make) => {
    const order = shuffled(indices(variables));
    return states.map((state, index) => make(state.values.length, order.slice(0, order.indexOf(index))));
  };
  const current = indices(variables).map(currentSlot);
  const next = indices(variables).map(nextSlot);
  const payoff = () => (tied ? below(3) - 1 : Math.round(2000 * random() - 1000) / 100);

  return {
    name: `Random${seed}`,
    horizon,
    discount,
    objective: 'reward',
    states,
    observations: signals,
    initial: acyclic((size, earlier) => conditional(size, earlier.map(currentSlot), true)),
    actions: indices(actions).map((index) => ({
      name: `Act${index}`,
      stages: staged && index > 0 ? [{ from: 1 + below(2), to: 2 + below(2) }] : null,
      transitions: acyclic((size, earlier) =>
        below(3) === 0
          ? null
          : conditional(size, [...current, ...(sameSlice ? earlier.map(nextSlot) : [])], !deterministic),
      ),
      sensors: signals.map(() => (below(5) === 0 ? null : conditional(2, next, !deterministic))),
      rewards: [
        over(current, 2 + below(2), payoff),
        ...(sameSlice ? [over([...current, ...next, ...indices(observations).map(observationSlot)], 2, payoff)] : []),
      ],
    })),
  } as Model;
}

/**
 * Gives the actions random conditions over the visible variables. With an odd seed and no `at`, the first is allowed
 * just where the second is not, so that no action is allowed everywhere. Otherwise the first has no condition.
 */
export function withConditions(model: Model, seed: number): Model {
  const random = seededRandom(seed);
  const visible = [...model.states.keys()].filter((variable) => model.states[variable].visible);
  const sizes = visible.map((variable) => model.states[variable].values.length);
  const tables = model.actions.map(() => tabulate(visible.map(currentSlot), sizes, () => random() < 0.5));
  const isTight = seed % 2 === 1 && model.actions[1].stages === null;
  tables[0] = mapLeaves(tables[1], (holds) => !isTight || !holds);
  const actions = model.actions.map((action, at) =>
    tables[at].leaves.includes(false) ? { ...action, when: tables[at] } : action,
  );
  return { ...model, actions };
}

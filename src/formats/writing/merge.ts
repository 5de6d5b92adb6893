// POMDPX allows an arc within one time slice only from a visible variable to a hidden one. Any other network is
// expressed by one visible and one hidden variable, as P(visible) P(hidden | visible). States keep their numbers.

import {
  type Conditional,
  type Distribution,
  distributionKey,
  distributionOf,
  emptyAssignment,
  type Model,
} from '../../model/model.ts';
import type { FlatModel } from '../../model/flat-model.ts';
import { assignIndex } from '../../model/flat-numbering.ts';
import { variablesRead } from '../../model/network.ts';
import { currentSlot, nextSlot, type Slot, type SlotKind } from '../../model/slot.ts';
import { lookUp, tabulate } from '../../model/table.ts';
import { sum } from '../../model/vector-math.ts';
import { TooLargeError } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { jointNames, listStates, matrixRow } from './listing.ts';

/** In words, the first arc within a time slice that `isAllowed` rejects. Null if there is none. */
export function findArc(
  model: Model,
  isAllowed: (parent: number, child: number, kind: SlotKind) => boolean,
): string | null {
  const networks = [
    { tables: model.initial, kind: 'current' as const, mark: '', where: 'at the start' },
    ...model.actions.map(({ name, transitions }) => ({
      tables: transitions,
      kind: 'next' as const,
      mark: "'",
      where: `in action ${name}`,
    })),
  ];
  for (const { tables, kind, mark, where } of networks) {
    for (const [child, table] of tables.entries()) {
      const parent = variablesRead(table, kind).find((variable) => !isAllowed(variable, child, kind));
      if (parent !== undefined)
        return `${model.states[child].name}${mark} depends on ${model.states[parent].name}${mark} ${where}`;
    }
  }
  return null;
}

/** Rewards become their expectation over the next state and the observation. */
export function mergeVariables(model: Model, reason: string): Model {
  const flat = listStates(model, reason);
  const groups = [
    { name: 'Visible', numbering: flat.visible, visible: true },
    { name: 'Hidden', numbering: flat.hidden, visible: false },
  ].filter(({ numbering }) => numbering.variables.length > 0);
  const states = groups.map(({ name, numbering, visible }) => ({
    name,
    values: jointNames(model.states, numbering),
    visible,
  }));
  const sizes = states.map(({ values }) => values.length);
  const [current, next] = [currentSlot, nextSlot].map((slotOf) => states.map((_, variable) => slotOf(variable)));
  if (groups.length === 2 && flat.states.count * flat.visible.count * model.actions.length > LIMITS.listedEntries) {
    throw new TooLargeError(
      `${reason} With ${flat.states.count} states, of which ${flat.visible.count} kinds can be told apart, the tables would be too large.`,
    );
  }
  const assignment = emptyAssignment(model);
  const overNextState = (sensor: Conditional): Conditional =>
    tabulate(next, sizes, (_, state) => {
      assignIndex(flat.states, state, assignment, nextSlot);
      return lookUp(sensor, assignment);
    });
  const actions = model.actions.map((action, index) => {
    const { transitions, rewards } = flat.actions[index];
    return {
      ...action,
      transitions: factored(flat, { slots: current, sizes }, next, (state) => matrixRow(transitions, state)),
      sensors: action.sensors.map((sensor) => sensor && overNextState(sensor)),
      rewards: [tabulate(current, sizes, (_, state) => rewards[state])],
    };
  });
  const initial = factored(flat, { slots: [], sizes: [] }, current, () => distributionOf(flat.initial));
  return { ...model, states, initial, actions };
}

/** One conditional for each of the merged variables, from a distribution over states for each value of the parents. */
function factored(
  { hidden, visible }: FlatModel,
  parents: { slots: readonly Slot[]; sizes: readonly number[] },
  children: readonly Slot[],
  rowAt: (position: number) => Distribution,
): Conditional[] {
  const { slots, sizes } = parents;
  if (children.length === 1) return [tabulate(slots, sizes, (_, position) => rowAt(position), distributionKey)];
  const splits: Split[] = [];
  const seen = tabulate(
    slots,
    sizes,
    (_, position) => (splits[position] = splitRow(rowAt(position), hidden.count)).marginal,
    distributionKey,
  );
  const unseen = tabulate([...slots, children[0]], [...sizes, visible.count], (values, position) => {
    const { given, marginal } = splits[Math.floor(position / visible.count)];
    // Where the visible value cannot occur, any row will do.
    return given.get(values.at(-1)!) ?? given.get(marginal.values[0])!;
  });
  return [seen, unseen];
}

interface Split {
  readonly marginal: Distribution;
  /** By visible value. */
  readonly given: ReadonlyMap<number, Distribution>;
}

function splitRow({ values, probabilities }: Distribution, hiddenCount: number): Split {
  const parts = new Map<number, { values: number[]; probabilities: number[] }>();
  values.forEach((state, at) => {
    const seen = Math.floor(state / hiddenCount);
    const part = lookUpOrMake(parts, seen, () => ({ values: [], probabilities: [] }));
    part.values.push(state % hiddenCount);
    part.probabilities.push(probabilities[at]);
  });
  const totals = [...parts.values()].map((part) => sum(part.probabilities));
  [...parts.values()].forEach(
    (part, at) => (part.probabilities = part.probabilities.map((probability) => probability / totals[at])),
  );
  return { marginal: { values: [...parts.keys()], probabilities: totals }, given: parts };
}

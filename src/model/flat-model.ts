import { type Deadline, NO_DEADLINE } from '../support/deadline.ts';
import { TooLargeError } from '../support/errors.ts';
import { countText } from '../support/words.ts';
import { type Axis, type MatrixNetwork, MatrixExpander, type SparseMatrix } from './flat-matrix.ts';
import { groupNumbering, type Numbering, numberingOf, stateNumbering } from './flat-numbering.ts';
import { expectedRewards, sensorsOf } from './flat-reward.ts';
import { type Conditional, emptyAssignment, type Model } from './model.ts';
import { initialOrder, transitionOrder } from './network.ts';
import { currentSlot, nextSlot, observationSlot } from './slot.ts';

/** Actions with the same conditionals share a matrix by reference. */
interface FlatAction {
  /** From states to next states. */
  readonly transitions: SparseMatrix;
  /** From next states to joint observations. */
  readonly observations: SparseMatrix;
  /** By state, in expectation over the next state and the observation. */
  readonly rewards: Float64Array;
}

/** A model with its states listed: state = visible index × `hidden.count` + hidden index. */
export interface FlatModel {
  readonly model: Model;
  readonly states: Numbering;
  readonly visible: Numbering;
  readonly hidden: Numbering;
  readonly observations: Numbering;
  /** By state. */
  readonly initial: Float64Array;
  readonly actions: readonly FlatAction[];
}

interface FlatLimits {
  /** For joint states, and for joint observations. */
  readonly maxStates?: number;
  /** Probabilities and rewards in all. Each takes about 12 bytes. */
  readonly maxEntries?: number;
  readonly deadline?: Deadline;
  /** What a message calls the states, where the model is part of the user's. */
  readonly statesNoun?: string;
}

const DEFAULT_MAX_STATES = 2 ** 21;
const DEFAULT_MAX_ENTRIES = 25_000_000;

/** Lists the states. It counts before it stores, so past a limit it throws TooLargeError with little memory taken. */
export function flatten(model: Model, limits: FlatLimits = {}): FlatModel {
  const { maxStates = DEFAULT_MAX_STATES, maxEntries = DEFAULT_MAX_ENTRIES, deadline = NO_DEADLINE } = limits;
  const states = stateNumbering(model);
  const observations = numberingOf(model.observations);
  checkCount(states.count, limits.statesNoun ?? 'states', maxStates);
  checkCount(observations.count, 'joint observations', maxStates);

  const current: Axis = { numbering: states, slotOf: currentSlot };
  const next: Axis = { numbering: states, slotOf: nextSlot };
  const observed: Axis = { numbering: observations, slotOf: observationSlot };
  const planMatrix = matrixPlanner(model, states.count, maxEntries, deadline);
  const planned = model.actions.map((action) => {
    const sensors = sensorsOf(model, action);
    const order = transitionOrder(action, states.variables);
    return {
      sensors,
      transitions: planMatrix({ rows: current, columns: next, order, conditionals: action.transitions }),
      observations: planMatrix({ rows: next, columns: observed, order: observations.variables, conditionals: sensors }),
    };
  });
  const actions = planned.map((plan, action): FlatAction => {
    const transitions = plan.transitions();
    const source = { rewards: model.actions[action].rewards, sensors: plan.sensors, transitions };
    return {
      transitions,
      observations: plan.observations(),
      rewards: expectedRewards(model, states, source, deadline),
    };
  });
  return {
    model,
    states,
    visible: groupNumbering(model, 'visible'),
    hidden: groupNumbering(model, 'hidden'),
    observations,
    initial: initialBelief(model, current, deadline),
    actions,
  };
}

function checkCount(count: number, what: string, limit: number): void {
  if (count <= limit) return;
  throw new TooLargeError(`The model has ${countText(count)} ${what}; at most ${countText(limit)} can be listed.`);
}

/** Counts each distinct matrix against the limit, and returns a function that builds it once. */
function matrixPlanner(
  model: Model,
  stateCount: number,
  maxEntries: number,
  deadline: Deadline,
): (network: MatrixNetwork) => () => SparseMatrix {
  const ids = new Map<Conditional | Axis | null, number>();
  const idOf = (part: Conditional | Axis | null): number => ids.get(part) ?? ids.set(part, ids.size).size - 1;
  const builders = new Map<string, () => SparseMatrix>();
  let room = maxEntries - stateCount * model.actions.length;
  return (network) => {
    const key = [network.columns, ...network.conditionals].map(idOf).join();
    if (builders.has(key)) return builders.get(key)!;
    const expander = new MatrixExpander(network, emptyAssignment(model), deadline);
    const entryCount = expander.countEntries(room);
    if ((room -= entryCount) < 0) {
      throw new TooLargeError(
        `Listing the model's ${countText(stateCount)} states under its ${countText(model.actions.length)} actions ` +
          `takes more than ${countText(maxEntries)} probabilities and rewards, which is the limit.`,
      );
    }
    let matrix: SparseMatrix | undefined;
    builders.set(key, () => (matrix ??= expander.toMatrix(entryCount)));
    return builders.get(key)!;
  };
}

function initialBelief(model: Model, current: Axis, deadline: Deadline): Float64Array {
  const network: MatrixNetwork = {
    rows: { numbering: numberingOf([]), slotOf: currentSlot },
    columns: current,
    order: initialOrder(model, current.numbering.variables),
    conditionals: model.initial,
  };
  const expander = new MatrixExpander(network, emptyAssignment(model), deadline);
  const { columns, values } = expander.toMatrix(expander.countEntries(Infinity));
  const belief = new Float64Array(current.numbering.count);
  columns.forEach((state, at) => (belief[state] = values[at]));
  return belief;
}

import type { Approximation } from '../model/approximation.ts';
import type { Action, Model } from '../model/model.ts';
import { currentSlot } from '../model/slot.ts';
import { type Assignment, type Table, tabulate } from '../model/table.ts';
import type { VectorSet } from '../model/value-function.ts';
import type { Network } from './inference/network.ts';
import { lookUpOrMake, oncePer } from '../support/memo.ts';
import type { Percept } from './percept.ts';

/** What a monitor believes at one moment. It never changes, so an agent can be stepped back or branched. */
export interface Belief {
  /** The visible variables' values, in their current slots. */
  readonly visible: Assignment;
  /** Null for a particle filter. */
  readonly network: Network | null;
  /** Whether `simplified` applies the approximation, so that the switch sets are about this belief. */
  readonly approximates: boolean;
  /** An impossible percept throws ImpossibleObservationError, here or at the next call on the result. */
  updated(action: Action, percept: Percept): Belief;
  /** The belief on which to choose among the set's vectors. */
  simplified(approximation: Approximation, set: VectorSet): Belief;
  /** The probability of each value of a table over current slots, whose values are whole numbers below `count`. */
  distribution(table: Table<number>, count: number): Float64Array;
  /** The probability of each column of the set, so that α · b is a dot product with a vector's values. */
  byColumn(set: VectorSet): Float64Array;
}

const jointTables = oncePer<Model, Map<string, Table<number>>>(() => new Map());

/** The distribution of some state variables' joint values, the last variable fastest. */
export function marginalOf(model: Model, belief: Belief, variables: readonly number[]): Float64Array {
  const table = lookUpOrMake(jointTables(model), variables.join(), () => {
    const sizes = variables.map((variable) => model.states[variable].values.length);
    return tabulate(variables.map(currentSlot), sizes, (_, position) => position);
  });
  return belief.distribution(table, table.leaves.length);
}

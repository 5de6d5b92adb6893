import { checkDeadline, type Deadline } from '../support/deadline.ts';
import { oncePer } from '../support/memo.ts';
import type { SparseMatrix } from './flat-matrix.ts';
import { assignIndex, type Numbering, valueAt } from './flat-numbering.ts';
import { type Action, type Conditional, emptyAssignment, type Model, uniformOver } from './model.ts';
import { variablesRead } from './network.ts';
import { currentSlot, nextSlot, slotKind, slotVariable } from './slot.ts';
import { constantTable, lookUp, type Table, type TableRef } from './table.ts';

/** One action, as far as its rewards depend on it. */
interface RewardSource {
  readonly rewards: readonly Table<number>[];
  readonly sensors: readonly Conditional[];
  readonly transitions: SparseMatrix;
}

/** States between two looks at the clock. */
const CLOCK_INTERVAL = 64;

const uniformSensors = oncePer(({ observations }: Model) =>
  observations.map(({ values }) => constantTable(uniformOver(values.length))),
);

/** With a table for each observation variable that the action leaves uniform. */
export function sensorsOf(model: Model, { sensors }: Action): Conditional[] {
  return sensors.map((sensor, variable) => sensor ?? uniformSensors(model)[variable]);
}

/** By state, the sum of the terms, in expectation over the next state and the observations. */
export function expectedRewards(
  model: Model,
  states: Numbering,
  { rewards, sensors, transitions }: RewardSource,
  deadline: Deadline,
): Float64Array {
  const expected = new Float64Array(states.count);
  const assignment = emptyAssignment(model);
  const nextValuesRead = rewards.map((term) => {
    const sensorsRead = variablesRead(term, 'observation').map((variable) => sensors[variable]);
    return [...new Set([term, ...sensorsRead].flatMap((table) => variablesRead(table, 'next')))];
  });
  for (let state = 0; state < states.count; state++) {
    if (state % CLOCK_INTERVAL === 0) checkDeadline(deadline);
    assignIndex(states, state, assignment, currentSlot);
    for (let term = 0; term < rewards.length; term++) {
      const table = rewards[term];
      if (nextValuesRead[term].length === 0) {
        expected[state] += overObservations(table, table.root, sensors, assignment);
        continue;
      }
      for (let at = transitions.starts[state]; at < transitions.starts[state + 1]; at++) {
        for (const variable of nextValuesRead[term]) {
          assignment[nextSlot(variable)] = valueAt(states, transitions.columns[at], variable);
        }
        expected[state] += transitions.values[at] * overObservations(table, table.root, sensors, assignment);
      }
    }
  }
  return expected;
}

/** Observations are independent given the next state, so each test of one is averaged where it stands. */
export function overObservations(
  term: Table<number>,
  ref: TableRef,
  sensors: readonly Conditional[],
  assignment: Int32Array,
): number {
  while (ref >= 0) {
    const { slot, children } = term.nodes[ref];
    if (slotKind(slot) === 'observation') {
      const { values, probabilities } = lookUp(sensors[slotVariable(slot)], assignment);
      let sum = 0;
      for (let at = 0; at < values.length; at++) {
        sum += probabilities[at] * overObservations(term, children[values[at]], sensors, assignment);
      }
      return sum;
    }
    ref = children[assignment[slot]];
  }
  return term.leaves[~ref];
}

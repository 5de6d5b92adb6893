import type { Cell } from './cell.ts';
import type { Plan } from './plan-set.ts';
import type { Space } from './space.ts';
import type { Branch, Step } from './steps.ts';
import { LANES } from './vector-matrix.ts';

/** The value, in every hidden state, of taking the action and then following the successors. It is `space.vector`. */
export function planVector(space: Space, cell: Cell, action: number, successors: readonly Plan[]): Float64Array {
  const step = space.stepOf(cell.visible, action);
  const { vector, nextValues, discount } = space;
  const { rewards, transitions } = step.action;
  const { starts, columns, values } = transitions;
  const { firstState } = step;
  if (cell.next === null) {
    vector.set(rewards.subarray(firstState, firstState + vector.length));
    return vector;
  }
  for (const branch of step.branches) {
    fillNextValues(space, step, branch, successors);
    if (step.sensor.isWide) addTails(space, step, branch, successors);
  }
  for (let hidden = 0; hidden < vector.length; hidden++) {
    let future = 0;
    for (let at = starts[firstState + hidden], end = starts[firstState + hidden + 1]; at < end; at++) {
      future += values[at] * nextValues[columns[at]];
    }
    vector[hidden] = rewards[firstState + hidden] + discount * future;
  }
  const entries = step.sensorEntries + starts[firstState + vector.length] - starts[firstState];
  space.meter.work += 3 * entries + 10 * (vector.length + step.targetCount) + 20 * step.outcomeCount + 300;
  return vector;
}

/** By next state, the successors' value in expectation over the observation. */
function fillNextValues(space: Space, { sensor }: Step, branch: Branch, successors: readonly Plan[]): void {
  const { nextValues, offsets, vector } = space;
  const { starts, columns, values } = sensor;
  const { visible, firstOutcome, remainder, targets } = branch;
  const { vectors } = successors[firstOutcome].set;
  const { data } = vectors;
  for (let outcome = firstOutcome; outcome < remainder; outcome++) {
    offsets[outcome - firstOutcome] = vectors.offsetOf(successors[outcome].column);
  }
  for (let target = 0; target < targets.length; target++) {
    const next = targets[target];
    const row = LANES * (next - visible * vector.length);
    let value = 0;
    for (let at = starts[next], end = starts[next + 1]; at < end; at++) {
      value += values[at] * data[offsets[columns[at]] + row];
    }
    nextValues[next] = value;
  }
}

/** An observation that a row leaves out leads to one of the successors, so it is worth at least their worst. */
function addTails(space: Space, { sensor }: Step, branch: Branch, successors: readonly Plan[]): void {
  const { visible, firstOutcome, remainder, targets } = branch;
  const { vectors } = successors[firstOutcome].set;
  const offsets = [...new Set(successors.slice(firstOutcome, remainder + 1))].map(({ column }) =>
    vectors.offsetOf(column),
  );
  for (const next of targets) {
    const row = LANES * (next - visible * space.vector.length);
    let worst = Infinity;
    for (const offset of offsets) worst = Math.min(worst, vectors.data[offset + row]);
    space.nextValues[next] += sensor.tails[next] * worst;
  }
  space.meter.work += 4 * targets.length * offsets.length + 40 * (remainder - firstOutcome);
}

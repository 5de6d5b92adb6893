import type { Cell } from './cell.ts';
import type { ControllerNode } from './plan-set.ts';
import type { Space } from './space.ts';
import type { Branch, Step } from './steps.ts';
import { LANES } from './vector-matrix.ts';

type Successors = readonly ControllerNode[];

/** The value, in every hidden state, of taking the action and then following the successors. It is `space.vector`. */
export function planVector(space: Space, cell: Cell, action: number, successors: Successors): Float64Array {
  const step = space.stepOf(cell.visible, action);
  const { vector, arrivalValues, discount } = space;
  const { rewards, transitions } = step.action;
  const { starts, columns, values } = transitions;
  const { firstState } = step;
  if (cell.next === null) {
    vector.set(rewards.subarray(firstState, firstState + vector.length));
    return vector;
  }
  for (const branch of step.branches) {
    fillArrivalValues(space, step, branch, successors);
    if (step.sensor.isWide) addTails(space, step, branch, successors);
  }
  for (let hidden = 0; hidden < vector.length; hidden++) {
    let future = 0;
    for (let at = starts[firstState + hidden], end = starts[firstState + hidden + 1]; at < end; at++) {
      future += values[at] * arrivalValues[columns[at]];
    }
    vector[hidden] = rewards[firstState + hidden] + discount * future;
  }
  const entries = step.sensorEntries + starts[firstState + vector.length] - starts[firstState];
  space.meter.work += 3 * entries + 10 * (vector.length + step.arrivalCount) + 20 * step.outcomeCount + 300;
  return vector;
}

/** The successors' value in expectation over the observation. */
function fillArrivalValues(space: Space, { sensor }: Step, branch: Branch, successors: Successors): void {
  const { arrivalValues, offsets } = space;
  const { stateOf, hidden } = space.listing;
  const { starts, columns, values } = sensor;
  const { firstOutcome, remainder, arrivals } = branch;
  const firstState = branch.visible * hidden.count;
  const { vectors } = successors[firstOutcome];
  const { data } = vectors;
  for (let outcome = firstOutcome; outcome < remainder; outcome++) {
    offsets[outcome - firstOutcome] = vectors.offsetOf(successors[outcome].column);
  }
  for (let place = 0; place < arrivals.length; place++) {
    const arrival = arrivals[place];
    const row = LANES * (stateOf[arrival] - firstState);
    let value = 0;
    for (let at = starts[arrival], end = starts[arrival + 1]; at < end; at++) {
      value += values[at] * data[offsets[columns[at]] + row];
    }
    arrivalValues[arrival] = value;
  }
}

/** An observation that a row leaves out leads to one of the successors, so it is worth at least their worst. */
function addTails(space: Space, { sensor }: Step, branch: Branch, successors: Successors): void {
  const { stateOf, hidden } = space.listing;
  const { firstOutcome, remainder, arrivals } = branch;
  const { vectors } = successors[firstOutcome];
  const distinct = [...new Set(successors.slice(firstOutcome, remainder + 1))];
  const offsets = distinct.map(({ column }) => vectors.offsetOf(column));
  for (const arrival of arrivals) {
    const row = LANES * (stateOf[arrival] - branch.visible * hidden.count);
    let worst = Infinity;
    for (const offset of offsets) worst = Math.min(worst, vectors.data[offset + row]);
    space.arrivalValues[arrival] += sensor.tails[arrival] * worst;
  }
  space.meter.work += 4 * arrivals.length * offsets.length + 40 * (remainder - firstOutcome);
}

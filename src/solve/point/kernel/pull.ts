// What a plan's successors are worth in each hidden state, in expectation over the arrival and what is seen there.

import { addProduct, clear } from './arrays';
import { applyPasses } from './passes';
import { Branch, Cells, Factor, Floats, Sensor, Transition } from './records';
import { isNull, scratch, spend } from './thread';

let shapeAt = 0;
let successorAt = 0;

/** The workspace holds the shape of the tree, and a vector for each leaf. `sensors` is not read if no root is split. */
export function pull(transition: Transition, sensors: Cells<Sensor>, target: Floats): void {
  const isIdentity = transition.passCount == 0 && isNull(transition.matrix);
  const arrivals = isIdentity ? target : scratch.arrivals;
  const spare = scratch.arrivals.from(transition.arrivalCount);
  shapeAt = successorAt = 0;
  for (let index = 0; index < transition.branchCount; index++) {
    const branch = transition.branches[index];
    const sensor = isNull(sensors) ? changetype<Sensor>(0) : sensors[index];
    const own = arrivals.from(branch.first);
    const values = valuesOfNode(branch, sensor, 0, own, spare);
    if (values != own) memory.copy(own.address, values.address, (<usize>branch.count) << 3);
    spend(branch.count + 50);
  }
  if (!isIdentity) pullArrivals(transition, arrivals, target);
}

export function pullArrivals(transition: Transition, arrivals: Floats, target: Floats): void {
  if (transition.passCount > 0) {
    applyPasses(transition.backward, transition.passCount, arrivals, target);
    return spend(transition.work);
  }
  const starts = transition.matrix.starts;
  const columns = transition.matrix.columns;
  const values = transition.matrix.values;
  for (let state = 0, size = transition.size; state < size; state++) {
    let sum: f64 = 0;
    for (let at = starts[state], end = starts[state + 1]; at < end; at++) sum += values[at] * arrivals[columns[at]];
    target[state] = sum;
  }
  spend(2 * starts[transition.size] + 2 * transition.size);
}

/** By arrival. They are put in `room`, unless they are a successor's own vector. */
function valuesOfNode(branch: Branch, sensor: Sensor, depth: i32, room: Floats, spare: Floats): Floats {
  const count = branch.count;
  if (scratch.shape[shapeAt++] == 0) {
    const successor = changetype<Floats>(scratch.perLeaf[successorAt++]);
    const hiddenOf = branch.hiddenOf;
    if (isNull(hiddenOf)) return successor;
    for (let arrival = 0; arrival < count; arrival++) room[arrival] = successor[hiddenOf[arrival]];
    spend(count);
    return room;
  }
  const factor = sensor.factors[depth];
  if (isNull(factor.likelihoods)) return mixByRows(branch, factor, room);
  clear(room, count);
  for (let value = 0; value < factor.valueCount; value++) {
    const child = valuesOfNode(branch, sensor, depth + 1, spare, spare.from(count));
    addProduct(room, factor.likelihoods.from(value * count), child, count);
  }
  return room;
}

function mixByRows(branch: Branch, factor: Factor, room: Floats): Floats {
  const starts = factor.matrix.starts;
  const columns = factor.matrix.columns;
  const values = factor.matrix.values;
  const successors = changetype<Cells<Floats>>(scratch.perLeaf.from(successorAt));
  const hiddenOf = branch.hiddenOf;
  for (let arrival = 0, count = branch.count; arrival < count; arrival++) {
    const state = isNull(hiddenOf) ? arrival : hiddenOf[arrival];
    let sum: f64 = 0;
    for (let at = starts[arrival], end = starts[arrival + 1]; at < end; at++) {
      sum += values[at] * successors[columns[at]][state];
    }
    room[arrival] = sum;
  }
  shapeAt += factor.valueCount;
  successorAt += factor.valueCount;
  spend(3 * starts[branch.count] + 2 * branch.count);
  return room;
}

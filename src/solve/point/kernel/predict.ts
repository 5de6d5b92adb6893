// A belief's distribution over the arrivals of a transition, as one belief for each branch.

import { BLOCK_BITS, LEAF_BYTES } from '../layout';
import { clear } from './arrays';
import { applyPasses } from './passes';
import { Belief, Floats, Transition } from './records';
import { isNull, scratch, spend, workDone } from './thread';

/** The scratch entries that the predictions take. */
export let predictedEntries = 0;
/** Actions that differ only in what they sense or earn share a prediction. */
let lastSerial = 0;
let lastWork: f64 = 0;
let lastTransition = changetype<Transition>(0);

export function predictionAt(branch: i32): Belief {
  return changetype<Belief>(scratch.predictions + <usize>(branch * LEAF_BYTES));
}

export function predict(belief: Belief, transition: Transition): void {
  // It counts as work all the same, or the count would depend on which thread did what.
  if (belief.serial != 0 && belief.serial == lastSerial && transition == lastTransition) return spend(lastWork);
  const before = workDone();
  lastSerial = belief.serial;
  lastTransition = transition;
  predictedEntries = 0;
  if (transition.passCount > 0) throughPasses(belief, transition);
  else if (!isNull(transition.matrix)) throughMatrix(belief, transition);
  else memory.copy(scratch.predictions, changetype<usize>(belief), offsetof<Belief>());
  lastWork = workDone() - before;
}

function throughPasses(belief: Belief, transition: Transition): void {
  const source = scratch.otherLayer;
  const states = belief.states;
  const weights = belief.weights;
  clear(source, transition.size);
  for (let at = 0, count = belief.count; at < count; at++) source[states[at]] = weights[at];
  applyPasses(transition.forward, transition.passCount, source, scratch.dense);
  for (let index = 0; index < transition.branchCount; index++) {
    const branch = transition.branches[index];
    collect(begun(index), scratch.dense.from(branch.first), 0, branch.count);
  }
  spend(transition.work + 2 * transition.size);
}

function throughMatrix(belief: Belief, transition: Transition): void {
  const starts = transition.matrix.starts;
  const columns = transition.matrix.columns;
  const values = transition.matrix.values;
  const dense = scratch.dense;
  const touched = scratch.touched;
  let entries = 0;
  for (let entry = 0, count = belief.count; entry < count; entry++) {
    const weight = belief.weights[entry];
    const start = starts[belief.states[entry]];
    const end = starts[belief.states[entry] + 1];
    for (let at = start; at < end; at++) {
      dense[columns[at]] += weight * values[at];
      touched[columns[at] >> BLOCK_BITS] = 1;
    }
    entries += end - start + 2;
  }
  for (let index = 0; index < transition.branchCount; index++) {
    const prediction = begun(index);
    const first = transition.branches[index].first;
    const end = first + transition.branches[index].count;
    for (let block = first >> BLOCK_BITS; block << BLOCK_BITS < end; block++) {
      // Eight flags at a time, since a belief often touches few of very many arrivals.
      if (load<u64>(touched.from(block).address) == 0) block += 7;
      else if (touched[block] != 0) {
        const from = max(first, block << BLOCK_BITS);
        collect(prediction, dense.from(first), from - first, min(end, (block + 1) << BLOCK_BITS) - first);
      }
    }
  }
  memory.fill(touched.address, 0, (transition.arrivalCount >> BLOCK_BITS) + 1);
  spend(2 * entries + (transition.arrivalCount >> 6) + 20 * transition.branchCount);
}

function begun(branch: i32): Belief {
  const prediction = predictionAt(branch);
  prediction.count = 0;
  prediction.states = scratch.states.from(predictedEntries);
  prediction.weights = scratch.weights.from(predictedEntries);
  prediction.mass = 0;
  return prediction;
}

/** Moves the positive weights of a range into the prediction, and leaves zeros. */
function collect(prediction: Belief, dense: Floats, from: i32, to: i32): void {
  const states = prediction.states;
  const weights = prediction.weights;
  let count = prediction.count;
  let mass = prediction.mass;
  for (let arrival = from; arrival < to; arrival++) {
    const weight = dense[arrival];
    dense[arrival] = 0;
    states[count] = arrival;
    weights[count] = weight;
    count += <i32>(weight != 0);
    mass += weight;
  }
  predictedEntries += count - prediction.count;
  prediction.count = count;
  prediction.mass = mass;
  spend(2 * (to - from));
}

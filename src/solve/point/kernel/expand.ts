// The beliefs that can follow a belief, as the leaves of a tree. Each branch of the transition is a root, and each
// level splits by one factor of the sensor. With many factors only the likely nodes are split, so the joint values of
// the observations are never listed.

import { LEAF_BYTES } from '../layout';
import { predict, predictedEntries, predictionAt } from './predict';
import { Belief, Branch, Cell, Cells, Factor, Floats, Ints, Leaf, Sensor, Step } from './records';
import { isNull, scratch, spend } from './thread';

/** Shares of a node's mean weight. Entries below the first would soon underflow. The second is for many factors. */
const NEGLIGIBLE: f64 = 1e-30;
const UNLIKELY: f64 = 4e-3;

export let leafCount = 0;
let shapeLength = 0;
/** The weight that the leaves lack, valued as if the agent then saw the state. */
export let droppedValue: f64 = 0;

let entryCount = 0;
let leastMass: f64 = 0;
let followsShape = false;
// The branch at hand.
let branchIndex = 0;
let branch = changetype<Branch>(0);
let sensor = changetype<Sensor>(0);
let corners = changetype<Floats>(0);

export function leafAt(index: i32): Leaf {
  return changetype<Leaf>(scratch.leaves + <usize>(index * LEAF_BYTES));
}

export function lengthOfShape(): i32 {
  return shapeLength;
}

/**
 * Past the first factor, a node is split if it has this share of the belief's mass. With a negative share, the tree
 * takes the shape that is in the workspace. Returns the number of leaves, those without weight included.
 */
export function expand(belief: Belief, step: Step, next: Cells<Cell>, leastShare: f64): i32 {
  const transition = step.transition;
  predict(belief, transition);
  entryCount = predictedEntries;
  leafCount = shapeLength = 0;
  droppedValue = 0;
  leastMass = leastShare * belief.mass;
  followsShape = leastShare < 0;
  for (branchIndex = 0; branchIndex < transition.branchCount; branchIndex++) {
    branch = transition.branches[branchIndex];
    sensor = step.sensors[branchIndex];
    corners = next[branch.visible].upper.corners;
    const prediction = predictionAt(branchIndex);
    visit(0, 0, prediction.states, prediction.weights, prediction.count, prediction.mass);
  }
  spend(100 + 20 * leafCount);
  return leafCount;
}

function visit(depth: i32, outcome: i32, states: Ints, weights: Floats, count: i32, mass: f64): void {
  const isSplit = followsShape ? scratch.shape[shapeLength] != 0 : isWorthSplitting(depth, count, mass);
  scratch.shape[shapeLength++] = <i32>isSplit;
  if (!isSplit) return addLeaf(depth, outcome, states, weights, count, mass);
  const factor = sensor.factors[depth];
  const least = ((sensor.factorCount > 1 ? UNLIKELY : NEGLIGIBLE) * mass) / <f64>max(count, 1);
  if (isNull(factor.likelihoods)) return splitByRows(factor, states, weights, count, least);
  for (let value = 0; value < factor.valueCount; value++) {
    const likelihoods = factor.likelihoods.from(value * branch.count);
    const childStates = scratch.states.from(entryCount);
    const childWeights = scratch.weights.from(entryCount);
    // A given shape can ask for more than there is room for.
    const cutoff = entryCount + count <= scratch.entryCapacity ? max(least, f64.MIN_NORMAL_VALUE) : Infinity;
    let kept = 0;
    let keptMass: f64 = 0;
    for (let at = 0; at < count; at++) {
      const weight = weights[at] * likelihoods[states[at]];
      if (weight >= cutoff) {
        childStates[kept] = states[at];
        childWeights[kept++] = weight;
        keptMass += weight;
      } else drop(states[at], weight);
    }
    entryCount += kept;
    spend(2 * count + 4 * min(kept, count - kept));
    visit(depth + 1, value, childStates, childWeights, kept, keptMass);
  }
}

function isWorthSplitting(depth: i32, count: i32, mass: f64): bool {
  if (depth == sensor.factorCount) return false;
  if (depth == 0) return true;
  // Half of the room is kept for the nodes that are still open.
  const hasRoom = 2 * (entryCount + count) < scratch.entryCapacity && 2 * leafCount < scratch.leafCapacity;
  return count > 0 && mass >= leastMass && hasRoom;
}

function drop(arrival: i32, weight: f64): void {
  droppedValue += weight * corners[isNull(branch.hiddenOf) ? arrival : branch.hiddenOf[arrival]];
}

/** A counting sort by the observation. */
function splitByRows(factor: Factor, states: Ints, weights: Floats, count: i32, least: f64): void {
  const starts = factor.matrix.starts;
  const columns = factor.matrix.columns;
  const values = factor.matrix.values;
  const ends = scratch.perLeaf;
  const childStates = scratch.states;
  const childWeights = scratch.weights;
  const cutoff = max(least, f64.MIN_NORMAL_VALUE);
  memory.fill(ends.address, 0, (<usize>factor.valueCount) << 2);
  for (let entry = 0; entry < count; entry++) {
    for (let at = starts[states[entry]], end = starts[states[entry] + 1]; at < end; at++) {
      ends[columns[at]] += <i32>(weights[entry] * values[at] >= cutoff);
    }
  }
  let from = entryCount;
  for (let value = 0; value < factor.valueCount; value++) {
    const size = ends[value];
    ends[value] = entryCount;
    entryCount += size;
  }
  spend(8 * (entryCount - from) + 4 * count);
  for (let entry = 0; entry < count; entry++) {
    const arrival = states[entry];
    for (let at = starts[arrival], end = starts[arrival + 1]; at < end; at++) {
      const weight = weights[entry] * values[at];
      if (weight < cutoff) {
        drop(arrival, weight);
        continue;
      }
      const place = ends[columns[at]];
      ends[columns[at]] = place + 1;
      childStates[place] = arrival;
      childWeights[place] = weight;
    }
  }
  for (let value = 0; value < factor.valueCount; from = ends[value++]) {
    let mass: f64 = 0;
    for (let at = from; at < ends[value]; at++) mass += childWeights[at];
    scratch.shape[shapeLength++] = 0;
    addLeaf(1, value, childStates.from(from), childWeights.from(from), ends[value] - from, mass);
  }
}

function addLeaf(depth: i32, outcome: i32, states: Ints, weights: Floats, count: i32, mass: f64): void {
  const leaf = leafAt(leafCount++);
  leaf.count = count;
  leaf.states = states;
  leaf.weights = weights;
  leaf.serial = 0;
  leaf.mass = mass;
  leaf.branch = branchIndex;
  leaf.visible = branch.visible;
  leaf.outcome = outcome;
  leaf.isLumped = <i32>(depth < sensor.factorCount);
  if (isNull(branch.hiddenOf)) return;
  if (depth == 0) {
    // The prediction is kept for the next action.
    leaf.states = scratch.states.from(entryCount);
    leaf.weights = scratch.weights.from(entryCount);
    entryCount += count;
  }
  mergeArrivals(leaf, states, weights);
}

/** Adds up the arrivals that become the same state. */
function mergeArrivals(leaf: Leaf, arrivals: Ints, weights: Floats): void {
  const dense = scratch.dense;
  const hiddenOf = branch.hiddenOf;
  const states = leaf.states;
  let count = 0;
  for (let at = 0; at < leaf.count; at++) {
    const state = hiddenOf[arrivals[at]];
    if (dense[state] == 0) states[count++] = state;
    dense[state] += weights[at];
  }
  for (let at = 0; at < count; at++) {
    leaf.weights[at] = dense[states[at]];
    dense[states[at]] = 0;
  }
  spend(6 * leaf.count);
  leaf.count = count;
}

// A backup of the fast informed bound for all states at once. Where a transition goes through passes, this costs far
// less than a look ahead from each state.

import { addScaled, clear, raise } from './arrays';
import { pullArrivals } from './pull';
import { Branch, Cell, Cells, Floats, Sensor, Step, UpperBound } from './records';
import { isNull, scratch, spend } from './thread';

/** `room` takes two vectors. Each sensor has at most one factor, with its likelihoods listed. */
export function informedBackup(step: Step, next: Cells<Cell>, discount: f64, room: Floats, target: Floats): void {
  const transition = step.transition;
  const size = transition.size;
  const best = room;
  const pulled = room.from(size);
  memory.copy(target.address, step.rewards.address, (<usize>size) << 3);
  for (let index = 0; index < transition.branchCount; index++) {
    const branch = transition.branches[index];
    const sensor = step.sensors[index];
    const bound = next[branch.visible].upper;
    clear(scratch.arrivals, transition.arrivalCount);
    for (let value = 0; value < (sensor.factorCount == 0 ? 1 : sensor.factors[0].valueCount); value++) {
      for (let action = 0; action < bound.actionCount; action++) {
        weighPlane(branch, sensor, value, bound, action);
        pullArrivals(transition, scratch.arrivals, action == 0 ? best : pulled);
        if (action > 0) raise(best, pulled, size);
      }
      addScaled(target, target, discount, best, size);
    }
  }
}

function weighPlane(branch: Branch, sensor: Sensor, value: i32, bound: UpperBound, action: i32): void {
  const arrivals = scratch.arrivals.from(branch.first);
  for (let arrival = 0; arrival < branch.count; arrival++) {
    const state = isNull(branch.hiddenOf) ? arrival : branch.hiddenOf[arrival];
    const likelihood = sensor.factorCount == 0 ? 1 : sensor.factors[0].likelihoods[value * branch.count + arrival];
    arrivals[arrival] = likelihood * bound.planes[state * bound.width + action];
  }
  spend(4 * branch.count);
}

import type { SparseMatrix } from '../../model/flat-matrix.ts';
import type { FlatAction } from '../../model/flat-model.ts';
import { type Listing, visibleAt } from './listing.ts';
import type { Meter } from './meter.ts';
import { type Sensor, sensorOf } from './sensor.ts';

/** The outcomes that share one sight: the sensor's observations, and last the remainder. */
export interface Branch {
  readonly sight: number;
  readonly visible: number;
  readonly firstOutcome: number;
  /** The outcome that collects what an expansion leaves out as too unlikely. */
  readonly remainder: number;
  /** Those that can be reached, ascending. */
  readonly arrivals: Int32Array;
}

/** One action under one visible value. An outcome is all that the agent then learns. */
export interface Step {
  readonly action: FlatAction;
  /** The state with this visible value and hidden index 0. */
  readonly firstState: number;
  readonly sensor: Sensor;
  readonly branches: readonly Branch[];
  /** These three are sums over the branches. */
  readonly outcomeCount: number;
  readonly arrivalCount: number;
  readonly sensorEntries: number;
}

const BRANCH_BYTES = 250;

/** Builds each step when it is first asked for. */
export function stepCache(listing: Listing, meter: Meter): (visible: number, action: number) => Step {
  const sensors = new Map<SparseMatrix, Sensor>();
  const steps = listing.actions.map(() => Array<Step | null>(listing.visible.count).fill(null));
  const build = (visible: number, action: FlatAction): Step => {
    const { observations } = action;
    if (!sensors.has(observations)) sensors.set(observations, sensorOf(listing, observations, meter));
    return stepOf(listing, visible, action, sensors.get(observations)!, meter);
  };
  return (visible, action) => (steps[action][visible] ??= build(visible, listing.actions[action]));
}

function stepOf(listing: Listing, visible: number, action: FlatAction, sensor: Sensor, meter: Meter): Step {
  const { hidden, arrivalsPerSight } = listing;
  const firstState = visible * hidden.count;
  const { starts, columns } = action.transitions;
  const entries = columns.subarray(starts[firstState], starts[firstState + hidden.count]);
  const reached = distinct(entries);
  const branches: Branch[] = [];
  let outcomeCount = 0;
  let sensorEntries = 0;
  for (let from = 0, to = 0; from < reached.length; from = to) {
    const sight = Math.floor(reached[from] / arrivalsPerSight);
    for (; to < reached.length && reached[to] < (sight + 1) * arrivalsPerSight; to++) {
      sensorEntries += sensor.starts[reached[to] + 1] - sensor.starts[reached[to]];
    }
    const remainder = outcomeCount + sensor.counts[sight];
    const arrivals = reached.subarray(from, to);
    branches.push({ sight, visible: visibleAt(listing, sight), firstOutcome: outcomeCount, remainder, arrivals });
    outcomeCount = remainder + 1;
  }
  meter.work += 4 * entries.length + 500 * (branches.length + 1);
  meter.bytes += reached.byteLength + BRANCH_BYTES * (branches.length + 1);
  return { action, firstState, sensor, branches, outcomeCount, arrivalCount: reached.length, sensorEntries };
}

/** Ascending. */
function distinct(numbers: Int32Array): Int32Array {
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < numbers.length; at++) {
    least = Math.min(least, numbers[at]);
    most = Math.max(most, numbers[at]);
  }
  if (most - least > 8 * numbers.length) return Int32Array.from(new Set(numbers)).sort();
  const present = new Uint8Array(most - least + 1);
  for (let at = 0; at < numbers.length; at++) present[numbers[at] - least] = 1;
  const found: number[] = [];
  for (let at = 0; at < present.length; at++) if (present[at] === 1) found.push(least + at);
  return Int32Array.from(found);
}

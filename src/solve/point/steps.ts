import type { SparseMatrix } from '../../model/flat-matrix.ts';
import type { FlatAction, FlatModel } from '../../model/flat-model.ts';
import type { Meter } from './meter.ts';
import { type Sensor, sensorOf } from './sensor.ts';

/** The outcomes that share one next visible value: the sensor's observations, and last the remainder. */
export interface Branch {
  readonly visible: number;
  readonly firstOutcome: number;
  /** The outcome that collects what an expansion leaves out as too unlikely. */
  readonly remainder: number;
  /** The next states that can be reached, ascending. */
  readonly targets: Int32Array;
}

/** One action under one visible value. An outcome is all that the agent then learns. */
export interface Step {
  readonly action: FlatAction;
  /** The state with this visible value and hidden index 0. */
  readonly firstState: number;
  readonly sensor: Sensor;
  readonly branches: readonly Branch[];
  readonly outcomeCount: number;
  /** The entries of the sensor's rows for all targets. */
  readonly sensorEntries: number;
  readonly targetCount: number;
}

const BRANCH_BYTES = 250;

/** Builds each step when it is first asked for. */
export function stepCache(flat: FlatModel, meter: Meter): (visible: number, action: number) => Step {
  const sensors = new Map<SparseMatrix, Sensor>();
  const steps: (Step | undefined)[][] = flat.actions.map(() => Array.from({ length: flat.visible.count }));
  const build = (visible: number, action: FlatAction): Step => {
    if (!sensors.has(action.observations)) sensors.set(action.observations, sensorOf(flat, action.observations, meter));
    return stepOf(flat.hidden.count, visible, action, sensors.get(action.observations)!, meter);
  };
  return (visible, action) => (steps[action][visible] ??= build(visible, flat.actions[action]));
}

function stepOf(hiddenCount: number, visible: number, action: FlatAction, sensor: Sensor, meter: Meter): Step {
  const firstState = visible * hiddenCount;
  const { starts, columns } = action.transitions;
  const targets = distinct(columns.subarray(starts[firstState], starts[firstState + hiddenCount]));
  const branches: Branch[] = [];
  let outcomeCount = 0;
  let sensorEntries = 0;
  for (let from = 0, to = 0; from < targets.length; from = to) {
    const next = Math.floor(targets[from] / hiddenCount);
    for (; to < targets.length && targets[to] < (next + 1) * hiddenCount; to++) {
      sensorEntries += sensor.starts[targets[to] + 1] - sensor.starts[targets[to]];
    }
    const remainder = outcomeCount + sensor.counts[next];
    branches.push({ visible: next, firstOutcome: outcomeCount, remainder, targets: targets.subarray(from, to) });
    outcomeCount = remainder + 1;
  }
  meter.work += 4 * (starts[firstState + hiddenCount] - starts[firstState]);
  meter.bytes += targets.byteLength + BRANCH_BYTES * (branches.length + 1);
  return { action, firstState, sensor, branches, outcomeCount, sensorEntries, targetCount: targets.length };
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

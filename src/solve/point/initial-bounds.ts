import type { FlatAction, FlatModel } from '../../model/flat-model.ts';
import { isAllowed } from '../../model/model.ts';
import type { Meter } from './meter.ts';

/** Bounds on the value of each allowed action at one stage, by state. */
export interface StageBounds {
  readonly actions: readonly number[];
  /** What an agent earns that ignores all it sees, and repeats the action for as long as that is allowed. */
  readonly lower: readonly Float64Array[];
  /** What an agent earns that sees the whole state from the next stage on. */
  readonly upper: readonly Float64Array[];
}

/** On an infinite horizon iteration stops after this much work. Trials and sweeps carry on from there. */
const MAX_WORK = 5e8;
const CHECK_INTERVAL = 8;
/** Blind policies need less precision than the upper bound, since better plans soon replace them. */
const BLIND_SLACK = 1000;

function allowedActions({ model }: FlatModel, stagesToGo: number | null): number[] {
  return [...model.actions.keys()].filter((action) => isAllowed(model.actions[action], stagesToGo));
}

/** From 1 stage to go upwards. Once the meter is exhausted, the stages that are left get looser bounds at no cost. */
export function* finiteBounds(flat: FlatModel, horizon: number, meter: Meter): Generator<StageBounds> {
  const zeros = [new Float64Array(flat.states.count)];
  let later: StageBounds = { actions: [], lower: zeros, upper: zeros };
  for (let stagesToGo = 1; stagesToGo <= horizon; stagesToGo++) {
    const actions = allowedActions(flat, stagesToGo);
    const hurried = stagesToGo === 1 || meter.exhausted;
    yield (later = hurried ? looseBackup(flat, actions, later) : backup(flat, actions, later, meter));
  }
}

/** Value iteration, closed by MacQueen's bounds, which hold after any number of iterations. */
export function infiniteBounds(flat: FlatModel, tolerance: number, meter: Meter): StageBounds {
  const actions = allowedActions(flat, null);
  const tail = flat.model.discount / (1 - flat.model.discount);
  const zeros = actions.map(() => new Float64Array(flat.states.count));
  let bounds: StageBounds = { actions, lower: zeros, upper: zeros };
  for (let iteration = 0; ; iteration++) {
    const before = bounds;
    bounds = iteration === 0 ? looseBackup(flat, actions, before) : backup(flat, actions, before, meter);
    const mustStop = meter.work >= MAX_WORK || meter.exhausted;
    if (!mustStop && iteration % CHECK_INTERVAL !== 0) continue;
    const lowerChanges = bounds.lower.map((values, choice) => changeRange(values, before.lower[choice]));
    const upperChange = changeRange(envelope(bounds.upper), envelope(before.upper));
    const lowerSettled = lowerChanges.every(({ least, most }) => tail * (most - least) <= BLIND_SLACK * tolerance);
    if (!mustStop && !(lowerSettled && tail * (upperChange.most - upperChange.least) <= tolerance)) continue;
    return {
      actions,
      lower: bounds.lower.map((values, choice) => shifted(values, tail * lowerChanges[choice].least)),
      upper: bounds.upper.map((values) => shifted(values, tail * upperChange.most)),
    };
  }
}

function backup(flat: FlatModel, actions: readonly number[], later: StageBounds, meter: Meter): StageBounds {
  const best = envelope(later.upper);
  const lower = actions.map(() => new Float64Array(flat.states.count));
  const upper = actions.map(() => new Float64Array(flat.states.count));
  actions.forEach((action, choice) => {
    const repeated = later.lower[Math.max(0, later.actions.indexOf(action))];
    backUpBoth(flat.actions[action], flat.model.discount, repeated, best, lower[choice], upper[choice]);
    meter.work += 3 * flat.actions[action].transitions.columns.length + 15 * flat.states.count + 1000;
  });
  return { actions, lower, upper };
}

/** One pass over the transitions serves both bounds. */
function backUpBoth(
  { transitions, rewards }: FlatAction,
  discount: number,
  laterLower: Float64Array,
  laterUpper: Float64Array,
  lower: Float64Array,
  upper: Float64Array,
): void {
  const { starts, columns, values } = transitions;
  for (let state = 0; state < rewards.length; state++) {
    let low = 0;
    let high = 0;
    for (let at = starts[state], end = starts[state + 1]; at < end; at++) {
      low += values[at] * laterLower[columns[at]];
      high += values[at] * laterUpper[columns[at]];
    }
    lower[state] = rewards[state] + discount * low;
    upper[state] = rewards[state] + discount * high;
  }
}

/** Takes the worst and the best next state in place of the transitions. */
function looseBackup(flat: FlatModel, actions: readonly number[], later: StageBounds): StageBounds {
  const { discount } = flat.model;
  const worst = later.lower.reduce((best, values) => Math.max(best, changeRange(values, null).least), -Infinity);
  const best = changeRange(envelope(later.upper), null).most;
  return {
    actions,
    lower: actions.map((action) => shifted(flat.actions[action].rewards, discount * worst)),
    upper: actions.map((action) => shifted(flat.actions[action].rewards, discount * best)),
  };
}

function envelope(vectors: readonly Float64Array[]): Float64Array {
  const best = vectors[0].slice();
  for (const values of vectors) {
    for (let state = 0; state < best.length; state++) if (values[state] > best[state]) best[state] = values[state];
  }
  return best;
}

/** With null, the range of the values themselves. */
export function changeRange(values: Float64Array, before: Float64Array | null): { least: number; most: number } {
  let least = Infinity;
  let most = -Infinity;
  for (let state = 0; state < values.length; state++) {
    const change = before === null ? values[state] : values[state] - before[state];
    least = Math.min(least, change);
    most = Math.max(most, change);
  }
  return { least, most };
}

function shifted(values: Float64Array, by: number): Float64Array {
  return values.map((value) => value + by);
}

import type { FlatAction } from '../../model/flat-model.ts';
import { isAllowed } from '../../model/model.ts';
import type { Listing } from './listing.ts';
import type { Meter } from './meter.ts';
import { envelope, type Range, rangeOf, shifted } from './vectors.ts';

/** Bounds on the value of each allowed action at one stage, by state. */
export interface StageBounds {
  readonly actions: readonly number[];
  /** What an agent earns that ignores all it sees, and repeats the action for as long as that is allowed. */
  readonly lower: readonly Float64Array[];
  /** What an agent earns that sees the whole state from the next stage on. */
  readonly upper: readonly Float64Array[];
}

/** In one backup: of each blind policy, and of the best upper bound. */
interface Changes {
  readonly lower: readonly Range[];
  readonly upper: Range;
}

/** On an infinite horizon iteration stops after this much work. Trials and sweeps carry on from there. */
const MAX_WORK = 5e8;
const CHECK_INTERVAL = 8;
/** Blind policies need less precision than the upper bound, since better plans soon replace them. */
const BLIND_SLACK = 1000;

function allowedActions({ model }: Listing, stagesToGo: number | null): number[] {
  return [...model.actions.keys()].filter((action) => isAllowed(model.actions[action], stagesToGo));
}

/** From 1 stage to go upwards. Once the meter is exhausted, the stages that are left get looser bounds at no cost. */
export function* finiteBounds(listing: Listing, horizon: number, meter: Meter): Generator<StageBounds> {
  const zeros = [new Float64Array(listing.stateCount)];
  let later: StageBounds = { actions: [], lower: zeros, upper: zeros };
  // The stage after `later`, where that is its backup under the same actions, so that the change can be continued.
  let after: StageBounds | null = null;
  for (let stagesToGo = 1; stagesToGo <= horizon; stagesToGo++) {
    const actions = allowedActions(listing, stagesToGo);
    const isAlike = actions.join() === later.actions.join();
    let bounds: StageBounds;
    if (stagesToGo > 1 && !meter.exhausted) {
      bounds = backup(listing, actions, later, meter);
      after = isAlike ? later : null;
    } else if (isAlike && after !== null) {
      bounds = extrapolated(later, changesOf(later, after), listing.model.discount);
      after = later;
    } else {
      bounds = looseBackup(listing, actions, later);
      after = null;
    }
    yield (later = bounds);
  }
}

/** Value iteration, closed by MacQueen's bounds, which hold after any number of iterations. */
export function infiniteBounds(listing: Listing, tolerance: number, meter: Meter): StageBounds {
  const actions = allowedActions(listing, null);
  const tail = listing.model.discount / (1 - listing.model.discount);
  const zeros = actions.map(() => new Float64Array(listing.stateCount));
  let bounds: StageBounds = { actions, lower: zeros, upper: zeros };
  for (let iteration = 0; ; iteration++) {
    const before = bounds;
    bounds = iteration === 0 ? looseBackup(listing, actions, before) : backup(listing, actions, before, meter);
    const mustStop = meter.work >= MAX_WORK || meter.exhausted;
    if (!mustStop && iteration % CHECK_INTERVAL !== 0) continue;
    const changes = changesOf(bounds, before);
    const isWithin = ({ least, most }: Range, slack: number): boolean => tail * (most - least) <= slack * tolerance;
    const isSettled = isWithin(changes.upper, 1) && changes.lower.every((range) => isWithin(range, BLIND_SLACK));
    if (mustStop || isSettled) return extrapolated(bounds, changes, tail);
  }
}

function changesOf(bounds: StageBounds, before: StageBounds): Changes {
  return {
    lower: bounds.lower.map((values, choice) => rangeOf(values, before.lower[choice])),
    upper: rangeOf(envelope(bounds.upper), envelope(before.upper)),
  };
}

/** Each further backup changes the values by at least the last one's least change, and at most its most, discounted. */
function extrapolated({ actions, lower, upper }: StageBounds, changes: Changes, factor: number): StageBounds {
  return {
    actions,
    lower: lower.map((values, choice) => shifted(values, factor * changes.lower[choice].least)),
    upper: upper.map((values) => shifted(values, factor * changes.upper.most)),
  };
}

function backup(listing: Listing, actions: readonly number[], later: StageBounds, meter: Meter): StageBounds {
  const best = envelope(later.upper);
  const lower = actions.map(() => new Float64Array(listing.stateCount));
  const upper = actions.map(() => new Float64Array(listing.stateCount));
  actions.forEach((action, choice) => {
    const repeated = later.lower[Math.max(0, later.actions.indexOf(action))];
    backUpBoth(listing, listing.actions[action], repeated, best, lower[choice], upper[choice]);
    meter.work += 3 * listing.actions[action].transitions.columns.length + 15 * listing.stateCount + 1000;
  });
  return { actions, lower, upper };
}

/** One pass over the transitions serves both bounds. */
function backUpBoth(
  { model, stateOf }: Listing,
  { transitions, rewards }: FlatAction,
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
      const next = stateOf[columns[at]];
      low += values[at] * laterLower[next];
      high += values[at] * laterUpper[next];
    }
    lower[state] = rewards[state] + model.discount * low;
    upper[state] = rewards[state] + model.discount * high;
  }
}

/** Takes the worst and the best next state in place of the transitions. */
function looseBackup(listing: Listing, actions: readonly number[], later: StageBounds): StageBounds {
  const { discount } = listing.model;
  const worst = later.lower.reduce((best, values) => Math.max(best, rangeOf(values).least), -Infinity);
  const best = rangeOf(envelope(later.upper)).most;
  return {
    actions,
    lower: actions.map((action) => shifted(listing.actions[action].rewards, discount * worst)),
    upper: actions.map((action) => shifted(listing.actions[action].rewards, discount * best)),
  };
}

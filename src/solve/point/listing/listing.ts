// A model as the search sees it. Its states are listed in one of two ways: those that can be reached, with a sparse
// matrix for each transition, or every hidden value under each visible value that can be reached, with transitions
// that are applied one variable at a time. The first is tried until it shows that the second is cheaper.

import type { Model } from '../../../model/model.ts';
import { rewardRange } from '../../../model/reward-range.ts';
import { TooLargeError } from '../../../support/errors.ts';
import { countText } from '../../../support/words.ts';
import type { Deadline } from '../../../support/deadline.ts';
import { DEFAULT_MEMORY_MEGABYTES } from '../../../support/limits.ts';
import type { Address } from '../memory/heap.ts';
import { Machine, type WeightedStates } from '../memory/machine.ts';
import { TUNING } from '../tuning.ts';
import { arrivalVariables, type Frame, frameOf, type Group, sizeOfVariables, variablesOf } from './frame.ts';
import { passWorkOf, productStates } from './product.ts';
import { reachableStates } from './reachable.ts';
import { initialArrivals, startsOf } from './starts.ts';
import type { Transition } from './transition.ts';

/** The states with one visible value. Arrays over all states hold them from `first` on. */
export interface StateGroup extends Group {
  readonly first: number;
  /** Those whose `when` holds. */
  readonly actions: readonly number[];
  /** By motion. Null where none of its actions is among them. */
  readonly transitions: readonly (Transition | null)[];
}

/** The arrivals at which the agent sees the same values of the visible variables. */
export interface Sight extends Group {
  /** The group of the states that they become. */
  readonly visible: number;
  /** By arrival, the member of that group. 0 where they are the same. */
  readonly hiddenOf: Address;
}

export interface ListedStates {
  readonly groups: readonly StateGroup[];
  readonly sights: readonly Sight[];
}

/** The initial belief, once the agent has had one of the sights that it allows. It sums to their probability. */
export interface Start extends WeightedStates {
  readonly visible: number;
}

export interface Listing extends Frame, ListedStates {
  readonly machine: Machine;
  readonly stateCount: number;
  readonly starts: readonly Start[];
}

export interface ListingOptions {
  readonly memoryMegabytes?: number;
  /** Another solver can take the model, so it is refused unless it is quick to list and to work on. */
  readonly isTrial?: boolean;
  readonly asOneGroup?: boolean;
  /** A later deadline, which holds until there is a first policy. */
  readonly overtime?: Deadline;
}

export interface ListingLimits {
  readonly maxStates: number;
  /** For finding the states that can be reached. */
  readonly maxWork: number;
  readonly maxEntries: number;
  /** For taking one belief through every motion by passes. */
  readonly maxPassWork: number;
}

/** It throws TooLargeError as soon as it sees that the model is beyond it. */
export function listingOf(model: Model, options: ListingOptions, deadline: Deadline): Listing {
  const {
    memoryMegabytes = DEFAULT_MEMORY_MEGABYTES,
    isTrial = false,
    asOneGroup = false,
    overtime = deadline,
  } = options;
  const frame = frameOf(model, asOneGroup);
  const machine = new Machine({ memoryMegabytes, unit: rewardRange(model).ordinary || 1, deadline, overtime });
  const limits = limitsOf(frame, machine, options);
  const initial = initialArrivals(frame, limits.maxStates);
  const passWork = initial === null ? Infinity : passWorkOf(frame, initial, limits);
  const listed =
    initial &&
    (reachableStates(frame, initial, passWork, limits, machine) ??
      (passWork < Infinity ? productStates(frame, initial, limits, machine) : null));
  if (listed === null) throw tooLarge(frame, machine, isTrial);
  const last = listed.groups.at(-1)!;
  machine.need('actions', model.actions.length);
  for (const { size } of listed.groups) machine.need('states', size);
  const starts = startsOf(frame, initial!, listed.groups);
  return { ...frame, ...listed, machine, stateCount: last.first + last.size, starts };
}

function limitsOf(frame: Frame, { memoryMegabytes }: Machine, { isTrial, asOneGroup }: ListingOptions): ListingLimits {
  const { statesPerMegabyte, mostStates, trial } = TUNING.listing;
  const maxStates = Math.min(statesPerMegabyte * memoryMegabytes, mostStates);
  if (!isTrial) return { maxStates, maxWork: Infinity, maxEntries: Infinity, maxPassWork: Infinity };
  const allFit = sizeOfVariables(frame, arrivalVariables(frame, frame.joint)) <= maxStates;
  const apart = new Set([...variablesOf(frame.visible), ...frame.passing]);
  const forAgent = mostHiddenStates(frame.model) * sizeOfVariables(frame, [...apart]);
  return {
    maxStates: Math.min(maxStates, allFit ? Infinity : trial.states, asOneGroup ? Infinity : forAgent),
    maxWork: allFit ? trial.workIfAllFit : trial.work,
    maxEntries: trial.entries,
    maxPassWork: trial.passWork,
  };
}

/** For one visible value, so that a policy which lists its vectors for each stage has room for enough of them. */
export function mostHiddenStates({ horizon, discount }: Model): number {
  const { mostStatesOverStages, negligibleTail } = TUNING.agent;
  const isLong = horizon !== null && horizon >= TUNING.longHorizons.leastStages;
  return isLong && discount ** horizon > negligibleTail ? mostStatesOverStages : Infinity;
}

function tooLarge(frame: Frame, machine: Machine, isTrial: boolean): TooLargeError {
  const states = `${countText(sizeOfVariables(frame, variablesOf(frame.joint)))} states that can matter`;
  return new TooLargeError(
    isTrial
      ? `Of the model's ${states}, too many can be reached to list them quickly. --method point tries for longer.`
      : `Of the model's ${states}, too many can be reached to list them with their transitions. ${machine.limitText()}`,
  );
}

import type { Address } from '../memory/heap.ts';
import { TUNING } from '../tuning.ts';
import { classesOf } from './frame.ts';
import type { Listing } from './listing.ts';
import { listedRewards } from './rewards.ts';
import { type Sensor, sensorOf } from './sensors.ts';
import type { Transition } from './transition.ts';

/** One action under one visible value. */
export interface Step {
  readonly address: Address;
  readonly action: number;
  readonly transition: Transition;
  readonly rewards: Address;
  /** By branch. */
  readonly sensors: readonly Sensor[];
  readonly sensorList: Address;
  /** Some sensor has several factors, so an expansion lumps unlikely observations together. */
  readonly isWide: boolean;
}

const STEP_BYTES = 150;
const STEP_WORK = 3000;

/** Builds each step when it is first asked for. */
export class Steps {
  readonly listing: Listing;
  /** By visible value and action. */
  readonly rewards: readonly (readonly Address[])[];
  private readonly steps: (Step | undefined)[][];
  private readonly sensingOf: readonly number[];
  private readonly sensors: (Sensor | undefined)[][];

  constructor(listing: Listing) {
    this.listing = listing;
    this.rewards = listedRewards(listing);
    this.steps = listing.groups.map(() => []);
    this.sensingOf = classesOf(listing.model.actions.map(({ sensors }) => sensors));
    this.sensors = listing.sights.map(() => []);
  }

  transitionOf(visible: number, action: number): Transition {
    return this.listing.groups[visible].transitions[this.listing.motionOf[action]]!;
  }

  /** It may move the scratch space, so it must not come between an expansion and the use of its leaves. */
  of(visible: number, action: number): Step {
    return (this.steps[visible][action] ??= this.build(visible, action));
  }

  private build(visible: number, action: number): Step {
    const { listing } = this;
    const { machine, sights, model } = listing;
    const transition = this.transitionOf(visible, action);
    const sensors = transition.branches.map(
      ({ sight }) =>
        (this.sensors[sight][this.sensingOf[action]] ??= sensorOf(listing, sights[sight], model.actions[action])),
    );
    const rewards = this.rewards[visible][action];
    const sensorList = machine.heap.record(sensors.map(({ address }) => address));
    const address = machine.heap.record([transition.address, rewards, sensorList]);
    const isWide = sensors.some(({ valueCounts }) => valueCounts.length > 1);
    this.makeRoom(transition, sensors, isWide);
    machine.objectBytes += STEP_BYTES + 8 * sensors.length;
    machine.spend(STEP_WORK);
    return { address, action, transition, rewards, sensors, sensorList, isWide };
  }

  private makeRoom({ arrivalCount }: Transition, sensors: readonly Sensor[], isWide: boolean): void {
    const { machine } = this.listing;
    let [entries, leaves, depth] = [3 * arrivalCount, 0, 0];
    for (const { valueCounts, entryCount } of sensors) {
      entries += entryCount;
      leaves += valueCounts.reduce((sum, count) => sum + count, 1);
      depth = Math.max(depth, valueCounts.length);
    }
    const { wideEntries, wideLeaves } = TUNING.sensors;
    machine.need('entries', isWide ? 2 * entries + Math.min(wideEntries, wideLeaves * arrivalCount) : entries);
    machine.need('leaves', isWide ? 2 * leaves + wideLeaves : leaves);
    machine.need('arrivalValues', (depth + 1) * arrivalCount);
  }
}

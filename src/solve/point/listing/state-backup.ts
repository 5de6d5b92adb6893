// Dynamic programming over the listed states, as for an agent that sees them or sees nothing. Its arrays go by state.

import { isAllowed, type Model } from '../../../model/model.ts';
import { maximum } from '../../../model/vector-math.ts';
import type { Address } from '../memory/heap.ts';
import type { Steps } from './steps.ts';

/** The least and the most by which any value changed. */
export interface Change {
  readonly least: number;
  readonly most: number;
}

/** `values` lasts until the next call. */
type ActionListener = (visible: number, action: number, values: Address) => void;

export class StateBackup {
  private readonly steps: Steps;
  private readonly discount: number;
  private readonly future: Address;
  private readonly values: Address;
  /** By visible value, its actions with those of one motion together. */
  private readonly ordered: readonly (readonly number[])[];

  constructor(steps: Steps, discount: number) {
    const { groups, motionOf, machine } = steps.listing;
    const size = groups.reduce((most, group) => Math.max(most, group.size), 0);
    this.steps = steps;
    this.discount = discount;
    [this.future, this.values] = [machine.heap.allocate(8 * size), machine.heap.allocate(8 * size)];
    this.ordered = groups.map(({ actions }) => actions.toSorted((one, other) => motionOf[one] - motionOf[other]));
  }

  /** It holds zeros. */
  newArray(): Address {
    return this.steps.listing.machine.heap.zeros(8 * this.steps.listing.stateCount);
  }

  free(array: Address): void {
    this.steps.listing.machine.heap.free(array, 8 * this.steps.listing.stateCount);
  }

  /** Bellman's backup: the best of the actions that the stage allows. */
  best(next: Address, stagesToGo: number | null, target: Address, onAction?: ActionListener): void {
    const { groups, motionOf, model, machine } = this.steps.listing;
    const { kernel, heap } = machine;
    groups.forEach(({ first, size }, visible) => {
      let motion = -1;
      for (const action of this.ordered[visible]) {
        if (!isAllowed(model.actions[action], stagesToGo)) continue;
        if (motionOf[action] !== motion) this.pull(visible, action, next);
        kernel.addScaled(this.values, this.steps.rewards[visible][action], this.discount, this.future, size);
        if (motion < 0) heap.copyFloats(target + 8 * first, this.values, size);
        else kernel.raise(target + 8 * first, this.values, size);
        onAction?.(visible, action, this.values);
        motion = motionOf[action];
      }
    });
  }

  /** The backup of one action for each visible value. */
  follow(next: Address, actions: readonly number[], target: Address): void {
    const { groups, machine } = this.steps.listing;
    groups.forEach(({ first, size }, visible) => {
      this.pull(visible, actions[visible], next);
      const rewards = this.steps.rewards[visible][actions[visible]];
      machine.kernel.addScaled(target + 8 * first, rewards, this.discount, this.future, size);
    });
  }

  changeOf(before: Address, after: Address): Change {
    const { machine, stateCount } = this.steps.listing;
    const most = machine.kernel.largestRise(before, after, stateCount);
    return { least: -machine.kernel.largestRise(after, before, stateCount), most };
  }

  /** In expectation over the initial belief. */
  atStart(array: Address): number {
    const { machine, starts, groups } = this.steps.listing;
    const { f64 } = machine.heap;
    let sum = 0;
    for (const { visible, states, weights } of starts) {
      const first = (array >> 3) + groups[visible].first;
      for (let at = 0; at < states.length; at++) sum += weights[at] * f64[first + states[at]];
      machine.spend(2 * states.length);
    }
    return sum;
  }

  shift(array: Address, by: number): void {
    const { machine, stateCount } = this.steps.listing;
    const values = machine.heap.floats(array, stateCount);
    for (let state = 0; state < stateCount; state++) values[state] += by;
  }

  private pull(visible: number, action: number, next: Address): void {
    const { groups, sights, machine } = this.steps.listing;
    const { address, branches } = this.steps.transitionOf(visible, action);
    for (let at = 0; at < branches.length; at++) {
      machine.workspace.setBranchSuccessor(at, next + 8 * groups[sights[branches[at].sight].visible].first);
    }
    machine.kernel.pull(address, 0, this.future);
    machine.spend(100);
    machine.checkDeadline();
  }
}

/** The stages to go from which on every stage allows the same actions. */
export function steadyFrom({ actions, horizon }: Model): number {
  if (horizon === null) return 1;
  const ranges = actions.flatMap(({ stages }) => stages ?? []).filter(({ from }) => from <= horizon);
  return maximum(
    ranges.map(({ from, to }) => (to < horizon ? to + 1 : from)),
    1,
  );
}

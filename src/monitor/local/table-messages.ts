// A table's mean where its slots are independent, and its mean given each slot, by the forward-backward algorithm along
// its diagram. All slots together cost about three times what the mean does.

import { slotSize } from '../../model/model.ts';
import type { Slot } from '../../model/slot.ts';
import type { Table } from '../../model/table.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { type Chain, chainOf } from '../inference/table-chain.ts';
import type { WiredNetwork } from './elimination.ts';
import type { Wire } from './scalar-circuit.ts';

export interface TableMessages {
  readonly mean: Wire;
  /** The mean given each value of a slot that the table reads. */
  to(slot: Slot): readonly Wire[];
  /** The mean given each joint value of some slots, the last fastest. Each takes a pass of its own. */
  toAll(slots: readonly Slot[]): Wire[];
}

type Priors = (slot: Slot) => readonly Wire[];

/** By a table's nodes, which tables that differ only in their leaves share. */
const chains = new WeakMap<object, Chain>();

/** `leaves` stand in for the table's own. */
export function tableMessages(
  { model, circuit }: WiredNetwork,
  table: Table<unknown>,
  leaves: readonly Wire[],
  priorOf: Priors,
): TableMessages {
  const chain = lookUpOrMake(chains, table.nodes, () => chainOf(model, table));
  const { steps } = chain;
  const skips = (targets: readonly number[]): boolean => targets.every((target) => target === targets[0]);

  /** By step and place before it, the mean of what follows. */
  const backward = (weightsOf: Priors): Wire[][] => {
    const means = [chain.leaves.map((leaf) => leaves[leaf])];
    for (const { slot, moves } of steps.toReversed()) {
      const after = means.at(-1)!;
      means.push(
        moves.map((targets) =>
          skips(targets)
            ? after[targets[0]]
            : circuit.dot(
                weightsOf(slot),
                targets.map((target) => after[target]),
              ),
        ),
      );
    }
    return means.reverse();
  };
  const means = backward(priorOf);

  /** By step and place before it, the probability of getting there. */
  const reached = [[circuit.one]];
  for (const { slot, moves, placesAfter } of steps.slice(0, -1)) {
    const [before, after] = [reached.at(-1)!, Array<Wire>(placesAfter).fill(circuit.zero)];
    moves.forEach((targets, place) => {
      const weights = skips(targets) ? [circuit.one] : priorOf(slot);
      weights.forEach((weight, value) => {
        after[targets[value]] = circuit.multiplyAdd(weight, before[place], after[targets[value]]);
      });
    });
    reached.push(after);
  }

  const valuesOf = (slot: Slot): number[] => Array.from({ length: slotSize(model, slot) }, (_, value) => value);
  const meansGiven = ([slot, ...rest]: readonly Slot[], weightsOf: Priors): Wire[] =>
    slot === undefined
      ? backward(weightsOf)[0]
      : valuesOf(slot).flatMap((value) => {
          const certain = valuesOf(slot).map((other) => (other === value ? circuit.one : circuit.zero));
          return meansGiven(rest, (read) => (read === slot ? certain : weightsOf(read)));
        });
  return {
    mean: means[0][0],
    to(slot) {
      const at = steps.findIndex((step) => step.slot === slot);
      return valuesOf(slot).map((value) =>
        circuit.dot(
          reached[at],
          steps[at].moves.map((targets) => means[at + 1][targets[value]]),
        ),
      );
    },
    toAll: (slots) => meansGiven(slots, priorOf),
  };
}

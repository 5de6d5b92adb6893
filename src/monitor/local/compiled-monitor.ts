// The programs that a factored agent runs: one that updates its belief, and one that reads its terms.

import type { Marginal } from '../../model/approximation.ts';
import { type Action, type Model, slotSize, visibleVariables } from '../../model/model.ts';
import { nextSlot, observationSlot, type Slot } from '../../model/slot.ts';
import { mapLeaves, type Table } from '../../model/table.ts';
import { NO_COLUMN } from '../../model/value-function.ts';
import { checkDeadline, NO_DEADLINE } from '../../support/deadline.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { assemble, type Program } from './program.ts';
import { ScalarCircuit, type Wire } from './scalar-circuit.ts';
import { distinctShortcuts, type Shortcut } from './shortcuts.ts';
import { updatesOf } from './update.ts';
import { beliefLayout, expectationOf, numberCount, type WiredBelief, wiredBelief } from './wired-belief.ts';

/**
 * Where the belief held a percept impossible, the update runs again with this in place of 0 for each value that was
 * not seen. Then the readings that cannot be true are ignored, and the others count.
 */
export const MISREADING = 1e-9;

/**
 * The inputs are the belief's numbers, and then a 1 or 0 for each value of each slot in `seenSlots`. A part's outputs
 * are the new numbers, and then likelihoods, of which one is 0 if the percept was impossible.
 */
export interface UpdateProgram extends Program {
  readonly seenSlots: readonly Slot[];
  /** By action. Actions that move and sense alike share a part. */
  readonly partOf: readonly number[];
  /** How many numbers the new belief has. */
  readonly numberCount: number;
  /** With none it is the exact update, followed by the projection. */
  readonly shortcuts: readonly Shortcut[];
}

export function inputBelief(model: Model, scheme: readonly Marginal[]): WiredBelief {
  const circuit = new ScalarCircuit();
  const layout = beliefLayout(model, scheme);
  return wiredBelief(model, circuit, layout, circuit.inputs(numberCount(model, layout)));
}

/** From a belief under one scheme to the next belief, under the same scheme or another. */
export function updateProgram(
  model: Model,
  from: readonly Marginal[],
  to: readonly Marginal[] = from,
  deadline = NO_DEADLINE,
): UpdateProgram {
  const belief = inputBelief(model, from);
  const { circuit } = belief;
  const seenSlots = [...[...model.observations.keys()].map(observationSlot), ...visibleVariables(model).map(nextSlot)];
  const seen = new Map(seenSlots.map((slot) => [slot, circuit.inputs(slotSize(model, slot))]));
  const layout = beliefLayout(model, to);
  const update = updatesOf(belief, layout);
  const { distinct, indexOf } = distinctActions(model, ({ transitions, sensors }) => [...transitions, ...sensors]);
  const updates = distinct.map((action) => {
    checkDeadline(deadline);
    return update(action, (slot) => seen.get(slot)!);
  });
  const outputs = updates.map(({ numbers, likelihoods }) => [...numbers, ...likelihoods]);
  return {
    ...assemble(circuit, outputs),
    seenSlots,
    partOf: indexOf,
    numberCount: numberCount(model, layout),
    shortcuts: distinctShortcuts(updates.flatMap(({ shortcuts }) => shortcuts)),
  };
}

/** One part, from a belief's numbers to the probability of each column. */
export function termProgram(
  model: Model,
  scheme: readonly Marginal[],
  terms: readonly Table<number>[],
  columnCount: number,
): Program {
  const belief = inputBelief(model, scheme);
  const columns = Array<Wire>(columnCount).fill(belief.circuit.zero);
  for (const term of terms) {
    for (const column of new Set(term.leaves)) {
      if (column !== NO_COLUMN)
        columns[column] = expectationOf(
          belief,
          mapLeaves(term, (leaf) => Number(leaf === column)),
        );
    }
  }
  return assemble(belief.circuit, [columns]);
}

/** The first of each group of actions that have the same traits, by identity, and each action's group. */
export function distinctActions(
  model: Model,
  traitsOf: (action: Action) => readonly unknown[],
): { distinct: Action[]; indexOf: number[] } {
  const first = traitsOf(model.actions[0]);
  const numbered = new Map<unknown, number>();
  const groups = new Map<string, number>();
  const distinct: Action[] = [];
  const indexOf = model.actions.map((action) => {
    const traits = traitsOf(action);
    let key = String(traits.length);
    traits.forEach((trait, at) => {
      if (trait !== first[at]) key += ` ${at}:${lookUpOrMake(numbered, trait, () => numbered.size)}`;
    });
    return lookUpOrMake(groups, key, () => distinct.push(action) - 1);
  });
  return { distinct, indexOf };
}

// What is seen after an action, and which of it bears on a marginal, nearest first.

import type { Action, Conditional } from '../../model/model.ts';
import { slotsRead } from '../../model/network.ts';
import { currentSlot, nextSlot, observationSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { knownVariables } from '../../schemes/known-variables.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { WiredBelief } from './wired-belief.ts';

/** More likelihoods than this in one product could underflow single precision. */
export const MAX_HEARD = 64;

/** An observation with its sensor, or a visible variable's next value with its transition. */
export interface Evidence {
  readonly slot: Slot;
  readonly table: Conditional;
}

interface Neighbourhood {
  /** All that shares a cause in doubt with the variables, or with other evidence that does. */
  readonly evidence: readonly Evidence[];
  /** How many of the first read the variables themselves. */
  readonly direct: number;
}

/** For one action, the neighbourhood of the next values of some hidden variables. */
export function neighbourhoods(belief: WiredBelief, action: Action): (variables: readonly number[]) => Neighbourhood {
  const { model } = belief;
  const known = knownVariables(model);
  const causesBySlot = new Map<Slot, readonly Slot[]>();
  const causesOfAll = (slots: readonly Slot[]): Slot[] => [...new Set(slots.flatMap(causesOf))];
  /** The slot and its ancestors, as far as they are in doubt. */
  const causesOf = (slot: Slot): readonly Slot[] =>
    lookUpOrMake(causesBySlot, slot, () => {
      const variable = slotVariable(slot);
      if (slotKind(slot) === 'current') {
        return known[variable] ? [] : [slot, ...causesOfAll(slotsRead(belief.conditionalAt(slot)))];
      }
      if (model.states[variable].visible) return [];
      const table = action.transitions[variable];
      const causes = causesOfAll(table === null ? [currentSlot(variable)] : slotsRead(table));
      return causes.length > 0 || table?.leaves.some(({ values }) => values.length > 1) ? [slot, ...causes] : [];
    });

  const seen = [
    ...action.sensors.map((table, variable) => ({ slot: observationSlot(variable), table })),
    ...action.transitions.flatMap((table, variable) =>
      model.states[variable].visible ? { slot: nextSlot(variable), table } : [],
    ),
  ].filter((item): item is Evidence => item.table !== null);
  const causesByEvidence = new Map(seen.map((item) => [item, causesOfAll(slotsRead(item.table))]));
  const effects = new Map<Slot, Evidence[]>();
  for (const [item, causes] of causesByEvidence)
    for (const cause of causes) lookUpOrMake(effects, cause, () => []).push(item);

  return (variables) => {
    const own = variables.map(nextSlot);
    const heard = new Set(own.flatMap((slot) => effects.get(slot) ?? []));
    const direct = Math.min(MAX_HEARD, heard.size);
    const causes = causesOfAll(own);
    // What the variables' own past leads to says more about them than what their other parents lead to.
    const reached = new Set([...variables.map(currentSlot).filter((slot) => causes.includes(slot)), ...causes]);
    for (const item of heard) for (const cause of causesByEvidence.get(item)!) reached.add(cause);
    for (const slot of reached) {
      if (heard.size >= MAX_HEARD) break;
      for (const item of effects.get(slot) ?? []) {
        if (heard.has(item)) continue;
        heard.add(item);
        for (const cause of causesByEvidence.get(item)!) reached.add(cause);
      }
    }
    return { evidence: [...heard].slice(0, MAX_HEARD), direct };
  };
}

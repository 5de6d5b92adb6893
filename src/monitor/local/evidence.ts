// What is seen after an action, and which of it bears on a marginal, nearest first.

import type { Action, Conditional } from '../../model/model.ts';
import { slotsRead } from '../../model/network.ts';
import { currentSlot, nextSlot, observationSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { knownVariables } from '../../schemes/known-variables.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { WiredBelief } from './wired-belief.ts';

/** More likelihoods than this in one product could underflow single precision. */
export const MAX_HEARD = 64;

/** Evidence that combines this many slots in doubt is wide. Fewer are cheap to hear in one table. */
const WIDE_BREADTH = 4;
/** A cell of a grid reads up to this many slots: itself, its eight neighbours and a few more. */
const MOST_NEIGHBOURS = 12;

/** An observation with its sensor, or a visible variable's next value with its transition. */
export interface Evidence {
  readonly slot: Slot;
  readonly table: Conditional;
  /** How many slots in doubt it combines, directly or through other variables of the same step. */
  readonly breadth: number;
}

export function isWide({ breadth }: Evidence): boolean {
  return breadth >= WIDE_BREADTH;
}

export interface Neighbourhood {
  /** What shares a cause in doubt with the variables, or with other evidence that does. It ends soon after MAX_HEARD. */
  readonly evidence: readonly Evidence[];
  /** How many of the first depend on the variables themselves. */
  readonly direct: number;
}

/** What the evidence after one action bears on. */
export interface Bearings {
  /** The slot and its ancestors, as far as they are in doubt. */
  causesOf(slot: Slot): readonly Slot[];
  /** Of the next values of some hidden variables. */
  neighbourhoodOf(variables: readonly number[]): Neighbourhood;
}

export function bearingsOf(belief: WiredBelief, action: Action): Bearings {
  const { model } = belief;
  const known = knownVariables(model);
  const causesBySlot = new Map<Slot, readonly Slot[]>();
  const causesOfAll = (slots: readonly Slot[]): Slot[] => [...new Set(slots.flatMap(causesOf))];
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

  const breadthOf = (sensor: Conditional): number => {
    const combined = new Set(slotsRead(sensor));
    for (const slot of combined) {
      const table = slotKind(slot) === 'next' && causesOf(slot).length > 0 && action.transitions[slotVariable(slot)];
      if (!table) continue;
      // A variable that forgets its own past, or reads very many others, sums them up. So it is a part of the sensor.
      const parents = slotsRead(table);
      const isSummary = parents.length > MOST_NEIGHBOURS || !parents.includes(currentSlot(slotVariable(slot)));
      for (const parent of parents) if (isSummary || slotKind(parent) === 'next') combined.add(parent);
    }
    return [...combined].filter((slot) => causesOf(slot).length > 0).length;
  };

  const seen = [
    ...action.sensors.map((table, variable) => ({ slot: observationSlot(variable), table })),
    ...action.transitions.flatMap((table, variable) =>
      model.states[variable].visible ? { slot: nextSlot(variable), table } : [],
    ),
  ].flatMap(({ slot, table }): Evidence[] => (table === null ? [] : [{ slot, table, breadth: breadthOf(table) }]));
  const causesByEvidence = new Map(seen.map((item) => [item, causesOfAll(slotsRead(item.table))]));
  const effects = new Map<Slot, Evidence[]>();
  for (const [item, causes] of causesByEvidence)
    for (const cause of causes) lookUpOrMake(effects, cause, () => []).push(item);

  const neighbourhoodOf = (variables: readonly number[]): Neighbourhood => {
    const own = variables.map(nextSlot);
    const heard = new Set(own.flatMap((slot) => effects.get(slot) ?? []));
    const direct = heard.size;
    const causes = causesOfAll(own);
    // What the variables' own past leads to says more about them than what their other parents lead to.
    const reached = new Set([...variables.map(currentSlot).filter((slot) => causes.includes(slot)), ...causes]);
    for (const item of heard) for (const cause of causesByEvidence.get(item)!) reached.add(cause);
    for (const slot of reached) {
      if (heard.size > MAX_HEARD) break;
      for (const item of effects.get(slot) ?? []) {
        if (heard.has(item)) continue;
        heard.add(item);
        for (const cause of causesByEvidence.get(item)!) reached.add(cause);
      }
    }
    return { evidence: [...heard], direct };
  };
  return { causesOf, neighbourhoodOf };
}

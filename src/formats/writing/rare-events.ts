// SARSOP drops every entry of a POMDPX table up to 1e-6, and in either format takes a belief within 1e-6 of certainty
// for certain. No way of writing a model avoids that, and beside a large reward it changes the value entirely.

import type { Conditional, Model, Variable } from '../../model/model.ts';
import { rounded } from '../../support/words.ts';

/** Observations shrink a belief further: SARSOP misses the value with a chance of 2e-6, and finds it with 1e-5. */
const LEAST_SAFE_PROBABILITY = 1e-5;

/** A note on the rarest event, if SARSOP may lose it. */
export function rareEventNotes({ states, observations, initial, actions }: Model): string[] {
  let rarest = { probability: LEAST_SAFE_PROBABILITY, event: '' };
  const seen = new Set<Conditional | null>([null]);
  const look = (tables: readonly (Conditional | null)[], variables: readonly Variable[], where: string): void =>
    tables.forEach((table, variable) => {
      if (seen.has(table)) return;
      seen.add(table);
      const { name, values: names } = variables[variable];
      for (const { values, probabilities } of table!.leaves) {
        probabilities.forEach((probability, at) => {
          if (probability > 0 && probability < rarest.probability)
            rarest = { probability, event: `${name} = ${names[values[at]]} ${where}` };
        });
      }
    });
  look(initial, states, 'at the start');
  for (const { name, transitions, sensors } of actions) {
    look(transitions, states, `after ${name}`);
    look(sensors, observations, `after ${name}`);
  }
  if (rarest.event === '') return [];
  return [
    `${rarest.event} can have the probability ${rounded(rarest.probability)}. SARSOP takes probabilities near 0.000001 or below for 0, so its value is wrong if so rare an event matters.`,
  ];
}

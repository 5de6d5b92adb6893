import { problemFrom } from './analysed.ts';

const count = (variable) => `sum(i in 1..N: if ${variable} then 1 else 0)`;

/** Ways to see something of all wards at once: what is declared, and what each step does. */
export const WARD_SENSORS = {
  helpers: [
    'state Fever[1..N]: bool observation Seen: 0..N',
    `for i in 1..N { Fever[i]' ~ bernoulli(if Infected[i]' then 0.7 else 0.1) } Seen = ${count("Fever[i]'")}`,
  ],
  draws: ['observation Seen: 0..N', "Seen ~ sum(i in 1..N: bernoulli(if Infected[i]' then 0.7 else 0.1))"],
  noisyOr: ['observation Seen: bool', `Seen ~ bernoulli(1 - 0.95 * 0.8 ^ ${count("Infected[i]'")})`],
  tally: [
    'state Tally: 0..N observation Seen: bool',
    `Tally' = ${count("Infected[i]'")} Seen ~ bernoulli(0.05 + 0.9 * Tally' / N)`,
  ],
  lateReport: ['state Report: 0..N observation Seen: 0..N', `Report' = ${count('Infected[i]')} Seen = Report'`],
  latch: [
    'state Alarm: bool observation Seen: bool',
    `Alarm' ~ bernoulli(if Alarm then 0.9 else ${count('Infected[i]')} / N) Seen ~ bernoulli(if Alarm' then 0.9 else 0.1)`,
  ],
};

/** An infection spreads along a row of wards, and faster under a common cause. `Dirty` is variable 0, and ward i is i. */
export function wards(size, [declared, sensing] = WARD_SENSORS.helpers) {
  return problemFrom(`model Wards horizon 4 const N = ${size}
    state Dirty: bool
    state Infected[1..N]: bool
    ${declared}
    observation Swab: bool
    def near(i) = sum(j in 1..N: if abs(i - j) == 1 and Infected[j] then 1 else 0)
    initial {
      Dirty ~ bernoulli(0.2)
      for i in 1..N { Infected[i] ~ bernoulli(if Dirty then 0.4 else 0.05) }
    }
    default {
      Dirty' ~ bernoulli(if Dirty then 1 else 0.04)
      for i in 1..N {
        Infected[i]' ~ bernoulli(if Infected[i] then 0.9 else 1 - 0.98 * (if Dirty then 0.65 else 1) * 0.85 ^ near(i))
      }
      ${sensing}
      Swab = false
      cost 5 * ${count("Infected[i]'")}
    }
    action Wait {}
    action Test { Swab ~ bernoulli(if Infected[2]' then 0.9 else 0.05) }
    action Service { Dirty' = false cost 10 }`).model;
}

/** The scheme that keeps each ward with the common cause. */
export const starOf = (size) => Array.from({ length: size }, (_, ward) => [0, ward + 1]);

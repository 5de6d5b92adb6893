// What an agent can lose in each state, from intending a vector onwards, whatever it believes. These are Alt sets that
// are merged to one member. They stand in for all that the search over boxes does not follow.

import type { Model } from '../../model/model.ts';
import { addScaled, largestExcess } from '../../model/vector-math.ts';
import { pulledBack, type Situation } from './situations.ts';
import { OVERHEAD, type Spend } from './work.ts';

/** By situation and intended vector, a regret for each state. */
export type Ceilings = ReadonlyMap<Situation, readonly Float64Array[]>;

/** On an infinite horizon every sweep gives valid ceilings, and they end when none falls by this share of E*. */
const SETTLED_SHARE = 1e-3;
const MAX_SWEEPS = 20;

/** `tail` is E*, which bounds every regret on an infinite horizon. It is not read on a finite one. */
export function ceilingsOf(model: Model, situations: readonly Situation[], tail: number, spend: Spend): Ceilings {
  const ceilings = new Map<Situation, readonly Float64Array[]>();
  if (model.horizon !== null) {
    for (const situation of situations.toReversed()) ceilings.set(situation, backUp(model, situation, ceilings, spend));
    return ceilings;
  }
  for (const situation of situations) {
    const flat = new Float64Array(situation.states.count).fill(tail);
    ceilings.set(situation, Array<Float64Array>(situation.vectors.length).fill(flat));
  }
  for (let sweep = 0, fall = Infinity; sweep < MAX_SWEEPS && fall > SETTLED_SHARE * tail; sweep++) {
    fall = 0;
    for (const situation of situations) {
      const earlier = ceilings.get(situation)!;
      const lowered = backUp(model, situation, ceilings, spend).map((ceiling, vector) => {
        fall = Math.max(fall, largestExcess(earlier[vector], ceiling));
        return ceiling.map((regret, state) => Math.min(regret, earlier[vector][state]));
      });
      ceilings.set(situation, lowered);
    }
  }
  return ceilings;
}

function backUp(
  { discount }: Model,
  { states, vectors, moves }: Situation,
  later: Ceilings,
  spend: Spend,
): Float64Array[] {
  const futures = vectors.map(({ action, successors }) => {
    const future = new Float64Array(states.count);
    for (const move of moves.get(action)!) {
      spend(move.entries.length + OVERHEAD);
      const ceiling = later.get(move.next)![successors![move.outcome]];
      addScaled(future, pulledBack(move, ceiling, discount, states.count), 1);
    }
    return future;
  });
  return vectors.map(({ values, switchSet }) => {
    spend(switchSet.length * states.count + OVERHEAD);
    const ceiling = new Float64Array(states.count).fill(-Infinity);
    for (const executed of switchSet) {
      const [own, future] = [vectors[executed].values, futures[executed]];
      for (let state = 0; state < states.count; state++) {
        ceiling[state] = Math.max(ceiling[state], values[state] - own[state] + future[state]);
      }
    }
    return ceiling;
  });
}

// Which vectors the agent can execute while its projected belief lies in a box. It follows the agent's rule: the best
// member of the switch set, with ties going to the intended vector and then to the first.

import { dot } from '../../model/vector-math.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { Corners } from './corners.ts';
import type { Situation } from './situations.ts';
import type { Spend } from './work.ts';

/** For an intended vector, the members of its switch set that no other rules out, the best at the centre first. */
export function executableIn(
  situation: Situation,
  corners: Corners,
  spend: Spend,
): (intended: number) => readonly number[] {
  const { vectors, tie } = situation;
  const rounding = corners.expectations(situation.rounding);
  const known = new Map<number, Float64Array>();
  const scoresOf = (vector: number): Float64Array =>
    lookUpOrMake(known, vector, () => corners.expectations(vectors[vector].values));

  /** A rival that wins ties only has to be as good, unless rounding is too coarse for the agent to see a tie. */
  const rulesOut = (rival: number, vector: number, winsTies: boolean): boolean => {
    const [ahead, behind] = [scoresOf(rival), scoresOf(vector)];
    spend(rounding.length + 20);
    for (let corner = 0; corner < rounding.length; corner++) {
      const noise = rounding[corner];
      if (ahead[corner] - behind[corner] < (winsTies && 2 * noise < tie ? -noise : tie + noise)) return false;
    }
    return true;
  };

  return (intended) => {
    const { switchSet } = vectors[intended];
    if (switchSet.length === 1) return switchSet;
    const ranked = switchSet
      .map((vector) => ({ vector, value: dot(vectors[vector].values, corners.centre) }))
      .sort((a, b) => b.value - a.value);
    const staying: number[] = [];
    for (const { vector } of ranked) {
      const isRuledOutBy = (rival: number): boolean =>
        rival !== vector && rulesOut(rival, vector, vector !== intended && (rival === intended || rival < vector));
      if (!staying.some(isRuledOutBy) && !isRuledOutBy(intended)) staying.push(vector);
    }
    return staying;
  };
}

import type { SwitchProblem } from '../../bounds/for-each-set.ts';
import { interactionsOf } from '../../bounds/switching/interactions.ts';
import { reducedSetOf } from '../../bounds/switching/reduced-set.ts';
import { oracleFor } from '../../bounds/switching/switch-oracle.ts';
import type { VectorBound } from '../../bounds/vector-bound.ts';
import type { Marginal } from '../../model/approximation.ts';
import { valueCount } from '../../model/model.ts';
import type { PerVector } from '../../model/value-function.ts';
import { practicalCover } from '../../schemes/junction-tree.ts';
import { keeps } from '../../schemes/marginals.ts';
import type { Engine } from '../../solve/engine.ts';
import { isExpired } from '../../support/deadline.ts';
import { trimmed } from './trim.ts';

/** A scheme with a larger marginal is no approximation worth suggesting. */
const MAX_JOINT_VALUES = 1024;

/** A small practical scheme that contains the given one and under which no vector can switch, if one is found. */
export function losslessExtension(
  { model, valueFunction, switchTest }: SwitchProblem,
  scheme: readonly Marginal[],
  vectors: PerVector<VectorBound>,
  engine: Engine,
): readonly Marginal[] | null {
  const lossySets = valueFunction.stages
    .flatMap(({ sets }, stage) => sets.map((set, index) => ({ set, bounds: vectors[stage][index] })))
    .filter(({ bounds }) => bounds.some(({ switchSet }) => switchSet?.length !== 1))
    .map(({ set, bounds }) => ({ reduced: reducedSetOf(model, set), bounds }));
  const isEnough = (marginals: readonly Marginal[]): boolean =>
    lossySets.every(({ reduced, bounds }) => {
      const test = oracleFor(reduced, engine).under(marginals, switchTest, engine);
      return bounds.every(({ switchSet }, vector) =>
        (switchSet ?? [...bounds.keys()]).every((rival) => rival <= vector || test(vector, rival) === 'stays'),
      );
    });

  const terms: Marginal[] = [];
  for (const { reduced } of lossySets) {
    if (isExpired(engine.deadline)) return null;
    terms.push(...interactionsOf(reduced).subsets);
  }
  const whole = practicalCover([...scheme, ...terms]);
  if (whole.some((marginal) => valueCount(model, marginal) > MAX_JOINT_VALUES) || !isEnough(whole)) return null;
  return trimmed(whole, (marginals, dropped) => !keeps(scheme, dropped) && isEnough(marginals), engine.deadline);
}

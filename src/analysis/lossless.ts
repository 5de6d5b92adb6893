// When a way to monitor may be called lossless. A vector that cannot switch proves that only where every later decision
// is optimal too, so the proof needs an exact value function whose own error does not show.

import { keepsAllOf } from '../bounds/for-each-set.ts';
import { cannotSwitch } from '../bounds/u-bound.ts';
import type { VectorBound } from '../bounds/vector-bound.ts';
import { ROUNDING_SHARE } from '../lp/tolerances.ts';
import type { Approximation } from '../model/approximation.ts';
import { extentOf } from '../model/extent.ts';
import type { Model } from '../model/model.ts';
import { coarsestTolerance, negligibleLoss, valueError } from '../model/precision.ts';
import { effectiveHorizon } from '../model/reward-range.ts';
import { mapVectors, type PerVector, type ValueFunction } from '../model/value-function.ts';
import { maximum } from '../model/vector-math.ts';
import { keeps } from '../schemes/marginals.ts';
import { reducedModel } from '../solve/reduced-model.ts';
import type { Solution } from '../solve/solver.ts';

export function isLossless(model: Model, { valueFunction, value }: Solution, vectors: PerVector<VectorBound>): boolean {
  if (value === null) return false;
  // A factored agent's update may leave out evidence, whatever its scheme keeps.
  if (valueFunction.origin === 'factored') return false;
  if (valueFunction.origin !== 'exact') return monitorsExactly(model, vectors);
  if (!cannotSwitch(vectors)) return false;
  const negligible = negligibleLoss(model, value);
  const term = valueFunction.convergence?.residualTerm ?? 0;
  if (term <= negligible) return true;
  // Rounding in states with a penalty does not show in their values. It must not have hidden a switch, though.
  const magnitude = maximum(valueFunction.stages.flatMap(({ sets }) => sets.map((set) => extentOf(set).ofBest)));
  const isRounding = term <= negligible + ROUNDING_SHARE * magnitude * effectiveHorizon(model);
  const hidesNothing =
    Number.EPSILON * magnitude <= coarsestTolerance(model) || keepsEveryBlock(valueFunction, vectors);
  return isRounding && hidesNothing && valueError(valueFunction) <= negligible;
}

/** For an approximation under which no vector can switch. */
export function isLosslessWithoutSwitches(model: Model, solution: Solution, approximation: Approximation): boolean {
  const plan = (vector: number): VectorBound => ({ approximation, switchSet: [vector], bound: 0, loose: false });
  return isLossless(
    model,
    solution,
    mapVectors(solution.valueFunction, (_, _stage, _set, vector) => plan(vector)),
  );
}

/** Whether every scheme keeps together all hidden variables that can matter. Its agent is the exact one, whatever the vectors. */
function monitorsExactly(model: Model, vectors: PerVector<VectorBound>): boolean {
  const hidden = [...reducedModel(model).lasting].filter((variable) => !model.states[variable].visible);
  const approximations = new Set(vectors.flat(2).map(({ approximation }) => approximation));
  return [...approximations].every((each) => each.kind === 'projection' && keeps(each.marginals, hidden));
}

function keepsEveryBlock({ stages }: ValueFunction, vectors: PerVector<VectorBound>): boolean {
  return stages.every(({ sets }, stage) =>
    sets.every((set, at) => vectors[stage][at].every(({ approximation }) => keepsAllOf(set, approximation))),
  );
}

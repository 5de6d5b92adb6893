// The last step of E and E-region: the most by which a first vector exceeds a plan in its Alt set. Neither asks whether
// the belief at which that happens would really lead to the plan, so both can be far above any real loss.

import type { Model } from '../../model/model.ts';
import { tieTolerance } from '../../model/precision.ts';
import type { Stage, VectorSet } from '../../model/value-function.ts';
import { componentwiseMinimum, difference, largestExcess, maximum } from '../../model/vector-math.ts';
import type { Engine } from '../../solve/engine.ts';
import type { Surfaces } from './alt-sets.ts';
import type { Surface, SurfaceBuilder } from './lower-surface.ts';

/** Against a rival that it can lead by this many ties, a tie moves a vector's region by less than a printed digit. */
const CLEAR_LEAD_IN_TIES = 1e7;

/** E: the most by which a vector exceeds one of its alternatives, at any belief. */
export function worstAnywhere(stage: Stage, alternatives: Surfaces): number {
  const floors = new Map([...new Set(alternatives.flat())].map((surface) => [surface, componentwiseMinimum(surface)]));
  const excesses = stage.sets.flatMap(({ vectors }, set) =>
    vectors.map(({ values }, vector) => largestExcess(values, floors.get(alternatives[set][vector])!)),
  );
  return maximum(excesses, 0);
}

/**
 * E-region: the same, only where the vector is optimal, by one LP for each alternative. An alternative's excess
 * anywhere bounds its LP, so most need none.
 */
export function worstInRegion(
  model: Model,
  stage: Stage,
  alternatives: Surfaces,
  builder: SurfaceBuilder,
  engine: Engine,
): number {
  const ranked = (values: Float64Array, surface: Surface): { plan: Float64Array; excess: number }[] =>
    surface.map((plan) => ({ plan, excess: largestExcess(values, plan) })).sort((a, b) => b.excess - a.excess);
  const candidates = stage.sets
    .flatMap((set, index) =>
      set.vectors.map(({ values }, vector) => {
        const surface = alternatives[index][vector];
        return { values, set, surface, excess: ranked(values, surface)[0].excess };
      }),
    )
    .sort((a, b) => b.excess - a.excess);

  let worst = 0;
  for (const { values, set, surface, excess: most } of candidates) {
    if (most <= worst) break;
    const floors = regionOf(model, set, values);
    for (const { plan, excess } of ranked(values, surface)) {
      if (excess <= worst) break;
      builder.spend(1, values.length);
      const { upper } = engine.lp.maximizeMargin(
        { margins: [difference(values, plan)], floors },
        undefined,
        engine.deadline,
      );
      worst = Math.max(worst, Math.min(upper, excess));
    }
  }
  return worst;
}

/** The floors of the beliefs at which the agent may start with the vector: where it is best, or ties with the best. */
function regionOf(model: Model, set: VectorSet, values: Float64Array): Float64Array[] {
  const tie = tieTolerance(model, set);
  return set.vectors
    .filter((other) => other.values !== values)
    .map((other) => difference(values, other.values))
    .map((leads) => (maximum(leads) < CLEAR_LEAD_IN_TIES * tie ? leads.map((lead) => lead + tie) : leads));
}

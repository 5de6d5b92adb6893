import type { Engine } from '../../solve/engine.ts';
import type { Stage } from '../../model/value-function.ts';
import { componentwiseMinimum, difference, largestExcess, maximum } from '../../model/vector-math.ts';
import type { Surfaces } from './alt-sets.ts';
import type { Surface, SurfaceBuilder } from './lower-surface.ts';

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
export function worstInRegion(stage: Stage, alternatives: Surfaces, builder: SurfaceBuilder, engine: Engine): number {
  const ranked = (values: Float64Array, surface: Surface): { plan: Float64Array; excess: number }[] =>
    surface.map((plan) => ({ plan, excess: largestExcess(values, plan) })).sort((a, b) => b.excess - a.excess);
  const candidates = stage.sets
    .flatMap(({ vectors }, set) =>
      vectors.map(({ values }, vector) => {
        const surface = alternatives[set][vector];
        return { values, vectors, surface, excess: ranked(values, surface)[0].excess };
      }),
    )
    .sort((a, b) => b.excess - a.excess);

  let worst = 0;
  for (const { values, vectors, surface, excess: most } of candidates) {
    if (most <= worst) break;
    const floors = vectors.filter((other) => other.values !== values).map((other) => difference(values, other.values));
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

// Anti-dominance pruning of Alt sets (Poupart and Boutilier 2000): only plans that are worst somewhere are kept. Where
// even those are too many, near ones are replaced by their componentwise minimum, which loosens the bound.

import type { Engine } from '../../solve/engine.ts';
import { packedRows } from '../../model/rows.ts';
import { ROUNDING_SHARE } from '../../lp/tolerances.ts';
import { componentwiseMinimum, indexOfLeast, largestExcess } from '../../model/vector-math.ts';
import { incrementalPruning } from '../../solve/exact/prune/incremental-pruning.ts';
import { surfaceOf } from '../../solve/exact/prune/prune.ts';
import { checkDeadline } from '../../support/deadline.ts';
import { TooLargeError } from '../../support/errors.ts';
import { WorkCounter } from '../../support/work-counter.ts';

/** Vectors that lie, together, at or below the value of every plan that the agent may end up executing. */
export type Surface = readonly Float64Array[];

interface SurfaceLimits {
  /** A surface with more members is merged down to this many. */
  readonly members: number;
  /** The components of candidate vectors that may be looked at in all. Past it, TooLargeError. */
  readonly work: number;
  readonly tolerance: number;
  /** How large the values of optimal plans are. Beside large ones, pruning also gives up a share of them. */
  readonly magnitude: number;
}

/** What a candidate costs whatever its length, in components. */
const OVERHEAD = 30;

/** Keeps sets of plans to their lower surfaces, and remembers whether any had to be merged. */
export class SurfaceBuilder {
  merged = false;
  private pruned = 0;
  private readonly limits: SurfaceLimits;
  private readonly engine: Engine;
  private readonly work: WorkCounter;

  constructor(limits: SurfaceLimits, engine: Engine) {
    this.limits = limits;
    this.work = new WorkCounter(limits.work, () => {
      throw new TooLargeError('The Alt sets outgrew their budget.');
    });
    this.engine = { ...engine, pool: null };
  }

  /** How far above its plans any surface so far can lie, for all that pruning left out. A bound must add it. */
  get error(): number {
    const { tolerance, magnitude } = this.limits;
    return this.pruned && this.pruned * (1 + (ROUNDING_SHARE * magnitude) / tolerance);
  }

  of(plans: readonly Float64Array[]): Surface {
    const distinct = [...new Set(plans)];
    this.spend(distinct.length, distinct[0].length);
    if (distinct.length === 1 || this.limits.members === 1) return this.capped(distinct);
    const { kept, error } = surfaceOf(
      { vectors: packedRows(distinct.map(negated)), tolerance: this.limits.tolerance },
      this.engine,
    );
    this.pruned += error;
    return this.capped(Array.from(kept, (index) => distinct[index]));
  }

  /** The surface of all sums of one member of each. */
  sum(a: Surface, b: Surface): Surface {
    this.spend(a.length * b.length, a[0].length);
    if (a.length === 1 || b.length === 1) return a.flatMap((x) => b.map((y) => x.map((value, at) => value + y[at])));
    const terms = {
      reward: new Float64Array(a[0].length),
      projected: [a, b].map((each) => packedRows(each.map(negated))),
    };
    const { vectors, error } = incrementalPruning([terms], this.limits.tolerance, this.engine);
    this.pruned += error;
    return this.capped(vectors.map(({ values }) => negated(values)));
  }

  spend(vectors: number, components: number): void {
    checkDeadline(this.engine.deadline);
    this.work.spend(vectors * (components + OVERHEAD));
  }

  /** A componentwise minimum lies below all that it replaces, so what follows from it is still a bound. */
  private capped(surface: Surface): Surface {
    if (surface.length <= this.limits.members) return surface;
    this.merged = true;
    return nearGroups(surface, this.limits.members).map(componentwiseMinimum);
  }
}

function negated(values: Float64Array): Float64Array {
  return values.map((value) => -value);
}

/** Groups the vectors around centres that lie far apart (Gonzalez 1985). */
function nearGroups(vectors: Surface, count: number): Float64Array[][] {
  if (count === 1) return [[...vectors]];
  const groupOf = vectors.map(() => 0);
  const nearness = vectors.map(() => -Infinity);
  for (let group = 0; group < count; group++) {
    const centre = vectors[indexOfLeast(nearness)];
    vectors.forEach((vector, index) => {
      const near = -Math.max(largestExcess(vector, centre), largestExcess(centre, vector));
      if (near <= nearness[index]) return;
      nearness[index] = near;
      groupOf[index] = group;
    });
  }
  return [...new Set(groupOf)].map((group) => vectors.filter((_, index) => groupOf[index] === group));
}

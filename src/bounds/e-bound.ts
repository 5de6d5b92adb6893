// The bounds E and E-region (Poupart and Boutilier 2000, section 3.2): the worst plan that switches, now and later, can
// lead to. They need an exact value function, and are loose where Alt sets outgrow their budget and are merged.

import { extentOf } from '../model/extent.ts';
import { ordinaryValue } from '../model/precision.ts';
import type { PerVector, Stage } from '../model/value-function.ts';
import { maximum } from '../model/vector-math.ts';
import type { Engine } from '../solve/engine.ts';
import type { StageDynamics } from '../solve/exact/dynamics.ts';
import { isLimitError } from '../support/errors.ts';
import { alternatives, futureAlternatives, ownPlans, type Surfaces } from './alternatives/alt-sets.ts';
import { SurfaceBuilder } from './alternatives/lower-surface.ts';
import { worstAnywhere, worstInRegion } from './alternatives/worst-plan.ts';
import type { SwitchProblem } from './for-each-set.ts';
import { cannotSwitch, uBound } from './u-bound.ts';
import type { VectorBound } from './vector-bound.ts';

/** Both leave out the residual term. */
interface EBounds {
  readonly e: number;
  readonly eRegion: number;
  /** Alt sets were merged, so a larger budget might give tighter ones. */
  readonly merged: boolean;
}

/** Each attempt allows larger Alt sets than the last, until none is merged or a limit is reached. */
const MEMBER_LIMITS = [1, 8, 64, 512, 4096];
/** Components of candidate vectors for one attempt. Unlike time, it makes the result repeat. */
const WORK_LIMIT = 1.5e6;
/** Without pruning there is no LP for each candidate, so far more are affordable. */
const WORK_LIMIT_WITHOUT_PRUNING = 2e8;
/** On an infinite horizon, Alt sets are backed up until the rest of U* is this share of it. */
const NEGLIGIBLE_TAIL = 1e-7;
/** There, larger Alt sets are tried only while the last ones lowered E-region by this share. */
const WORTHWHILE_GAIN = 0.01;
/** Of an ordinary value. It is finer than the solver's, since Alt sets are pruned far more often. */
const PRUNING_SHARE = 1e-10;

/** Null if not even the loosest fits the time. It needs an exact value function, with the dynamics of its stages. */
export function eBounds(
  subject: SwitchProblem,
  dynamics: readonly StageDynamics[],
  vectors: PerVector<VectorBound>,
  engine: Engine,
): EBounds | null {
  if (cannotSwitch(vectors)) return { e: 0, eRegion: 0, merged: false };
  const u = uBound(subject.model, vectors);
  let best = null as EBounds | null;
  let earlier = u;
  const offer = (e: number, eRegion = e): void => {
    const tightest = Math.min(e, best?.e ?? u);
    best = { e: tightest, eRegion: Math.min(eRegion, best?.eRegion ?? u, tightest), merged: true };
  };
  for (const members of MEMBER_LIMITS) {
    const builder = surfaceBuilder(subject, members, engine);
    try {
      for (const { stage, surfaces, tail, isLast } of altSetsAtStart(subject, dynamics, vectors, builder)) {
        const e = worstAnywhere(stage, surfaces) + tail + builder.error;
        offer(e);
        if (isLast) offer(e, worstInRegion(subject.model, stage, surfaces, builder, engine) + tail + builder.error);
      }
    } catch (error) {
      if (isLimitError(error)) break;
      throw error;
    }
    if (!builder.merged) return { ...best!, merged: false };
    // An infinite horizon fills Alt sets of any size, so there larger ones must earn their cost.
    if (subject.model.horizon === null && members > 1 && best!.eRegion > (1 - WORTHWHILE_GAIN) * earlier) break;
    earlier = best!.eRegion;
  }
  return best;
}

export function surfaceBuilder(
  { model, valueFunction }: SwitchProblem,
  members: number,
  engine: Engine,
): SurfaceBuilder {
  const extents = valueFunction.stages.flatMap(({ sets }) => sets.map(extentOf));
  const tolerance = PRUNING_SHARE * Math.min(maximum(extents.map(({ largest }) => largest)), ordinaryValue(model));
  const magnitude = maximum(extents.map(({ ofBest }) => ofBest));
  const work = members === 1 ? WORK_LIMIT_WITHOUT_PRUNING : WORK_LIMIT;
  return new SurfaceBuilder({ members, work, tolerance, magnitude }, engine);
}

interface StartAlternatives {
  readonly stage: Stage;
  readonly surfaces: Surfaces;
  /** What switching after the stages covered can still lose: γ^k U* on an infinite horizon. */
  readonly tail: number;
  readonly isLast: boolean;
}

/** The Alt sets of the first decision. An infinite horizon gives them after each backup, and each is valid. */
export function* altSetsAtStart(
  { model, valueFunction: { stages } }: SwitchProblem,
  dynamics: readonly StageDynamics[],
  vectors: PerVector<VectorBound>,
  builder: SurfaceBuilder,
): Generator<StartAlternatives> {
  const backUp = (later: Surfaces, stage: number): Surfaces =>
    alternatives(futureAlternatives(stages[stage], dynamics[stage], later, builder), vectors[stage], builder);
  if (model.horizon !== null) {
    yield { stage: stages.at(-1)!, surfaces: [...stages.keys()].reduce<Surfaces>(backUp, []), tail: 0, isLast: true };
    return;
  }
  const u = uBound(model, vectors);
  let surfaces = ownPlans(stages[0]);
  for (let share = model.discount, isLast = false; !isLast; share *= model.discount) {
    surfaces = backUp(surfaces, 0);
    isLast = share <= NEGLIGIBLE_TAIL;
    yield { stage: stages[0], surfaces, tail: share * u, isLast };
  }
}

// Switch sets and B for vectors that are sums of terms. A vector may switch to every other from which it differs on a
// term that the scheme drops. The switch loses at most the largest component of their difference, and at most what the
// projection can move that difference, since the rival looked no worse after it. B is about one decision: a correlation
// that only carries later observations to the terms shows in the measured loss alone.

import type { Approximation, Marginal, Projection } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import type { Table } from '../../model/table.ts';
import type { PerVector, TermSet } from '../../model/value-function.ts';
import { difference, maximum } from '../../model/vector-math.ts';
import { factoredProjection } from '../../schemes/marginals.ts';
import { type Deadline, isExpired, shareOf } from '../../support/deadline.ts';
import { oncePer } from '../../support/memo.ts';
import type { SwitchProblem } from '../for-each-set.ts';
import type { VectorBound } from '../vector-bound.ts';
import { DroppedTerms } from './dropped-terms.ts';
import { Maximiser } from './largest-component.ts';

/** The additions that all largest components of a value function may take, which is about a tenth of a second. */
const MAXIMISING_WORK = 5e7;
/** Below this share of the largest weight, a spread is rounding alone. */
const ROUNDING_SHARE = 1e-13;

const maximiserOf = oncePer((model: Model) =>
  oncePer((terms: readonly Table<number>[]) => new Maximiser(model, terms)),
);

export function judgeTerms(
  subject: SwitchProblem,
  approximationAt: (stage: number) => Approximation,
  deadline: Deadline,
): VectorBound[][][] {
  const { model, valueFunction, visits, onShortOfTime } = subject;
  const sets = valueFunction.stages.flatMap((stage) => stage.sets);
  const work = MAXIMISING_WORK / sets.reduce((count, { vectors }) => count + vectors.length, 0);
  let left = sets.length;
  return valueFunction.stages.map((stage, index) =>
    stage.sets.map((set, at) => {
      const own = shareOf(deadline, 1 / left--);
      const judge = new SetJudge(model, set as TermSet, factoredProjection(approximationAt(index)), work);
      const counts = visits?.[index][at];
      const bounds = judge.unanalysed();
      for (const vector of [...bounds.keys()].sort((a, b) => (counts?.[b] ?? 0) - (counts?.[a] ?? 0))) {
        if (bounds[vector].loose && !isExpired(own)) bounds[vector] = judge.judged(vector);
      }
      if (bounds.some(({ loose }) => loose)) onShortOfTime?.();
      return bounds;
    }),
  );
}

/** By stage, the correlations that the terms need and the scheme drops, the weightiest first. */
export function droppedScopes({ model, valueFunction }: SwitchProblem, vectors: PerVector<VectorBound>): Marginal[][] {
  return valueFunction.stages.map(({ sets }, stage) => {
    const scopes = sets.flatMap((set, at) => {
      const { marginals } = factoredProjection(vectors[stage][at][0].approximation);
      return new DroppedTerms(model, set as TermSet, marginals).weightiest();
    });
    return [...new Map(scopes.map((scope) => [scope.join(), scope])).values()];
  });
}

class SetJudge {
  private readonly model: Model;
  private readonly set: TermSet;
  private readonly approximation: Projection;
  private readonly dropped: DroppedTerms;
  private readonly workForEach: number;
  private readonly tolerance: number;
  /** By vector, those that were needed so far. */
  private readonly spreads: Float64Array[] = [];
  /** Most switch sets are this one, which is then stored once. */
  private readonly everyVector: readonly number[];

  constructor(model: Model, set: TermSet, approximation: Projection, workForEach: number) {
    this.model = model;
    this.set = set;
    this.approximation = approximation;
    this.dropped = new DroppedTerms(model, set, approximation.marginals);
    this.workForEach = workForEach;
    this.tolerance = ROUNDING_SHARE * maximum(set.vectors.map(({ values }) => maximum(values.map(Math.abs), 0)));
    this.everyVector = [...set.vectors.keys()];
  }

  unanalysed(): VectorBound[] {
    const { approximation } = this;
    return this.dropped
      .largestSpreads()
      .map((bound, vector) =>
        bound <= this.tolerance
          ? { approximation, switchSet: [vector], bound: 0, loose: false }
          : { approximation, switchSet: null, bound, loose: true },
      );
  }

  judged(vector: number): VectorBound {
    const { everyVector, approximation } = this;
    const spreads = new Float64Array(everyVector.length).map(
      (_, rival) => this.spreads[rival]?.[vector] ?? this.dropped.spread(vector, rival),
    );
    this.spreads[vector] = spreads;
    const members = everyVector.filter((rival) => rival === vector || spreads[rival] > this.tolerance);
    const switchSet = members.length === everyVector.length ? everyVector : members;
    return { approximation, switchSet, bound: this.costliest(vector, members, spreads), loose: false };
  }

  /** The widest spreads first, since a rival whose spread is below the loss so far cannot raise it. */
  private costliest(vector: number, members: readonly number[], spreads: Float64Array): number {
    const { vectors, terms } = this.set;
    let [bound, work] = [0, 0];
    for (const rival of members.toSorted((a, b) => spreads[b] - spreads[a])) {
      if (spreads[rival] <= bound) break;
      const maximiser = maximiserOf(this.model)(terms);
      if ((work += maximiser.work) > this.workForEach) return spreads[rival];
      bound = Math.max(
        bound,
        Math.min(spreads[rival], maximiser.largest(difference(vectors[vector].values, vectors[rival].values))),
      );
    }
    return bound;
  }
}

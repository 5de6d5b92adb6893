// The searches that minimise E: a switch costs what the worst plan that it can lead to loses, so a stage is searched
// once the later ones are fixed. An infinite horizon has no last stage to start from, and takes those plans from the
// schemes that minimise U.

import { alternatives, futureAlternatives, type Surfaces } from '../../bounds/alternatives/alt-sets.ts';
import { altSetsAtStart, surfaceBuilder } from '../../bounds/e-bound.ts';
import { forEachSet, type SetWork, type SwitchProblem } from '../../bounds/for-each-set.ts';
import type { VectorBound } from '../../bounds/vector-bound.ts';
import type { PerVector } from '../../model/value-function.ts';
import { componentwiseMinimum, largestExcess } from '../../model/vector-math.ts';
import type { Engine } from '../../solve/engine.ts';
import type { StageDynamics } from '../../solve/exact/dynamics.ts';
import { shareOf } from '../../support/deadline.ts';
import { withinLimits } from '../../support/errors.ts';
import { finalRound, needsSearch, type SearchOptions, searchSet } from './search.ts';

/** The Alt sets only rank the rivals here, so small ones do. If these outgrow their budget, the smallest are tried. */
const MEMBER_LIMITS = [16, 1];
/** Of each stage's time. The rest is for its Alt sets. */
const SEARCHING_SHARE = 0.9;

/** Starts from a search that minimised U, and keeps its scheme wherever it finds none better for E. */
export function searchByAlternatives(
  subject: SwitchProblem,
  dynamics: readonly StageDynamics[],
  start: PerVector<VectorBound>,
  options: SearchOptions,
  engine: Engine,
): PerVector<VectorBound> {
  for (const members of MEMBER_LIMITS) {
    const found = withinLimits(() => searchStages(subject, dynamics, start, options, members, engine));
    if (found !== null) return found;
  }
  return start;
}

function searchStages(
  subject: SwitchProblem,
  dynamics: readonly StageDynamics[],
  start: PerVector<VectorBound>,
  options: SearchOptions,
  members: number,
  engine: Engine,
): PerVector<VectorBound> {
  const { stages } = subject.valueFunction;
  const builder = surfaceBuilder(subject, members, engine);
  const round = finalRound(subject, options);
  let known = start;
  let later: Surfaces = [];
  if (subject.model.horizon === null) {
    for (const { surfaces } of altSetsAtStart(subject, dynamics, start, builder)) later = surfaces;
  }
  for (const [index, stage] of stages.entries()) {
    const futures = futureAlternatives(stage, dynamics[index], later, builder);
    const improve = (work: SetWork): (VectorBound | null)[] => {
      const floors = futures[work.set].map(componentwiseMinimum);
      const { vectors } = stage.sets[work.set];
      const costsOf = (vector: number): Float64Array =>
        Float64Array.from(floors, (floor) => Math.max(0, largestExcess(vectors[vector].values, floor)));
      return searchSet(round, work, known, costsOf);
    };
    const deadline = shareOf(engine.deadline, SEARCHING_SHARE / (stages.length - index));
    known = forEachSet(
      subject,
      known,
      { ...engine, deadline },
      improve,
      (set, other) => other === index && needsSearch(round, set, index),
    );
    if (index < stages.length - 1) later = alternatives(futures, known[index], builder);
  }
  return known;
}

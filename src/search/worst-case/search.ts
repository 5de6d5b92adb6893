// The search for a scheme for each vector that is safe from any start (Poupart and Boutilier 2000, section 4). It runs
// in rounds, each dearer and tighter than the one before.

import {
  forEachSet,
  isSettled,
  pairWork,
  type SetWork,
  type SwitchProblem,
  unanalysed,
} from '../../bounds/for-each-set.ts';
import type { VectorBound } from '../../bounds/vector-bound.ts';
import type { Marginal } from '../../model/approximation.ts';
import type { PerVector, VectorSet } from '../../model/value-function.ts';
import type { SchemeLimits } from '../../schemes/lattice.ts';
import { projectionOf } from '../../schemes/marginals.ts';
import { type Engine, runTasks } from '../../solve/engine.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { type Guide, type SearchRound, searchVectorTask } from './search-vector.ts';

export interface SearchOptions {
  readonly limits: SchemeLimits;
  readonly guide: Guide;
  /** By stage, a practical scheme within the limits that every vector's scheme contains. By default, the root. */
  readonly bases?: readonly (readonly Marginal[])[];
  /** Large sets are left unanalysed if a vector of a small one can switch, since U is then above 0. */
  readonly untilLossy?: boolean;
  /** Called with a valid result whenever a round ends and another follows. */
  readonly onRound?: (vectors: PerVector<VectorBound>) => void;
  /** Where an earlier search with these options stopped. */
  readonly checkpoint?: SearchCheckpoint;
  readonly onCheckpoint?: (checkpoint: SearchCheckpoint) => void;
}

export interface SearchCheckpoint {
  readonly bases: RoundSettings['bases'];
  readonly known: PerVector<VectorBound>;
  /** By round, stage and set, the vectors that are done with. */
  readonly finished: ReadonlyMap<string, ReadonlySet<number>>;
}

/** Sets with more work than this get quick rounds first, so that every vector has a scheme early. */
const LEAST_WORK_FOR_QUICK_ROUNDS = 400_000;

/** A scheme for each vector, by minimising its own B. It is anytime: the result is valid whenever time runs out. */
export function searchSchemes(subject: SwitchProblem, options: SearchOptions, engine: Engine): PerVector<VectorBound> {
  const isLarge = (set: VectorSet): boolean => pairWork(set) >= LEAST_WORK_FOR_QUICK_ROUNDS;
  const last = finalRound(subject, options);
  const byRemainder = { ...last, guide: options.guide === 'bound' ? 'vs-sum' : options.guide } as const;
  const sketch = { ...byRemainder, switchTest: 'vs', strict: false, provisional: true } as const;

  let known: PerVector<VectorBound> =
    options.checkpoint?.known ?? unanalysed(subject.valueFunction, (stage) => projectionOf(last.bases[stage] ?? []));
  const finished = new Map([...(options.checkpoint?.finished ?? [])].map(([place, done]) => [place, new Set(done)]));
  const run = (round: RoundSettings, include: (set: VectorSet) => boolean): void => {
    const finishedIn = ({ stage, set }: SetWork): Set<number> =>
      lookUpOrMake(finished, `${[sketch, byRemainder, last].indexOf(round)} ${stage} ${set}`, () => new Set<number>());
    known = forEachSet(
      subject,
      known,
      engine,
      (work) => searchSet(round, work, known, () => null, finishedIn(work)),
      (set, stage) => include(set) && needsSearch(round, set, stage),
    );
    options.onCheckpoint?.({ bases: last.bases, known, finished });
  };
  if (!subject.valueFunction.stages.some(({ sets }) => sets.some(isLarge))) {
    run(last, () => true);
    return known;
  }
  if (options.untilLossy) {
    run(last, (set) => !isLarge(set));
    if (known.flat(2).some(({ switchSet }) => switchSet !== null && switchSet.length > 1)) return known;
  }
  run(sketch, () => true);
  options.onRound?.(known);
  if (options.guide === 'bound' && subject.switchTest === 'lp') {
    run(byRemainder, isLarge);
    options.onRound?.(known);
  }
  run(last, () => true);
  return known;
}

type RoundSettings = Omit<SearchRound, 'reduced' | 'base'> & Required<Pick<SearchOptions, 'bases'>>;

export function finalRound({ valueFunction, switchTest }: SwitchProblem, options: SearchOptions): RoundSettings {
  const { limits, guide, bases = [] } = options;
  return { limits, bases, guide, switchTest, strict: valueFunction.origin === 'exact', provisional: false };
}

/** Not where nothing can switch under the scheme that the search starts from. */
export function needsSearch({ bases }: RoundSettings, set: VectorSet, stage: number): boolean {
  return !isSettled(set, projectionOf(bases[stage] ?? []));
}

/** It passes over the vectors in `finished`, and adds those that it finishes. */
export function searchSet(
  { bases, ...round }: RoundSettings,
  { stage, set, reduced, order, engine }: SetWork,
  known: PerVector<VectorBound>,
  costsOf: (vector: number) => Float64Array | null,
  finished = new Set<number>(),
): (VectorBound | null)[] {
  const requests = order
    .filter((vector) => !finished.has(vector))
    .map((vector) => ({ vector, costs: costsOf(vector), known: known[stage][set][vector] }));
  const answers = runTasks(searchVectorTask, { ...round, reduced, base: bases[stage] ?? [] }, requests, engine);
  const byVector = new Map(requests.map(({ vector }, at) => [vector, answers[at]]));
  for (const [vector, { isFinished }] of byVector) if (isFinished) finished.add(vector);
  return order.map((vector) => byVector.get(vector)?.better ?? null);
}

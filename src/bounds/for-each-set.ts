import type { Approximation } from '../model/approximation.ts';
import type { Model } from '../model/model.ts';
import { variablesRead } from '../model/network.ts';
import { type PerVector, termsOf, type ValueFunction, type VectorSet } from '../model/value-function.ts';
import { componentwiseMinimum, largestExcess } from '../model/vector-math.ts';
import { keeps } from '../schemes/marginals.ts';
import type { Engine } from '../solve/engine.ts';
import { isExpired, shareOf } from '../support/deadline.ts';
import { type ReducedSet, reducedSetOf } from './switching/reduced-set.ts';
import type { SwitchTestKind } from './switching/switch-oracle.ts';
import type { VectorBound } from './vector-bound.ts';

/** A solved model, and how its switch sets are to be found. */
export interface SwitchProblem {
  readonly model: Model;
  readonly valueFunction: ValueFunction;
  readonly switchTest: SwitchTestKind;
  /** How often the policy uses each vector. Where time is short, the most used go first. */
  readonly visits: PerVector<number> | null;
  /** Called when a set's share of the time ends before its work does. */
  readonly onShortOfTime?: () => void;
}

export interface SetWork {
  readonly stage: number;
  readonly set: number;
  readonly reduced: ReducedSet;
  /** The set's vectors, the most visited first. */
  readonly order: readonly number[];
  /** With this set's share of the time, and with threads only if they are worth starting. */
  readonly engine: Engine;
}

/** Below this `pairWork`, sending a set to the threads takes longer than testing it. */
const LEAST_WORK_FOR_THREADS = 200_000;
/** A set may take this many times an equal share of the time, since most sets need far less. */
const OVERDRAFT = 1.5;

/** Pairs times blocks, to which the time for a set's switch LPs is roughly proportional. */
export function pairWork({ vectors, blockCount }: VectorSet): number {
  return vectors.length ** 2 * blockCount;
}

/**
 * Improves what is known of each set that `include` picks, the cheapest first, so that time that one leaves goes to the dearer ones.
 * `improve` answers in the order that it is given, with null where it has nothing better.
 */
export function forEachSet(
  { model, valueFunction, visits, onShortOfTime }: SwitchProblem,
  known: PerVector<VectorBound>,
  engine: Engine,
  improve: (work: SetWork) => readonly (VectorBound | null)[],
  include: (set: VectorSet, stage: number) => boolean = () => true,
): VectorBound[][][] {
  const results = known.map((sets) => sets.map((vectors) => [...vectors]));
  const queue = valueFunction.stages
    .flatMap(({ sets }, stage) => sets.map((vectors, set) => ({ stage, set, vectors })))
    .filter(({ vectors, stage }) => include(vectors, stage))
    .sort((a, b) => pairWork(a.vectors) - pairWork(b.vectors));
  for (const [done, { stage, set, vectors }] of queue.entries()) {
    if (isExpired(engine.deadline)) {
      onShortOfTime?.();
      break;
    }
    const counts = visits?.[stage][set];
    const order = [...vectors.vectors.keys()].sort((a, b) => (counts?.[b] ?? 0) - (counts?.[a] ?? 0));
    const deadline = shareOf(engine.deadline, Math.min(1, OVERDRAFT / (queue.length - done)));
    const pool = pairWork(vectors) >= LEAST_WORK_FOR_THREADS ? engine.pool : null;
    const work = { stage, set, order, reduced: reducedSetOf(model, vectors), engine: { ...engine, deadline, pool } };
    improve(work).forEach((result, at) => {
      if (result !== null) results[stage][set][order[at]] = result;
    });
    if (isExpired(deadline)) onShortOfTime?.();
  }
  return results;
}

/** What holds before any pair is tested: a vector may switch to any other of its set. */
export function unanalysed(
  { stages }: ValueFunction,
  approximationAt: (stage: number) => Approximation,
): VectorBound[][][] {
  return stages.map(({ sets }, stage) =>
    sets.map((set) => {
      const approximation = approximationAt(stage);
      const { vectors } = set;
      if (isSettled(set, approximation)) {
        return vectors.map((_, vector) => ({ approximation, switchSet: [vector], bound: 0, loose: false }));
      }
      const floor = componentwiseMinimum(vectors.map(({ values }) => values));
      return vectors.map(({ values }) => ({
        approximation,
        switchSet: null,
        bound: largestExcess(values, floor),
        loose: true,
      }));
    }),
  );
}

/** Nothing can switch where there is no rival, or where a projection parts no variables that the vectors read. */
export function isSettled(set: VectorSet, approximation: Approximation): boolean {
  return set.vectors.length === 1 || keepsAllOf(set, approximation);
}

/** Whether the approximation leaves the probability of each of the set's columns as it is. */
export function keepsAllOf(set: VectorSet, approximation: Approximation): boolean {
  if (approximation.kind !== 'projection') return false;
  return termsOf(set).every((term) => keeps(approximation.marginals, variablesRead(term, 'current')));
}

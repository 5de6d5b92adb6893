import { ROUNDING_SHARE } from '../../lp/tolerances.ts';
import { extentOf } from '../../model/extent.ts';
import type { Model } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import { coarsestTolerance, tieTolerance } from '../../model/precision.ts';
import { numbered, relabelled } from '../../model/table-paths.ts';
import type { Table } from '../../model/table.ts';
import { denseSet, type VectorSet } from '../../model/value-function.ts';
import { variableOrder } from '../../model/variable-order.ts';
import { difference, indexOfLeast, largestExcess, largestMagnitude } from '../../model/vector-math.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import { representativeBlocks } from './equal-blocks.ts';

/** The share of a vector's lead over its nearest rival that a switch may keep of it, and still be seen. */
const LEAD_SHARE = 1e-3;
/** An interaction below this share of the tolerance is rounding noise. Even a whole grid of them stays within it. */
export const NOISE_SHARE = 1e-3;

/**
 * A set of vectors, reduced to what decides between them: their differences from one of them, over the blocks on which
 * those differ. It is plain data, so that any thread can test its pairs.
 */
export interface ReducedSet {
  readonly partition: Table<number>;
  readonly vectors: readonly Float64Array[];
  /** By vector, the most that it was moved by merging blocks that differ in rounding alone. */
  readonly mergeErrors: Float64Array;
  /** Those that the partition tests, in the order of the model's diagrams. */
  readonly variables: readonly number[];
  /** By state variable of the model, its number of values. */
  readonly sizes: readonly number[];
  /** A pair switches if both its margins are larger. */
  readonly tolerance: number;
  /** No smaller margin means anything. */
  readonly rounding: number;
}

const reducedSets = new WeakMap<VectorSet, ReducedSet>();

export function reducedSetOf(model: Model, set: VectorSet): ReducedSet {
  return lookUpOrMake(reducedSets, set, () => reduceSet(model, set));
}

function reduceSet(model: Model, set: VectorSet): ReducedSet {
  const { partition } = denseSet(set);
  const values = set.vectors.map((vector) => vector.values);
  // Differences from a vector with a penalty in it would round the others' away.
  const origin = values[indexOfLeast(values.map((vector) => largestMagnitude([vector])))];
  const differences = values.map((vector) => difference(vector, origin));
  const representatives = representativeBlocks(model, differences, origin);
  const coarse = relabelled(partition, (block) => representatives[block]);
  const tested = new Set(variablesRead(coarse, 'current'));
  const { largest } = extentOf(set);
  const rounding = Math.min(ROUNDING_SHARE * largest, coarsestTolerance(model));
  const moved = (vector: Float64Array): number =>
    vector.reduce((most, value, block) => Math.max(most, Math.abs(value - vector[representatives[block]])), 0);
  return {
    partition: numbered(coarse),
    vectors: differences.map((vector) => Float64Array.from(coarse.leaves, (block) => vector[block])),
    mergeErrors: Float64Array.from(differences, moved),
    variables: variableOrder(model).filter((variable) => tested.has(variable)),
    sizes: model.states.map((variable) => variable.values.length),
    tolerance: Math.max(rounding, tieTolerance(model, set)),
    rounding,
  };
}

/**
 * The tolerance for one pair. A vector with a near twin leads nowhere by more than it differs from that, however large
 * its region is, so the set's tolerance would hide all its switches.
 */
export function pairTolerance(reduced: ReducedSet, a: number, b: number): number {
  const lead = Math.min(nearestLead(reduced)(a), nearestLead(reduced)(b));
  return Math.min(reduced.tolerance, Math.max(reduced.rounding, LEAD_SHARE * lead));
}

const nearestLead = oncePer(({ vectors }: ReducedSet) => {
  const known = new Map<number, number>();
  return (vector: number): number =>
    lookUpOrMake(known, vector, () =>
      vectors.reduce(
        (least, rival, at) => (at === vector ? least : Math.min(least, largestExcess(vectors[vector], rival))),
        Infinity,
      ),
    );
});

/** Whether a difference as large as the tolerance survives sums over the two vectors. Beside a penalty it may not. */
export function isResolved(reduced: ReducedSet, a: number, b: number): boolean {
  const magnitudes = magnitudesOf(reduced);
  return Number.EPSILON * Math.max(magnitudes[a], magnitudes[b]) <= reduced.tolerance;
}

const magnitudesOf = oncePer(({ vectors }: ReducedSet) => vectors.map((vector) => largestMagnitude([vector])));

export function jointValueCount({ sizes }: ReducedSet, variables: readonly number[]): number {
  return variables.reduce((count, variable) => count * sizes[variable], 1);
}

/** By rival, the most that executing it in place of the vector can lose. */
export function pairErrors({ vectors, mergeErrors }: ReducedSet, vector: number): Float64Array {
  return Float64Array.from(vectors, (values, rival) =>
    rival === vector
      ? 0
      : Math.max(0, largestExcess(vectors[vector], values) + mergeErrors[vector] + mergeErrors[rival]),
  );
}

/** The other vectors, the costliest first. Errors that differ only by rounding keep the order of the set. */
export function rivalsByError(reduced: ReducedSet, vector: number, errors: Float64Array): number[] {
  const ranks = errorRanks(reduced, errors);
  return [...errors.keys()].filter((rival) => rival !== vector).sort((a, b) => ranks[b] - ranks[a]);
}

/** Whole numbers in the order of the errors, and the same when all rewards are scaled. */
export function errorRanks({ tolerance }: ReducedSet, errors: Float64Array): Float64Array {
  return errors.map((error) => (error === 0 ? 0 : Math.round(error / (10 * tolerance))));
}

import { ROUNDING_SHARE, largestMagnitude, switchTolerance } from '../../lp/tolerances.ts';
import type { Model } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import { fineness } from '../../model/reward-range.ts';
import { numbered, relabelled } from '../../model/table-paths.ts';
import type { Table } from '../../model/table.ts';
import { denseSet, type VectorSet } from '../../model/value-function.ts';
import { variableOrder } from '../../model/variable-order.ts';
import { difference, largestExcess } from '../../model/vector-math.ts';
import { lookUpOrMake } from '../../support/memo.ts';

/**
 * A set of vectors, reduced to what decides between them: their differences from the first, over the blocks on which
 * those differ. It is plain data, so that any thread can test its pairs.
 */
export interface ReducedSet {
  readonly partition: Table<number>;
  readonly vectors: readonly Float64Array[];
  /** Those that the partition tests, in the order of the model's diagrams. */
  readonly variables: readonly number[];
  /** By state variable of the model, its number of values. */
  readonly sizes: readonly number[];
  readonly tolerance: number;
}

const reducedSets = new WeakMap<VectorSet, ReducedSet>();

export function reducedSetOf(model: Model, set: VectorSet): ReducedSet {
  return lookUpOrMake(reducedSets, set, () => reduceSet(model, set));
}

function reduceSet(model: Model, set: VectorSet): ReducedSet {
  const values = set.vectors.map((vector) => vector.values);
  const differences = values.map((vector) => difference(vector, values[0]));
  const firsts = firstEqualColumns(differences, ROUNDING_SHARE * largestMagnitude(values));
  const coarse = relabelled(denseSet(set).partition, (block) => firsts[block]);
  const tested = new Set(variablesRead(coarse, 'current'));
  return {
    partition: numbered(coarse),
    vectors: differences.map((vector) => Float64Array.from(coarse.leaves, (block) => vector[block])),
    variables: variableOrder(model).filter((variable) => tested.has(variable)),
    sizes: model.states.map((variable) => variable.values.length),
    tolerance: fineness(model) * switchTolerance(values),
  };
}

/** For each column, a column that equals it in every row. Sorting by a weighted mean brings equal ones together. */
function firstEqualColumns(rows: readonly Float64Array[], noise: number): Int32Array {
  const means = rows[0].map((_, column) =>
    rows.reduce((sum, row, at) => sum + (row[column] * (2 + Math.sin(at))) / (3 * rows.length), 0),
  );
  const firsts = new Int32Array(means.length);
  let near: number[] = [];
  for (const column of [...means.keys()].sort((a, b) => means[a] - means[b])) {
    near = near.filter((other) => means[column] - means[other] <= noise);
    const equal = near.find((other) => rows.every((row) => Math.abs(row[column] - row[other]) <= noise));
    if (equal === undefined) near.push(column);
    firsts[column] = equal ?? column;
  }
  return firsts;
}

export function jointValueCount({ sizes }: Pick<ReducedSet, 'sizes'>, variables: readonly number[]): number {
  return variables.reduce((count, variable) => count * sizes[variable], 1);
}

/** By rival, the most that executing it in place of the vector can lose. */
export function pairErrors({ vectors }: ReducedSet, vector: number): Float64Array {
  return Float64Array.from(vectors, (rival) => Math.max(0, largestExcess(vectors[vector], rival)));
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

// A message pays for every object in it. An exact value function can have tens of thousands of small vectors, and copying
// them one by one can take a third as long as solving, so each set crosses as three arrays.

import type { Analysis } from '../../analysis/result.ts';
import { packedRows, rowOf, type Rows } from '../../model/rows.ts';
import type { AlphaVector, Stage } from '../../model/value-function.ts';

interface PackedVectors {
  readonly values: Rows;
  /** By vector: its action, and then how many successors it has, or NO_SUCCESSORS. */
  readonly heads: Int32Array;
  readonly successors: Int32Array;
}

export interface PackedChanges {
  /** Where there are `vectors`, the solution's sets have none. */
  readonly changes: Partial<Analysis>;
  /** By stage and set. */
  readonly vectors?: readonly (readonly PackedVectors[])[];
}

const NO_SUCCESSORS = -1;
/** With fewer vectors in a set, on average, the arrays would be no fewer. */
const LEAST_VECTORS = 4;

export function packChanges(changes: Partial<Analysis>): PackedChanges {
  const valueFunction = changes.solution?.valueFunction;
  // Other solvers share sets between stages, which a plain copy keeps.
  if (valueFunction?.origin !== 'exact') return { changes };
  const sets = valueFunction.stages.flatMap((stage) => stage.sets);
  if (sets.reduce((count, set) => count + set.vectors.length, 0) < LEAST_VECTORS * sets.length) return { changes };
  const vectors = valueFunction.stages.map((stage) => stage.sets.map((set) => packVectors(set.vectors)));
  return { changes: withVectors(changes, () => []), vectors };
}

export function unpackChanges({ changes, vectors }: PackedChanges): Partial<Analysis> {
  return vectors === undefined ? changes : withVectors(changes, (stage, set) => unpackVectors(vectors[stage][set]));
}

function withVectors(
  changes: Partial<Analysis>,
  vectorsAt: (stage: number, set: number) => AlphaVector[],
): Partial<Analysis> {
  const solution = changes.solution!;
  const stages = solution.valueFunction.stages.map((stage, at): Stage => ({
    ...stage,
    sets: stage.sets.map((set, index) => ({ ...set, vectors: vectorsAt(at, index) })),
  }));
  return { ...changes, solution: { ...solution, valueFunction: { ...solution.valueFunction, stages } } };
}

function packVectors(vectors: readonly AlphaVector[]): PackedVectors {
  const heads = new Int32Array(2 * vectors.length);
  const successors = new Int32Array(vectors.reduce((count, vector) => count + (vector.successors?.length ?? 0), 0));
  let start = 0;
  vectors.forEach((vector, at) => {
    heads[2 * at] = vector.action;
    heads[2 * at + 1] = vector.successors?.length ?? NO_SUCCESSORS;
    if (vector.successors === null) return;
    successors.set(vector.successors, start);
    start += vector.successors.length;
  });
  return { values: packedRows(vectors.map(({ values }) => values)), heads, successors };
}

function unpackVectors({ values, heads, successors }: PackedVectors): AlphaVector[] {
  let start = 0;
  return Array.from({ length: values.count }, (_, at) => {
    const count = heads[2 * at + 1];
    const own = count === NO_SUCCESSORS ? null : successors.subarray(start, (start += count));
    return { action: heads[2 * at], values: rowOf(values, at), successors: own };
  });
}

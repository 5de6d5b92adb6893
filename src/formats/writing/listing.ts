import type { SparseMatrix } from '../../model/flat-matrix.ts';
import { type FlatModel, flatten } from '../../model/flat-model.ts';
import { type Numbering, valueAt } from '../../model/flat-numbering.ts';
import type { Distribution, Model, Variable } from '../../model/model.ts';
import { TooLargeError } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';

/** `reason` says why the states must be listed, should they be too many. */
export function listStates(model: Model, reason: string): FlatModel {
  try {
    return flatten(model, { maxStates: LIMITS.values, maxEntries: LIMITS.listedEntries });
  } catch (error) {
    throw error instanceof TooLargeError ? new TooLargeError(`${reason} ${error.message}`) : error;
  }
}

export function matrixRow({ starts, columns, values }: SparseMatrix, row: number): Distribution {
  const [from, to] = [starts[row], starts[row + 1]];
  return { values: [...columns.subarray(from, to)], probabilities: [...values.subarray(from, to)] };
}

export function denseRow({ values, probabilities }: Distribution, size: number): number[] {
  const row = Array.from({ length: size }, () => 0);
  values.forEach((value, at) => (row[value] = probabilities[at]));
  return row;
}

/** A name for each joint value, such as `wet_not-Cold_Cell-3`. A lone variable keeps its values, unless it is Boolean. */
export function jointNames(all: readonly Variable[], numbering: Numbering): string[] {
  const { variables, count } = numbering;
  if (variables.length === 0) return ['none'];
  const { values: first } = all[variables[0]];
  if (variables.length === 1 && first.toSorted().join() !== 'false,true') return [...first];
  const part = ({ name, values }: Variable, value: number): string => {
    if (values[value] === 'true') return name;
    if (values[value] === 'false') return `not-${name}`;
    return /^\p{L}/u.test(values[value]) ? values[value] : `${name}-${values[value]}`;
  };
  const parts = all.map((variable) => variable.values.map((_, value) => part(variable, value)));
  return Array.from({ length: count }, (_, index) =>
    variables.map((variable) => parts[variable][valueAt(numbering, index, variable)]).join('_'),
  );
}

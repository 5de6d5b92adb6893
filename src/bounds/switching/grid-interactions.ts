// Interaction terms by an orthonormal change of basis over the grid, one variable at a time (Helmert contrasts).

import type { Marginal } from '../../model/approximation.ts';
import { compareMarginals } from '../../schemes/marginals.ts';
import { gridOf } from './grid.ts';
import type { Interactions } from './interactions.ts';
import { NOISE_SHARE, type ReducedSet } from './reduced-set.ts';

export function gridInteractions(reduced: ReducedSet): Interactions {
  const { variables, sizes, tolerance } = reduced;
  const { blocks, valueAt } = gridOf(reduced);
  const maskOf = (subset: Marginal): number =>
    variables.reduce((mask, variable, bit) => (subset.includes(variable) ? mask | (1 << bit) : mask), 0);
  const cellMasks = blocks.map((_, cell) => maskOf(variables.filter((variable) => valueAt(cell, variable) > 0)));
  const transformed = reduced.vectors.map((values) =>
    contrasts(
      Float64Array.from(blocks, (block) => values[block]),
      variables.map((variable) => sizes[variable]),
    ),
  );

  const isJoint = (mask: number): boolean => (mask & (mask - 1)) !== 0;
  const cells = [...blocks.keys()].filter(
    (cell) =>
      isJoint(cellMasks[cell]) && transformed.some((vector) => Math.abs(vector[cell]) > NOISE_SHARE * tolerance),
  );
  const coefficients = transformed.map((vector) => Float64Array.from(cells, (cell) => vector[cell]));
  const masks = new Set(cells.map((cell) => cellMasks[cell]));
  for (const mask of masks) {
    for (const bit of variables.keys()) if (isJoint(mask & ~(1 << bit))) masks.add(mask & ~(1 << bit));
  }
  const subsets = [...masks]
    .map((mask) => variables.filter((_, bit) => mask & (1 << bit)).sort((a, b) => a - b))
    .sort((a, b) => a.length - b.length || compareMarginals(a, b));
  const indexOfMask = new Map(subsets.map((subset, index) => [maskOf(subset), index]));
  const subsetOfCell = Int32Array.from(cells, (cell) => indexOfMask.get(cellMasks[cell])!);

  return {
    subsets,
    weights(a, b) {
      const weights = new Float64Array(subsets.length);
      const first = coefficients[a];
      const second = coefficients[b];
      for (let at = 0; at < first.length; at++) weights[subsetOfCell[at]] += (first[at] - second[at]) ** 2;
      return weights;
    },
    spannedBy(marginals) {
      const kept = marginals.map(maskOf);
      const dropped = [...cells.keys()].filter((at) => kept.every((mask) => (cellMasks[cells[at]] & ~mask) !== 0));
      return (a, b) => {
        // The remainder's length bounds each of its components, and so the LP's margin.
        let squared = 0;
        for (const at of dropped) {
          squared += (coefficients[a][at] - coefficients[b][at]) ** 2;
          if (squared > tolerance ** 2) return false;
        }
        return true;
      };
    },
  };
}

/** In place. Along each variable, index 0 becomes the mean's coefficient, and index k compares value k with those before. */
function contrasts(values: Float64Array, sizes: readonly number[]): Float64Array {
  let stride = values.length;
  for (const size of sizes) {
    stride /= size;
    for (let outer = 0; outer < values.length; outer += stride * size) {
      for (let start = outer; start < outer + stride; start++) {
        let sum = values[start];
        for (let k = 1; k < size; k++) {
          const value = values[start + k * stride];
          values[start + k * stride] = (k * value - sum) / Math.sqrt(k * (k + 1));
          sum += value;
        }
        values[start] = sum / Math.sqrt(size);
      }
    }
  }
  return values;
}

import type { SparseMatrix } from '../model/flat-matrix.ts';
import { largestMagnitude } from '../model/vector-math.ts';
import { oncePer } from '../support/memo.ts';
import type { Instance } from './instance.ts';
import type { SwitchGeometry } from './lp-engine.ts';

/** The shared rows of a geometry and then its balance, each scaled to a largest coefficient of 1. */
interface PackedEquations {
  readonly byRow: SparseMatrix;
  readonly byColumn: SparseMatrix;
  /** For the shared rows, the balance of b and the balance of b'. */
  readonly constants: Float64Array;
}

const packedEquations = oncePer(pack);

/** Gives the kernel's switch program its columns and equations. */
export function loadGeometry(kernel: Instance, geometry: SwitchGeometry): void {
  const { exports } = kernel;
  const { blocks, balance, shared } = geometry;
  const { byRow, byColumn, constants } = packedEquations(geometry);
  exports.loadSwitchColumns(kernel.put('blocks', blocks), blocks.length, balance !== null);
  exports.loadEquationConstants(kernel.put('constants', constants), shared.length, balance?.length ?? 0);
  exports.loadEquationRows(
    kernel.put('row starts', byRow.starts),
    kernel.put('row places', byRow.columns),
    kernel.put('row values', byRow.values),
  );
  exports.loadEquationColumns(
    kernel.put('column starts', byColumn.starts),
    kernel.put('column places', byColumn.columns),
    kernel.put('column values', byColumn.values),
  );
}

function pack({ blocks, balance, shared }: SwitchGeometry): PackedEquations {
  const rows = [...shared, ...(balance ?? [])];
  const factors = rows.map(({ coefficients }) => 1 / (largestMagnitude([coefficients]) || 1));
  const starts = new Int32Array(rows.length + 1);
  rows.forEach(({ columns }, row) => (starts[row + 1] = starts[row] + columns.length));
  const byRow = emptyLike(starts, starts[rows.length]);
  rows.forEach(({ columns, coefficients }, row) => {
    for (let entry = 0; entry < columns.length; entry++) {
      byRow.columns[starts[row] + entry] = columns[entry];
      byRow.values[starts[row] + entry] = coefficients[entry] * factors[row];
    }
  });
  const own = (balance ?? []).map(({ equals }, row) => -equals * factors[shared.length + row]);
  const constants = Float64Array.from([...shared.map(() => 0), ...own, ...own]);
  return { byRow, byColumn: transposed(byRow, blocks.length), constants };
}

function emptyLike(starts: Int32Array, entries: number): SparseMatrix {
  return { starts, columns: new Int32Array(entries), values: new Float64Array(entries) };
}

function transposed({ starts, columns, values }: SparseMatrix, width: number): SparseMatrix {
  const ends = new Int32Array(width + 1);
  for (let entry = 0; entry < columns.length; entry++) ends[columns[entry]]++;
  for (let column = 0; column < width; column++) ends[column + 1] += ends[column];
  const result = emptyLike(ends, columns.length);
  // Each column fills from its end, which leaves its start behind.
  for (let row = 0; row + 1 < starts.length; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const place = --ends[columns[entry]];
      result.columns[place] = row;
      result.values[place] = values[entry];
    }
  }
  return result;
}

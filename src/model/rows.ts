/** Vectors of one width, one after another in one array. */
export interface Rows {
  readonly count: number;
  readonly width: number;
  readonly cells: Float64Array;
}

export function zeroRows(count: number, width: number): Rows {
  return { count, width, cells: new Float64Array(count * width) };
}

export function packedRows(vectors: readonly Float64Array[]): Rows {
  const rows = zeroRows(vectors.length, vectors[0]?.length ?? 0);
  vectors.forEach((vector, index) => rows.cells.set(vector, index * rows.width));
  return rows;
}

/** A view, not a copy. */
export function rowOf({ width, cells }: Rows, index: number): Float64Array {
  return cells.subarray(index * width, (index + 1) * width);
}

export function pickedRows(rows: Rows, indices: Int32Array): Rows {
  const { width, cells } = rows;
  const picked = zeroRows(indices.length, width);
  for (let row = 0, at = 0; row < indices.length; row++) {
    for (let cell = indices[row] * width, end = cell + width; cell < end; cell++) picked.cells[at++] = cells[cell];
  }
  return picked;
}

export function joinedRows(parts: readonly Rows[]): Rows {
  const count = parts.reduce((sum, part) => sum + part.count, 0);
  const joined = zeroRows(count, parts[0]?.width ?? 0);
  let start = 0;
  for (const { cells } of parts) {
    joined.cells.set(cells, start);
    start += cells.length;
  }
  return joined;
}

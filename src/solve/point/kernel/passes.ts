// Takes a dense table through a network one variable at a time. Pushing a belief forwards and pulling a vector
// backwards are the same loop, over transposed matrices.

import { pairAt } from '../../../lp/kernel/loops/pairs';
import { PARTS } from '../layout';
import { isWorthParts, job, Kind, partStart, runParts } from './crew';
import { Cells, Floats, Pass } from './records';
import { scratch } from './thread';

/** `source` may be `scratch.otherLayer`. */
export function applyPasses(passes: Cells<Pass>, count: i32, source: Floats, target: Floats): void {
  for (let at = 0; at < count; at++) {
    const result = at == count - 1 ? target : at % 2 == 0 ? scratch.layer : scratch.otherLayer;
    const pass = passes[at];
    if (isWorthParts(pass.blockCount * pass.rowCount, pass.run)) {
      job.pass = pass;
      job.source = source;
      job.target = result;
      runParts(Kind.Pass, PARTS);
    } else apply(pass, source, result, 0, pass.blockCount, 0, pass.rowCount, pass.run);
    source = result;
  }
}

/** Some of the blocks if there are many, or else a stretch of each run if that is long, or else some of the rows. */
export function passPart(part: i32): void {
  const pass = job.pass;
  const blocks = pass.blockCount;
  const rows = pass.rowCount;
  if (blocks >= 2 * PARTS) {
    apply(pass, job.source, job.target, partStart(part, blocks), partStart(part + 1, blocks), 0, rows, pass.run);
  } else if (pass.run >= rows) {
    const first = partStart(part, pass.run);
    const source = job.source.from(first * pass.sourceStride);
    apply(
      pass,
      source,
      job.target.from(first * pass.targetStride),
      0,
      blocks,
      0,
      rows,
      partStart(part + 1, pass.run) - first,
    );
  } else apply(pass, job.source, job.target, 0, blocks, partStart(part, rows), partStart(part + 1, rows), pass.run);
}

function apply(
  pass: Pass,
  source: Floats,
  target: Floats,
  firstBlock: i32,
  blockEnd: i32,
  firstRow: i32,
  rowEnd: i32,
  length: i32,
): void {
  const starts = pass.matrix.starts;
  const columns = pass.matrix.columns;
  const values = pass.matrix.values;
  const isContiguous = pass.sourceStride == 1 && pass.targetStride == 1 && length % 2 == 0;
  for (let block = firstBlock; block < blockEnd; block++) {
    const from = source.from(pass.blockSources[block]);
    const to = target.from(pass.blockTargets[block]);
    for (let row = firstRow; row < rowEnd; row++) {
      const run = to.from(pass.rowTargets[row]);
      const start = starts[row];
      const end = starts[row + 1];
      if (start == end) clearRun(pass, run, length);
      for (let at = start; at < end; at += 2) {
        const second = min(at + 1, end - 1);
        const one = from.from(columns[at]);
        const other = from.from(columns[second]);
        const otherFactor = second == at ? 0 : values[second];
        if (isContiguous) mixContiguous(run, one, values[at], other, otherFactor, at > start, length);
        else mixStrided(run, one, values[at], other, otherFactor, at > start, pass, length);
      }
    }
  }
}

function clearRun(pass: Pass, run: Floats, length: i32): void {
  const stride = pass.targetStride;
  if (stride == 1) memory.fill(run.address, 0, (<usize>length) << 3);
  else for (let at = 0, end = length * stride; at < end; at += stride) run[at] = 0;
}

function mixContiguous(run: Floats, one: Floats, a: f64, other: Floats, b: f64, adds: bool, count: i32): void {
  const first = f64x2.splat(a);
  const second = f64x2.splat(b);
  if (adds) {
    for (let at = 0; at < count; at += 2) {
      const mix = f64x2.add(f64x2.mul(first, pairAt(one, at)), f64x2.mul(second, pairAt(other, at)));
      v128.store(run.from(at).address, f64x2.add(pairAt(run, at), mix));
    }
    return;
  }
  for (let at = 0; at < count; at += 2) {
    const mix = f64x2.add(f64x2.mul(first, pairAt(one, at)), f64x2.mul(second, pairAt(other, at)));
    v128.store(run.from(at).address, mix);
  }
}

function mixStrided(
  run: Floats,
  one: Floats,
  a: f64,
  other: Floats,
  b: f64,
  adds: bool,
  pass: Pass,
  length: i32,
): void {
  const sourceStride = pass.sourceStride;
  const targetStride = pass.targetStride;
  for (let from = 0, to = 0, end = length * targetStride; to < end; from += sourceStride, to += targetStride) {
    const mix = a * one[from] + b * other[from];
    run[to] = adds ? run[to] + mix : mix;
  }
}

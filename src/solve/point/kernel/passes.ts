// Takes a dense table through a network one variable at a time. Pushing a belief forwards and pulling a vector
// backwards are the same loop, over transposed matrices.

import { pairAt } from './arrays';
import { Cells, Floats, Pass } from './records';
import { scratch } from './thread';

/** `source` may be `scratch.otherLayer`. */
export function applyPasses(passes: Cells<Pass>, count: i32, source: Floats, target: Floats): void {
  for (let at = 0; at < count; at++) {
    const result = at == count - 1 ? target : at % 2 == 0 ? scratch.layer : scratch.otherLayer;
    apply(passes[at], source, result);
    source = result;
  }
}

function apply(pass: Pass, source: Floats, target: Floats): void {
  const starts = pass.matrix.starts;
  const columns = pass.matrix.columns;
  const values = pass.matrix.values;
  const isContiguous = pass.sourceStride == 1 && pass.targetStride == 1 && pass.run % 2 == 0;
  for (let block = 0; block < pass.blockCount; block++) {
    const from = source.from(pass.blockSources[block]);
    const to = target.from(pass.blockTargets[block]);
    for (let row = 0; row < pass.rowCount; row++) {
      const run = to.from(pass.rowTargets[row]);
      const start = starts[row];
      const end = starts[row + 1];
      if (start == end) clearRun(pass, run);
      for (let at = start; at < end; at += 2) {
        const second = min(at + 1, end - 1);
        const one = from.from(columns[at]);
        const other = from.from(columns[second]);
        const otherFactor = second == at ? 0 : values[second];
        if (isContiguous) mixContiguous(run, one, values[at], other, otherFactor, at > start, pass.run);
        else mixStrided(run, one, values[at], other, otherFactor, at > start, pass);
      }
    }
  }
}

function clearRun(pass: Pass, run: Floats): void {
  const stride = pass.targetStride;
  if (stride == 1) memory.fill(run.address, 0, (<usize>pass.run) << 3);
  else for (let at = 0, end = pass.run * stride; at < end; at += stride) run[at] = 0;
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

function mixStrided(run: Floats, one: Floats, a: f64, other: Floats, b: f64, adds: bool, pass: Pass): void {
  const sourceStride = pass.sourceStride;
  const targetStride = pass.targetStride;
  for (let from = 0, to = 0, end = pass.run * targetStride; to < end; from += sourceStride, to += targetStride) {
    const mix = a * one[from] + b * other[from];
    run[to] = adds ? run[to] + mix : mix;
  }
}

// Sparse vectors against dense matrices. An entry is a row's number and a coefficient, 8 bytes in all. A matrix's
// width is a multiple of 16.

export function putEntry(entries: usize, at: i32, row: i32, coefficient: f32): void {
  store<i32>(entries + (at << 3), row);
  store<f32>(entries + (at << 3), coefficient, 4);
}

export function plusScaled(sum: v128, factor: v128, term: v128): v128 {
  return f32x4.add(sum, f32x4.mul(factor, term));
}

export function total(four: v128): f32 {
  const halves = f32x4.add(four, v128.shuffle<f32>(four, four, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** result = start + Σ coefficient × row. With a `start` of 0 the sum begins at zero. */
export function addRows(result: usize, start: usize, matrix: usize, width: i32, entries: usize, count: i32): void {
  const stride = <usize>(width << 2);
  const end = entries + (count << 3);
  for (let column: usize = 0; column < stride; column += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    if (start != 0) {
      a = v128.load(start + column);
      b = v128.load(start + column, 16);
      c = v128.load(start + column, 32);
      d = v128.load(start + column, 48);
    }
    for (let entry = entries; entry < end; entry += 8) {
      const row = matrix + column + <usize>load<u32>(entry) * stride;
      const factor = v128.load32_splat(entry, 4);
      a = inline.always(plusScaled(a, factor, v128.load(row)));
      b = inline.always(plusScaled(b, factor, v128.load(row, 16)));
      c = inline.always(plusScaled(c, factor, v128.load(row, 32)));
      d = inline.always(plusScaled(d, factor, v128.load(row, 48)));
    }
    v128.store(result + column, a);
    v128.store(result + column, b, 16);
    v128.store(result + column, c, 32);
    v128.store(result + column, d, 48);
  }
}

/** Each entry's row += coefficient × vector. */
export function addToRows(matrix: usize, width: i32, entries: usize, count: i32, vector: usize): void {
  const stride = <usize>(width << 2);
  const end = entries + (count << 3);
  for (let column: usize = 0; column < stride; column += 64) {
    const a = v128.load(vector + column);
    const b = v128.load(vector + column, 16);
    const c = v128.load(vector + column, 32);
    const d = v128.load(vector + column, 48);
    if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;
    for (let entry = entries; entry < end; entry += 8) {
      const row = matrix + column + <usize>load<u32>(entry) * stride;
      const factor = v128.load32_splat(entry, 4);
      v128.store(row, inline.always(plusScaled(v128.load(row), factor, a)));
      v128.store(row, inline.always(plusScaled(v128.load(row, 16), factor, b)), 16);
      v128.store(row, inline.always(plusScaled(v128.load(row, 32), factor, c)), 32);
      v128.store(row, inline.always(plusScaled(v128.load(row, 48), factor, d)), 48);
    }
  }
}

/** Adam (Kingma and Ba 2015), up the gradient, which it then clears. The rate includes the correction for bias. */
export function adamStep(
  weights: usize,
  gradient: usize,
  means: usize,
  squares: usize,
  count: i32,
  rate: f32,
  meanDecay: f32,
  squareDecay: f32,
): void {
  const zero = f32x4.splat(0);
  // Keeps both averages clear of subnormal numbers, which are slow.
  const tiny = f32x4.splat(1e-16);
  for (let at: usize = 0; at < <usize>(count << 2); at += 16) {
    const slope = f32x4.add(v128.load(gradient + at), tiny);
    const squared = f32x4.add(f32x4.mul(slope, slope), tiny);
    const mean = inline.always(plusScaled(slope, f32x4.splat(meanDecay), f32x4.sub(v128.load(means + at), slope)));
    const square = inline.always(
      plusScaled(squared, f32x4.splat(squareDecay), f32x4.sub(v128.load(squares + at), squared)),
    );
    v128.store(
      weights + at,
      inline.always(plusScaled(v128.load(weights + at), f32x4.splat(rate), f32x4.div(mean, f32x4.sqrt(square)))),
    );
    v128.store(means + at, mean);
    v128.store(squares + at, square);
    v128.store(gradient + at, zero);
  }
}

/** Moves `average` the given share of the way to `latest`. */
export function blend(average: usize, latest: usize, count: i32, share: f32): void {
  for (let at: usize = 0; at < <usize>(count << 2); at += 16) {
    const old = v128.load(average + at);
    v128.store(
      average + at,
      inline.always(plusScaled(old, f32x4.splat(share), f32x4.sub(v128.load(latest + at), old))),
    );
  }
}

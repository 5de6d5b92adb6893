import assert from 'node:assert/strict';

/** Numbers, or lists of them, agree to within the tolerance times max(1, |expected|). */
export function assertClose(actual, expected, tolerance = 1e-6, label = '') {
  const [got, wanted] = [actual, expected].map((value) => (typeof value === 'number' ? [value] : [...(value ?? [])]));
  const agrees = (value, at) => Math.abs(got[at] - value) <= tolerance * Math.max(1, Math.abs(value));
  assert.ok(
    got.length === wanted.length && wanted.every(agrees),
    `${label} got ${actual}, expected ${expected}`.trim(),
  );
}

// An order in which similar vectors are neighbours: that of the leaves of a k-d tree. Every aligned run whose length is a
// power of two is a subtree.

import { Floats, Ints, none } from '../memory';
import { spend } from '../work';

/** How many vectors are looked at to choose the column of a split. */
const SAMPLE = 16;

/** Parallel to the ids that are being split. */
let keys = none<f64>();

/** Runs of `leafSize`, a power of two, are left as they come. */
export function sortByNearness(vectors: Floats, width: i32, ids: Ints, count: i32, leafSize: i32): void {
  keys = keys.withRoom(count);
  while (count > leafSize) {
    const column = widestColumn(vectors, width, ids, count);
    for (let at = 0; at < count; at++) keys[at] = vectors[ids[at] * width + column];
    const half = 1 << (31 - clz(count - 1));
    splitAt(ids, count, half);
    sortByNearness(vectors, width, ids.from(half), count - half, leafSize);
    count = half;
  }
}

/** The one with the largest variance. */
function widestColumn(vectors: Floats, width: i32, ids: Ints, count: i32): i32 {
  const step = max(1, count / SAMPLE);
  const size = <f64>((count + step - 1) / step);
  let widest = 0;
  let largest: f64 = 0;
  spend(count + SAMPLE * width);
  for (let column = 0; column < width; column++) {
    const origin = vectors[ids[0] * width + column];
    let sum: f64 = 0;
    let squares: f64 = 0;
    for (let at = step; at < count; at += step) {
      const offset = vectors[ids[at] * width + column] - origin;
      sum += offset;
      squares += offset * offset;
    }
    const spread = size * squares - sum * sum;
    if (spread > largest) {
      largest = spread;
      widest = column;
    }
  }
  return widest;
}

/** Hoare's selection: no key before `place` is larger than one from there on. */
function splitAt(ids: Ints, count: i32, place: i32): void {
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = keys[(low + high) >> 1];
    let left = low;
    let right = high;
    while (left <= right) {
      while (keys[left] < pivot) left++;
      while (keys[right] > pivot) right--;
      if (left <= right) swap(ids, left++, right--);
    }
    if (right < place) low = left;
    if (place < left) high = right;
  }
}

function swap(ids: Ints, a: i32, b: i32): void {
  const id = ids[a];
  const key = keys[a];
  ids[a] = ids[b];
  keys[a] = keys[b];
  ids[b] = id;
  keys[b] = key;
}

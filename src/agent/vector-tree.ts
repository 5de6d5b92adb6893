// Finds the best vectors at a belief without scoring them all. Similar vectors are grouped, and a group is passed over
// when its componentwise maximum scores below the best so far. Where vectors are all unlike, little is passed over.

import { type AlphaVector, hasTerms, type VectorSet } from '../model/value-function.ts';
import { addScaled, componentwiseMaximum, difference, dot } from '../model/vector-math.ts';
import { oncePer } from '../support/memo.ts';

/** A smaller group is not split, since scoring two ceilings would save nothing. */
const GROUP_SIZE = 4;
/** Rounds of two-means after the first. A rough split costs only speed. */
const REFINEMENTS = 2;
/** What scoring a vector costs beyond its columns, in multiplications. */
const SCORE_OVERHEAD = 10;

interface Group {
  /** At least each member's value, in every block. */
  readonly ceiling: Float64Array;
  readonly members: readonly number[];
  readonly halves: readonly Group[];
}

interface Contenders {
  /** Those within the tolerance of the best, ascending. */
  readonly vectors: readonly number[];
  readonly value: number;
  /** Multiplications. */
  readonly work: number;
}

const rootOf = oncePer(({ vectors }: VectorSet) => groupOf(vectors, [...vectors.keys()]));

/** `belief` is by column. With `among`, only those vectors compete. */
export function contenders(
  set: VectorSet,
  belief: Float64Array,
  tolerance: number,
  among: readonly number[] | null = null,
): Contenders {
  const blocks: number[] = [];
  for (let block = 0; block < belief.length; block++) if (belief[block] > 0) blocks.push(block);
  let [value, work] = [-Infinity, belief.length];
  const score = (values: Float64Array): number => {
    work += blocks.length + SCORE_OVERHEAD;
    return dotOver(blocks, belief, values);
  };
  const near: { vector: number; score: number }[] = [];
  const enter = (vector: number, own = score(set.vectors[vector].values)): void => {
    if (own >= value - tolerance) near.push({ vector, score: own });
    if (own > value) value = own;
  };
  const visit = ({ members, halves }: Group): void => {
    if (halves.length === 0) return members.forEach((member) => enter(member));
    const [first, second] = [score(halves[0].ceiling), score(halves[1].ceiling)];
    const better = first >= second ? 0 : 1;
    if (Math.max(first, second) >= value - tolerance) visit(halves[better]);
    if (Math.min(first, second) >= value - tolerance) visit(halves[1 - better]);
  };
  // Sums of terms are too unlike, column by column, for a ceiling to rule any out.
  if (hasTerms(set)) {
    const entrants = among ?? [...set.vectors.keys()];
    const rows = entrants.map((vector) => set.vectors[vector].values);
    dotsOver(blocks, belief, rows).forEach((own, at) => enter(entrants[at], own));
    work += rows.length * (blocks.length / 2 + SCORE_OVERHEAD);
  } else if (among === null) visit(rootOf(set));
  else for (const vector of among) enter(vector);
  const vectors = near.filter(({ score }) => score >= value - tolerance).map(({ vector }) => vector);
  return { vectors: vectors.sort((a, b) => a - b), value, work };
}

function dotOver(blocks: readonly number[], belief: Float64Array, values: Float64Array): number {
  // Two sums, so that one addition need not wait for the other.
  let [even, odd, at] = [0, 0, 0];
  for (; at + 1 < blocks.length; at += 2) {
    even += belief[blocks[at]] * values[blocks[at]];
    odd += belief[blocks[at + 1]] * values[blocks[at + 1]];
  }
  return even + odd + (at < blocks.length ? belief[blocks[at]] * values[blocks[at]] : 0);
}

/** Four rows at a time share the reading of the belief, which halves the time. */
function dotsOver(blocks: readonly number[], belief: Float64Array, rows: readonly Float64Array[]): number[] {
  const dots: number[] = [];
  for (let row = 0; row + 3 < rows.length; row += 4) {
    const [first, second, third, fourth] = [rows[row], rows[row + 1], rows[row + 2], rows[row + 3]];
    let [a, b, c, d] = [0, 0, 0, 0];
    for (let at = 0; at < blocks.length; at++) {
      const block = blocks[at];
      const probability = belief[block];
      a += probability * first[block];
      b += probability * second[block];
      c += probability * third[block];
      d += probability * fourth[block];
    }
    dots.push(a, b, c, d);
  }
  while (dots.length < rows.length) dots.push(dotOver(blocks, belief, rows[dots.length]));
  return dots;
}

function groupOf(vectors: readonly AlphaVector[], members: readonly number[]): Group {
  const halves = members.length <= GROUP_SIZE ? [] : split(vectors, members).map((half) => groupOf(vectors, half));
  const rows =
    halves.length > 0 ? halves.map(({ ceiling }) => ceiling) : members.map((member) => vectors[member].values);
  return { ceiling: componentwiseMaximum(rows), members: halves.length > 0 ? [] : members, halves };
}

/** Two-means, from the first and the last member. Neither part gets less than an eighth, which bounds the depth. */
function split(vectors: readonly AlphaVector[], members: readonly number[]): (readonly number[])[] {
  const meanOf = (part: readonly number[]): Float64Array => {
    const mean = new Float64Array(vectors[0].values.length);
    for (const member of part) addScaled(mean, vectors[member].values, 1 / part.length);
    return mean;
  };
  const least = Math.ceil(members.length / 8);
  let parts = [members.slice(0, 1), members.slice(-1)];
  for (let round = 0; round <= REFINEMENTS; round++) {
    const [low, high] = parts.map(meanOf);
    const direction = difference(high, low);
    const middle = (dot(direction, low) + dot(direction, high)) / 2;
    const placed = members.map((member) => ({ member, place: dot(direction, vectors[member].values) }));
    const below = placed.filter(({ place }) => place < middle).length;
    const cut = Math.min(members.length - least, Math.max(least, below));
    const sorted = placed.sort((a, b) => a.place - b.place).map(({ member }) => member);
    parts = [sorted.slice(0, cut), sorted.slice(cut)];
  }
  return parts;
}

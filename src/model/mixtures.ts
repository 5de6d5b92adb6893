import type { DiagramStore } from './diagram-store.ts';
import type { Averaging } from './expectation.ts';
import { certainly, type Distribution } from './model.ts';

/** Probabilities that differ by less than this share are one, reached by two orders of rounding. */
const ROUNDING_NOISE = 1e-14;

/** Leaves that stand for distributions over whole numbers. A leaf's number is its index in `distributions`. */
export interface Mixtures extends Averaging {
  readonly distributions: readonly Distribution[];
  certain(value: number): number;
}

export function mixturesIn(store: DiagramStore): Mixtures {
  const distributions: Distribution[] = [];
  const byHash = new Map<number, number[]>();

  const intern = (distribution: Distribution): number => {
    const hash = hashOf(distribution);
    const alike = byHash.get(hash) ?? [];
    const known = alike.find((leaf) => isSame(distributions[leaf], distribution));
    if (known !== undefined) return known;
    byHash.set(hash, [...alike, distributions.length]);
    return distributions.push(distribution) - 1;
  };

  const mix = (weights: readonly number[], leaves: readonly number[]): number => {
    const sums = new Map<number, number>();
    leaves.forEach((leaf, at) => {
      const { values, probabilities } = distributions[leaf];
      store.spend(values.length);
      values.forEach((value, k) => sums.set(value, (sums.get(value) ?? 0) + weights[at] * probabilities[k]));
    });
    const values = [...sums.keys()].sort((a, b) => a - b);
    return intern({ values, probabilities: values.map((value) => sums.get(value)!) });
  };

  return { store, distributions, mix, certain: (value) => intern(certainly(value)) };
}

/** Blind to the last digits of the probabilities. */
function hashOf({ values, probabilities }: Distribution): number {
  return values.reduce((hash, value, at) => hash + Math.sqrt(value + 2) * Math.fround(probabilities[at]), 0);
}

function isSame(a: Distribution, b: Distribution): boolean {
  const agrees = (value: number, at: number): boolean =>
    value === b.values[at] &&
    Math.abs(a.probabilities[at] - b.probabilities[at]) <= ROUNDING_NOISE * a.probabilities[at];
  return a.values.length === b.values.length && a.values.every(agrees);
}

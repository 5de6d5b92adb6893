// The value of a random formula in one state: finitely many numbers, each with its probability.

import { ROW_SUM_TOLERANCE } from '../../../model/conditional.ts';
import type { Span } from '../../../support/finding.ts';
import { rounded } from '../../../support/words.ts';
import type { Name } from '../syntax/tree.ts';
import type { Work } from '../work.ts';

/** Why a draw is undefined. It counts only if no condition keeps the draw from being made. */
export interface Defect {
  /** Such as `the probability 1.2`. */
  readonly problem: string;
  readonly span: Span;
}

export interface Lottery {
  readonly chances: ReadonlyMap<number, number>;
  readonly defect?: Defect;
}

/** A probability this far outside 0 to 1 is rounding noise. */
const NOISE = 1e-9;

export function certain(value: number): Lottery {
  return { chances: new Map([[value, 1]]) };
}

/** Draws a value, and then from the lottery that follows from it. */
export function andThen(first: Lottery, next: (value: number) => Lottery, work: Work): Lottery {
  const chances = new Map<number, number>();
  let { defect } = first;
  for (const [value, chance] of first.chances) {
    const second = next(value);
    defect ??= second.defect;
    work.spend(second.chances.size);
    for (const [result, share] of second.chances) chances.set(result, (chances.get(result) ?? 0) + chance * share);
  }
  return { chances, defect };
}

function clamped(probability: number): number {
  return probability > 0 ? Math.min(probability, 1) : 0;
}

function defectOf(probability: number, span: Span): Defect | undefined {
  if (probability >= -NOISE && probability <= 1 + NOISE) return undefined;
  const problem = Number.isNaN(probability)
    ? 'an undefined probability, as from 0 / 0'
    : `the probability ${rounded(probability)}`;
  return { problem, span };
}

function lotteryOf(values: readonly number[], weights: readonly number[], defect?: Defect): Lottery {
  const chances = new Map<number, number>();
  values.forEach((value, at) => weights[at] > 0 && chances.set(value, (chances.get(value) ?? 0) + weights[at]));
  return { chances, defect };
}

function bernoulli(probability: number, span: Span): Lottery {
  return lotteryOf([0, 1], [1 - clamped(probability), clamped(probability)], defectOf(probability, span));
}

/** A negative weight is taken as rddlsim takes it: a value is drawn where the running sum first passes a uniform number. */
function discrete(values: readonly number[], weights: readonly number[], name: Name): Lottery {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const isSound = total > 0 && (name.text === 'Discrete' ? Math.abs(total - 1) <= ROW_SUM_TOLERANCE : total < Infinity);
  const defect = isSound
    ? weights.map((weight) => defectOf(weight / total, name)).find(Boolean)
    : { problem: `probabilities that sum to ${rounded(total)}`, span: name };
  if (!(total > 0 && total < Infinity)) return { ...certain(values[0]), defect };
  if (weights.every((weight) => weight >= 0))
    return lotteryOf(
      values,
      weights.map((weight) => weight / total),
      defect,
    );
  let [sum, covered] = [0, 0];
  const shares = weights.map((weight) => {
    sum += weight / total;
    const share = Math.max(0, clamped(sum) - covered);
    covered += share;
    return share;
  });
  return lotteryOf(values, shares, defect);
}

function binomial(trials: number, probability: number, span: Span, work: Work): Lottery {
  if (!Number.isInteger(trials) || trials < 0) return { ...certain(0), defect: { problem: `${trials} trials`, span } };
  work.spend(trials * trials);
  const p = clamped(probability);
  let weights = [1];
  for (let trial = 0; trial < trials; trial++) {
    const before = weights;
    weights = [...before, 0].map((weight, count) => weight * (1 - p) + (before[count - 1] ?? 0) * p);
  }
  return lotteryOf([...weights.keys()], weights, defectOf(probability, span));
}

/** The named distribution with these parameters. */
export function drawFrom(name: Name, values: readonly number[], parameters: readonly number[], work: Work): Lottery {
  if (name.text === 'Bernoulli') return bernoulli(parameters[0], name);
  if (name.text === 'Binomial') return binomial(parameters[0], parameters[1], name, work);
  return discrete(values, parameters, name);
}

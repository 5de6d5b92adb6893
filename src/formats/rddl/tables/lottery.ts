// The value of a random formula in one state: finitely many numbers, each with its probability.

import { binomialProbabilities } from '../../../support/counts.ts';
import type { Span } from '../../../support/finding.ts';
import { rounded } from '../../../support/words.ts';
import { judgeSum } from '../../reading/rows.ts';
import type { DrawName } from '../ground/formula.ts';
import type { Work } from '../work.ts';

/** Why a value is undefined. It counts only where no condition keeps the value from being needed. */
export interface Defect {
  /** Such as `gives Bernoulli the probability 1.2`. */
  readonly problem: string;
  /** Left out, it is the place of the definition. */
  readonly span?: Span;
  /** Left out, it is an error if a run reaches it, and otherwise a warning. */
  readonly severity?: 'error' | 'warning';
  /** What the model does instead. */
  readonly remedy: string;
}

export interface Lottery {
  readonly chances: ReadonlyMap<number, number>;
  readonly defect?: Defect;
}

/** A probability this far outside 0 to 1 is rounding noise. */
const NOISE = 1e-9;

const UNDEFINED = 'a probability that is not a number, as from 0 / 0';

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

/** Draws from each of the lotteries, and then from the one that follows from all their values. */
export function afterAll(
  lotteries: readonly Lottery[],
  next: (values: readonly number[]) => Lottery,
  work: Work,
): Lottery {
  const values = lotteries.map(({ chances }) => [...chances.keys()][0]);
  const open = [...lotteries.keys()].filter((at) => lotteries[at].chances.size > 1);
  work.spend(values.length * open.reduce((count, at) => count * lotteries[at].chances.size, 1));
  const from = (depth: number): Lottery =>
    depth === open.length
      ? next(values)
      : andThen(lotteries[open[depth]], (value) => ((values[open[depth]] = value), from(depth + 1)), work);
  const { chances, defect } = from(0);
  return { chances, defect: lotteries.find((lottery) => lottery.defect)?.defect ?? defect };
}

function clamped(probability: number): number {
  return probability > 0 ? Math.min(probability, 1) : 0;
}

function defectIn(name: DrawName, what: string): Defect {
  return {
    problem: `gives ${name.text} ${what}`,
    remedy: 'The nearest distribution stands in',
    span: name,
    severity: name.isConstant ? 'error' : undefined,
  };
}

function defectOf(probability: number, name: DrawName): Defect | undefined {
  if (probability >= -NOISE && probability <= 1 + NOISE) return undefined;
  return defectIn(name, Number.isNaN(probability) ? UNDEFINED : `the probability ${rounded(probability)}`);
}

function lotteryOf(values: readonly number[], weights: readonly number[], defect?: Defect): Lottery {
  const chances = new Map<number, number>();
  values.forEach((value, at) => weights[at] > 0 && chances.set(value, (chances.get(value) ?? 0) + weights[at]));
  return { chances, defect };
}

function discrete(values: readonly number[], weights: readonly number[], name: DrawName): Lottery {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const wrongSum = defectIn(
    name,
    Number.isNaN(total) ? UNDEFINED : `probabilities that sum to ${rounded(total)}, not 1`,
  );
  if (!(total > 0 && total < Infinity)) return { ...certain(values[0]), defect: wrongSum };
  const roundedSum = { ...wrongSum, severity: 'warning', remedy: 'They are rescaled' } as const;
  const defect =
    name.text === 'Discrete' ? { one: undefined, rounded: roundedSum, wrong: wrongSum }[judgeSum(total)] : undefined;
  const shares = weights.map((weight) => weight / total);
  const negative = shares.find((share) => share < -NOISE);
  if (negative === undefined) return lotteryOf(values, shares, defect);
  // Published models have these, and rddlsim takes them: it draws where the running sum first passes a uniform number.
  let [sum, covered] = [0, 0];
  const drawn = shares.map((share) => {
    const gain = Math.max(0, clamped((sum += share)) - covered);
    covered += gain;
    return gain;
  });
  const tolerated = {
    ...defectOf(negative, name)!,
    remedy: 'As in rddlsim, it counts as 0 and is taken from the values after it',
    severity: name.isConstant ? 'error' : 'warning',
  } as const;
  return lotteryOf(values, drawn, defect ?? tolerated);
}

function binomial(trials: number, probability: number, name: DrawName, work: Work): Lottery {
  if (!Number.isInteger(trials) || trials < 0) return { ...certain(0), defect: defectIn(name, `${trials} trials`) };
  work.spend(trials * trials);
  const weights = binomialProbabilities(trials, clamped(probability));
  return lotteryOf([...weights.keys()], weights, defectOf(probability, name));
}

/** The named distribution with these parameters. */
export function drawFrom(
  name: DrawName,
  values: readonly number[],
  parameters: readonly number[],
  work: Work,
): Lottery {
  if (name.text === 'Bernoulli') return binomial(1, parameters[0], name, work);
  if (name.text === 'Binomial') return binomial(parameters[0], parameters[1], name, work);
  return discrete(values, parameters, name);
}

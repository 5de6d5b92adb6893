// Loss against the cost of monitoring: one point for each way to monitor that the analysis has judged.
import { constraintsUsed } from '../../analysis/judgement.ts';
import { type Analysis, type Judgement, tightestTotal } from '../../analysis/result.ts';
import { canProject } from '../../analysis/question.ts';
import type { Marginal } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import type { Problem } from '../../model/problem.ts';
import { undeclaredRecommendation } from '../../present/advice.ts';
import { hasInterval, lossBriefly, lossText } from '../../present/judgement.ts';
import { boundText, numberText } from '../../present/numbers.ts';
import { approximationBriefly, marginalsBriefly } from '../../present/schemes.ts';
import { isSameData } from '../../support/same-data.ts';

export interface Figure {
  readonly value: number;
  readonly text: string;
  readonly interval?: readonly [number, number];
}

export interface CostPoint extends Pick<Judgement, 'distances'> {
  /** `ours` and `kl` grow with the budget. A `rival` is a choice at the model's own budget. */
  readonly series: 'ours' | 'kl' | 'declared' | 'rival';
  readonly name: string;
  readonly scheme: string;
  /** What a click declares. Where the vectors have schemes of their own, it contains them all. */
  readonly marginals: readonly Marginal[] | null;
  /** An index into the problem's schemes. */
  readonly declaration: number | null;
  readonly costs: Readonly<Record<CostAxis, number | null>>;
  readonly losses: Readonly<Record<LossKind, Figure | null>>;
  readonly guaranteed: boolean;
}

export const COST_AXES = {
  constraints: 'Constraints',
  numbers: 'Numbers stored',
  clique: 'Values in the largest clique',
} as const;

export type CostAxis = keyof typeof COST_AXES;
export type LossKind = 'total' | 'worst' | 'measured';

export function lossTitles(guaranteed: boolean): Record<LossKind, string> {
  return {
    total: guaranteed ? 'Guaranteed bound' : 'Worst-case estimate',
    worst: 'Worst belief found',
    measured: 'Measured loss',
  };
}

const SEARCH = 'Search';

export function costPoints(problem: Problem, analysis: Analysis): CostPoint[] {
  if (analysis.solution?.value === null) return [];
  const { model } = problem;
  const { found, objective, union, tradeOffs, declared, tree, rivals } = analysis;
  const pointOf = (series: CostPoint['series'], name: string, judgement: Judgement, extra: Extra = {}): CostPoint => {
    const { approximation, cost, totals, distances } = judgement;
    const own = approximation?.kind === 'projection' ? approximation.marginals : null;
    const marginals = own ?? extra.union ?? null;
    return {
      series,
      name,
      scheme: approximation === null ? perVectorText(model, marginals) : approximationBriefly(model, approximation),
      marginals,
      declaration: extra.declaration ?? null,
      costs: {
        constraints: approximation === null || own ? constraintsUsed(problem.model, judgement) : null,
        numbers: cost?.numbers ?? null,
        clique: cost?.cliqueSize ?? null,
      },
      losses: lossesOf(judgement),
      guaranteed: totals.guaranteed,
      distances,
    };
  };
  // The results at the model's own budget had the most time, and come first, so they are on the curves too.
  const searched = objective !== null && canProject(problem) ? found : null;
  const kl = rivals.find(({ measure }) => measure === 'kl')?.judgement ?? null;
  const budgets = new Map(tradeOffs.map((one) => [one.constraints, one]));
  if (searched !== null && union !== null) {
    const constraints = constraintsUsed(problem.model, searched);
    budgets.set(constraints, { constraints, ours: searched, union, kl: budgets.get(constraints)?.kl ?? kl });
  }
  const given =
    found !== null && objective === null && !problem.schemes.some(({ name }) => name === found.name) ? found : null;
  const curve = [...budgets.values()].sort((a, b) => a.constraints - b.constraints);
  // Where a larger budget gives the same schemes, there is one point.
  const isNew = (side: 'ours' | 'kl', at: number): boolean => {
    const schemesOf = (one: Judgement | null): unknown => one?.approximation ?? one?.vectors;
    return !curve.slice(0, at).some((earlier) => isSameData(schemesOf(earlier[side]), schemesOf(curve[at][side])));
  };
  const recommended = objective !== null && canProject(problem) ? undeclaredRecommendation(analysis) : null;
  return [
    ...curve.flatMap(({ ours, union, kl }, at) => [
      ...(isNew('ours', at) ? [pointOf('ours', SEARCH, ours, { union })] : []),
      ...(kl !== null && isNew('kl', at) ? [pointOf('kl', 'KL', kl)] : []),
    ]),
    ...(recommended === null ? [] : [pointOf('declared', recommended.name, recommended)]),
    ...declared.flatMap((own, declaration) => (own ? pointOf('declared', own.name, own, { declaration }) : [])),
    ...(given === null ? [] : [pointOf('declared', given.name, given)]),
    ...(tree === null ? [] : [pointOf('declared', 'Best tree found', tree)]),
    ...(searched === null ? [] : [pointOf('rival', SEARCH, searched, { union })]),
    ...rivals.map(({ judgement }) => pointOf('rival', judgement.name, judgement)),
  ];
}

function perVectorText(model: Model, union: readonly Marginal[] | null): string {
  if (union?.length === 0) return '{}';
  return `a scheme for each vector${union === null ? '' : `, within ${marginalsBriefly(model, union)}`}`;
}

interface Extra {
  readonly union?: readonly Marginal[] | null;
  readonly declaration?: number;
}

function lossesOf({ totals, isTotalTelling, lossless, worst, loss }: Judgement): CostPoint['losses'] {
  const total = tightestTotal(totals);
  // Where no vector can switch, no belief loses, and none is sought. The model's own is a belief too.
  const worstLoss = lossless ? 0 : worst && Math.max(worst.loss, loss?.exact ? loss.loss : 0);
  return {
    total: isTotalTelling ? { value: total, text: `${totals.guaranteed ? '' : '≈ '}${boundText(total, 4)}` } : null,
    worst: worstLoss === null ? null : { value: worstLoss, text: numberText(worstLoss, 4) },
    measured:
      loss &&
      (hasInterval(loss)
        ? { value: loss.loss, text: lossText(loss), interval: loss.interval }
        : { value: loss.loss, text: lossBriefly(loss) }),
  };
}

/** The points that have both figures. */
export function plottedPoints(
  points: readonly CostPoint[],
  axis: CostAxis,
  kind: LossKind,
): { point: CostPoint; x: number; y: number }[] {
  return points.flatMap((point) => {
    const [x, figure] = [point.costs[axis], point.losses[kind]];
    return point.series === 'rival' || x === null || figure === null ? [] : { point, x, y: figure.value };
  });
}

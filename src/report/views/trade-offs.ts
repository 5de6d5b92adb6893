// Loss against the cost of monitoring: one point for each way to monitor that the analysis has judged.
import { type Analysis, type Judgement, tightestTotal } from '../../analysis/result.ts';
import { canProject } from '../../analysis/study.ts';
import type { Marginal } from '../../model/approximation.ts';
import type { Problem } from '../../model/problem.ts';
import { lossText, tightestName } from '../../present/judgement.ts';
import { boundText, numberText } from '../../present/numbers.ts';
import { approximationText, marginalsBriefly } from '../../present/schemes.ts';
import { constraintCount } from '../../schemes/lattice.ts';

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
  /** What a click declares. */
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

export function costPoints(problem: Problem, analysis: Analysis): CostPoint[] {
  const { model } = problem;
  const { found, union, tradeOffs, declared, tree, rivals } = analysis;
  const pointOf = (series: CostPoint['series'], name: string, judgement: Judgement, extra: Extra = {}): CostPoint => {
    const { approximation, cost, totals, distances } = judgement;
    const own = approximation?.kind === 'projection' ? approximation.marginals : null;
    const marginals = own ?? extra.union ?? null;
    const written = approximation === null ? 'one for each vector' : approximationText(model, approximation);
    return {
      series,
      name,
      scheme: marginals === null ? written : marginalsBriefly(model, marginals),
      marginals,
      declaration: extra.declaration ?? null,
      costs: {
        constraints: extra.constraints ?? (own && constraintCount(own, model.states.length)),
        numbers: cost?.numbers ?? null,
        clique: cost?.cliqueSize ?? null,
      },
      losses: lossesOf(judgement),
      guaranteed: totals.guaranteed,
      distances,
    };
  };
  const given = found?.approximation && !problem.schemes.some(({ name }) => name === found.name) ? found : null;
  return [
    ...tradeOffs.flatMap(({ constraints, ours, union, kl }) => [
      pointOf('ours', 'Ours', ours, { constraints, union }),
      ...(kl === null ? [] : [pointOf('kl', 'KL', kl, { constraints })]),
    ]),
    ...declared.flatMap((own, declaration) => (own ? pointOf('declared', own.name, own, { declaration }) : [])),
    ...(given === null ? [] : [pointOf('declared', given.name, given)]),
    ...(tree === null ? [] : [pointOf('declared', 'Best tree found', tree)]),
    ...(found?.approximation === null && canProject(problem) ? [pointOf('rival', 'Ours', found, { union })] : []),
    ...rivals.map(({ judgement }) => pointOf('rival', judgement.name, judgement)),
  ];
}

interface Extra {
  readonly constraints?: number;
  readonly union?: readonly Marginal[] | null;
  readonly declaration?: number;
}

function lossesOf({ totals, lossless, worst, loss }: Judgement): CostPoint['losses'] {
  const total = tightestTotal(totals);
  // Where no vector can switch, no belief loses, and none is sought.
  const worstLoss = lossless ? 0 : worst?.loss;
  const name = lossless ? '' : ` (${tightestName(totals)})`;
  return {
    total: { value: total, text: `${totals.guaranteed ? '' : '≈ '}${boundText(total, 4)}${name}` },
    worst: worstLoss === undefined ? null : { value: worstLoss, text: numberText(worstLoss, 4) },
    measured: loss && { value: loss.loss, text: lossText(loss), ...(loss.exact ? {} : { interval: loss.interval }) },
  };
}

export interface PlacedPoint {
  readonly point: CostPoint;
  readonly x: number;
  readonly y: number;
  /** Among points that would cover each other, its place from the middle. */
  readonly shift: number;
}

/** The points that have both figures. `near` is the size of a mark, as a share of each axis. */
export function placedPoints(
  points: readonly CostPoint[],
  axis: CostAxis,
  kind: LossKind,
  near: { readonly x: number; readonly y: number },
): PlacedPoint[] {
  const placed = points.flatMap((point) => {
    const [x, figure] = [point.costs[axis], point.losses[kind]];
    return point.series === 'rival' || x === null || figure === null ? [] : { point, x, y: figure.value };
  });
  const width = Math.max(...placed.map(({ x }) => x)) - Math.min(...placed.map(({ x }) => x));
  const height = Math.max(...placed.map(({ y, point }) => point.losses[kind]!.interval?.[1] ?? y));
  const clusters: (typeof placed)[] = [];
  for (const one of placed) {
    const cluster = clusters.find(
      ([{ x, y }]) => Math.abs(x - one.x) <= near.x * width && Math.abs(y - one.y) <= near.y * height + 1e-9,
    );
    if (cluster === undefined) clusters.push([one]);
    else cluster.push(one);
  }
  return clusters.flatMap((cluster) => cluster.map((one, at) => ({ ...one, shift: at - (cluster.length - 1) / 2 })));
}

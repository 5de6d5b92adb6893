import type { Analysis, Judgement } from '../../analysis/result.ts';
import type { Model } from '../../model/model.ts';
import { type Stage, type ValueFunction, vectorCount } from '../../model/value-function.ts';
import { setText } from '../../present/conditions.ts';
import { stepBoundName } from '../../present/judgement.ts';
import { boundText, someOf } from '../../present/numbers.ts';
import { approximationBriefly } from '../../present/schemes.ts';
import { blockCount, columnNoun, stageText } from '../../present/solution.ts';
import { USAGE_COLUMNS, usageOf } from '../../present/usage.ts';
import { vectorText } from '../../present/vector.ts';
import { counted, countText } from '../../support/words.ts';
import { abridged, tableLines } from './table.ts';

export const STAGES_LISTED = 16;
const VECTORS_LISTED = 10;
const MARGINALS_LISTED = 3;
const FORMULA_WIDTH = 90;

export function solutionLines(model: Model, { solution }: Analysis, everyVector: boolean): string[] {
  const { stages } = solution!.valueFunction;
  const listed = everyVector ? [...stages.keys()].reverse() : [stages.length - 1];
  return [
    '',
    ...convergenceLines(solution!.valueFunction),
    ...tableLines(stageHeader(stages), abridged(stages.map(stageCells), STAGES_LISTED)),
    ...listed.flatMap((stage) =>
      vectorLines(model, solution!.valueFunction, stage, null, everyVector ? Infinity : VECTORS_LISTED),
    ),
  ];
}

export function convergenceLines({ stages, convergence }: ValueFunction): string[] {
  if (convergence === null || stages[0].stagesToGo !== null) return [];
  return [
    `Value iteration took ${counted(convergence.iterations, 'iteration')}, to a residual of at most ${boundText(convergence.residual, 2)}.`,
  ];
}

export function stageHeader([stage]: readonly Stage[]): string[] {
  return ['Stages to go', 'Vectors', stage && columnNoun(stage) === 'term' ? 'Terms' : 'Blocks'];
}

export function stageCells(stage: Stage): string[] {
  return [
    String(stage.stagesToGo ?? (columnNoun(stage) === 'term' ? 'any' : 'infinite')),
    countText(vectorCount(stage)),
    countText(blockCount(stage)),
  ];
}

/** With a judgement, also each vector's scheme, switch set and bound. */
export function vectorLines(
  model: Model,
  valueFunction: ValueFunction,
  index: number,
  judgement: Judgement | null,
  limit = Infinity,
): string[] {
  const stage = valueFunction.stages[index];
  const places = stage.sets.flatMap(({ vectors }, set) => vectors.map((_, vector) => ({ set, vector })));
  const usage = usageOf(judgement)?.[index];
  const rows = places.slice(0, limit).map(({ set, vector }, id) => {
    const known = judgement?.vectors[index][set][vector];
    const members = known?.switchSet?.map((member) => String(id - vector + member));
    return [
      String(id),
      model.actions[stage.sets[set].vectors[vector].action].name,
      ...(stage.sets.length > 1 ? [setText(model, stage, set)] : []),
      ...(known
        ? [
            approximationBriefly(model, known.approximation, MARGINALS_LISTED),
            members ? someOf(members, 6) : 'not analysed',
            boundText(known.bound),
          ]
        : []),
      ...(usage ? Object.values(USAGE_COLUMNS).map((cellOf) => cellOf(usage[set][vector])) : []),
      vectorText(model, stage.sets[set], stage.sets[set].vectors[vector], FORMULA_WIDTH),
    ];
  });
  const header = [
    'Id',
    'Action',
    ...(stage.sets.length > 1 ? ['When'] : []),
    ...(judgement ? ['Scheme', 'Switch set', stepBoundName(valueFunction)] : []),
    ...(usage ? Object.keys(USAGE_COLUMNS) : []),
    'Values',
  ];
  const rest = places.length > limit ? [`  and ${countText(places.length - limit)} more; --vectors lists all.`] : [];
  return [
    '',
    `Vectors ${stage.stagesToGo === null ? 'for' : 'with'} ${stageText(stage)}:`,
    ...tableLines(header, rows),
    ...rest,
  ];
}

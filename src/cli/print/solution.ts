import type { Analysis, Judgement } from '../../analysis/result.ts';
import type { Model } from '../../model/model.ts';
import { type Stage, type ValueFunction, vectorCount } from '../../model/value-function.ts';
import { setText } from '../../present/conditions.ts';
import { stepBoundName } from '../../present/judgement.ts';
import { sentences, someOf } from '../../present/lists.ts';
import { boundText } from '../../present/numbers.ts';
import { approximationBriefly } from '../../present/schemes.ts';
import { columnCount, columnsTitle, stageText } from '../../present/solution.ts';
import { USAGE_COLUMNS, usageOf } from '../../present/usage.ts';
import { formulaKey, vectorMeaning, vectorText, vectorTitle } from '../../present/vectors.ts';
import { counted, countText } from '../../support/words.ts';
import { abridged, tableLines, wrapped } from './table.ts';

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
  return ['Stages to go', 'Vectors', columnsTitle(stage)];
}

export function stageCells(stage: Stage): string[] {
  return [String(stage.stagesToGo ?? 'any'), countText(vectorCount(stage)), countText(columnCount(stage))];
}

/** With a judgement, also each vector's scheme, switch set and bound. */
export function vectorLines(
  model: Model,
  valueFunction: ValueFunction,
  index: number,
  judgement: Judgement | null,
  limit = Infinity,
): string[] {
  const solved = { model, valueFunction };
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
      vectorText(solved, { stage: index, set, index: vector }, FORMULA_WIDTH),
    ];
  });
  const header = [
    'Id',
    'Action',
    ...(stage.sets.length > 1 ? ['When'] : []),
    ...(judgement ? ['Scheme', 'Switch set', stepBoundName(valueFunction)] : []),
    ...(usage ? Object.keys(USAGE_COLUMNS) : []),
    vectorTitle(solved),
  ];
  const rest = places.length > limit ? [`  and ${countText(places.length - limit)} more; --vectors lists all.`] : [];
  const formulas = rows.map((row) => row.at(-1)!);
  const isFirst = index === valueFunction.stages.length - 1;
  return [
    '',
    ...(isFirst ? wrapped(sentences(vectorMeaning(model), formulaKey(solved, formulas))) : []),
    `Vectors ${stage.stagesToGo === null ? 'for' : 'with'} ${stageText(stage)}:`,
    ...tableLines(header, rows),
    ...rest,
  ];
}

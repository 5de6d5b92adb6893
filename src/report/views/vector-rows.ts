import type { Approximation } from '../../model/approximation.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import type { SolvedModel } from '../../agent/epoch.ts';
import { switchSetText, type VectorRef, type VectorRow } from '../../present/vectors.ts';
import { oncePer } from '../../support/memo.ts';
import { setText } from '../../present/conditions.ts';
import { stepBoundName } from '../../present/judgement.ts';
import { boundText } from '../../present/numbers.ts';
import { approximationBriefly, marginalCountText, marginalsBriefly } from '../../present/schemes.ts';
import { USAGE_COLUMNS } from '../../present/usage.ts';
import { counted } from '../../support/words.ts';

export function isSameVector(a: VectorRef, b: VectorRef | undefined): boolean {
  return a.stage === b?.stage && a.set === b.set && a.index === b.index;
}

export function hasVector({ stages }: ValueFunction, { stage, set, index }: VectorRef): boolean {
  return stages[stage]?.sets[set]?.vectors[index] !== undefined;
}

export interface Column {
  readonly title: string;
  readonly isNumeric: boolean;
  text(row: VectorRow): string;
  /** For a column that can be narrowed: ever shorter ways to say it. */
  briefer?(row: VectorRow): readonly string[];
  /** What a numeric column is sorted by. The others go by their text. */
  rank?(row: VectorRow): number;
}

/** Those that say something about this value function. */
export function vectorColumns({ model, valueFunction }: SolvedModel, isJudged: boolean, hasUsage = false): Column[] {
  const { stages } = valueFunction;
  const numeric = (title: string, rank: Column['rank'], text: Column['text']): Column => ({
    title,
    isNumeric: true,
    rank,
    text,
  });
  const whenTexts = stages.map((stage) => stage.sets.map((_, set) => setText(model, stage, set)));
  const schemeText = oncePer((approximation: Approximation) => approximationBriefly(model, approximation));
  const brieferSchemes = oncePer((own: Approximation) => {
    if (own.kind !== 'projection') return [approximationBriefly(model, own, 1), own.kind];
    const { marginals } = own;
    const firstFew = (count: number): string =>
      `${marginalsBriefly(model, marginals.slice(0, count))} +${marginals.length - count}`;
    return [...[4, 3, 2, 1].filter((count) => count < marginals.length).map(firstFew), marginalCountText(marginals)];
  });
  const columns: (Column | false)[] = [
    stages[0].stagesToGo !== null &&
      numeric(
        'To go',
        ({ stage }) => stage,
        ({ stage }) => `${stages[stage].stagesToGo}`,
      ),
    stages.some(({ sets }) => sets.length > 1) && {
      title: 'When',
      isNumeric: false,
      text: ({ stage, set }) => whenTexts[stage][set] || 'always',
    },
    numeric(
      'Vector',
      ({ index }) => index,
      ({ index }) => `#${index}`,
    ),
    { title: 'Action', isNumeric: false, text: ({ action }) => model.actions[action].name },
    isJudged && {
      title: 'Scheme',
      isNumeric: false,
      text: ({ judged }) => schemeText(judged!.approximation),
      briefer: ({ judged }) => brieferSchemes(judged!.approximation),
    },
    isJudged && {
      title: 'Switch set',
      isNumeric: false,
      rank: ({ judged }) => judged!.switchSet?.length ?? 0,
      text: switchSetText,
      briefer: ({ judged }) => [judged!.switchSet ? counted(judged!.switchSet.length, 'vector') : 'unknown'],
    },
    isJudged &&
      numeric(
        stepBoundName(valueFunction),
        ({ judged }) => judged!.bound,
        ({ judged }) => boundText(judged!.bound, 4),
      ),
    hasUsage &&
      numeric(
        'Visits',
        ({ usage }) => usage!.visits,
        ({ usage }) => USAGE_COLUMNS.Visits(usage!),
      ),
    hasUsage &&
      numeric(
        'Lost here',
        ({ usage }) => usage!.lossShare ?? 0,
        ({ usage }) => USAGE_COLUMNS['Lost here'](usage!),
      ),
  ];
  return columns.filter((column) => column !== false);
}

export interface Sorting {
  readonly title: string;
  readonly descending: boolean;
}

export function sortedRows(rows: readonly VectorRow[], column: Column, descending: boolean): VectorRow[] {
  const ranks = column.rank === undefined ? ranksOfTexts(rows.map(column.text)) : rows.map(column.rank);
  const sign = descending ? -1 : 1;
  return [...rows.keys()].sort((a, b) => sign * (ranks[a] - ranks[b])).map((at) => rows[at]);
}

/** Texts repeat, and comparing them as people do is slow, so each is compared once. */
function ranksOfTexts(texts: readonly string[]): number[] {
  const distinct = [...new Set(texts)].sort(new Intl.Collator('en', { numeric: true }).compare);
  const ranks = new Map(distinct.map((text, rank) => [text, rank]));
  return texts.map((text) => ranks.get(text)!);
}

/** The rows in which every word of the filter is part of some cell. */
export function filteredRows(
  rows: readonly VectorRow[],
  columns: readonly Column[],
  filter: string,
): readonly VectorRow[] {
  const words = filter.toLowerCase().match(/\S+/g);
  if (words === null) return rows;
  return rows.filter((row) => {
    const cells = columns.map((column) => column.text(row).toLowerCase());
    return words.every((word) => cells.some((cell) => cell.includes(word)));
  });
}

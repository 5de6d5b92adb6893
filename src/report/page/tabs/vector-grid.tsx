// A table that draws only the rows in view, so that its size does not matter.
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { sum } from '../../../model/vector-math.ts';
import { type VectorRef, type VectorRow, vectorTitle } from '../../../present/vectors.ts';
import { type Column, isSameVector, type Sorting } from '../../views/vector-rows.ts';
import type { SolvedScene } from '../context.ts';
import { textWidth, useWidth } from '../controls.tsx';
import { useFormulas } from './formulas.ts';

const ROW_HEIGHT = 24;
const ROWS_IN_VIEW = 14;
const SPARE_ROWS = 6;
const CELL_PADDING = 12.5;
const MAX_COLUMN_WIDTH = 320;
/** The values get a column where this much room is left. */
const LEAST_VALUES_WIDTH = 260;
/** Bold text, against plain. */
const BOLD_SHARE = 1.14;
const CHARACTER_WIDTH = 7;

interface Props {
  readonly scene: SolvedScene;
  readonly all: readonly VectorRow[];
  readonly rows: readonly VectorRow[];
  readonly columns: readonly Column[];
  readonly sorting: Sorting | undefined;
  readonly selected: VectorRef;
  readonly onSort: (sorting: Sorting) => void;
  readonly onSelect: (vector: VectorRef) => void;
}

function widthOf(text: Column['text'], rows: readonly VectorRow[]): number {
  const longest = [...new Set(rows.map(text))].sort((a, b) => b.length - a.length).slice(0, 8);
  return Math.min(MAX_COLUMN_WIDTH, Math.max(...longest.map(textWidth)));
}

/** The longest form of a cell's text that fits. */
function fittingText({ text, briefer }: Column, row: VectorRow, width: number): string {
  if (briefer === undefined) return text(row);
  return [text(row), ...briefer(row)].find((form) => textWidth(form) + CELL_PADDING <= width) ?? briefer(row).at(-1)!;
}

export function VectorGrid({ scene, all, rows, columns, sorting, selected, onSort, onSelect }: Props): VNode {
  const { host, solved } = scene;
  const [scroller, width] = useWidth<HTMLDivElement>();
  const [top, setTop] = useState(0);
  const cellWidths = useMemo(() => columns.map(({ text }) => widthOf(text, all)), [all, columns]);
  const briefestWidths = useMemo(
    () => columns.map(({ briefer }, at) => (briefer ? widthOf((row) => briefer(row).at(-1)!, all) : cellWidths[at])),
    [all, columns],
  );
  const withHeadings = (cells: readonly number[]): number[] =>
    columns.map(({ title }, at) => {
      const heading = BOLD_SHARE * textWidth(title === sorting?.title ? `${title} ▼` : title);
      return CELL_PADDING + Math.max(cells[at], Math.ceil(heading));
    });
  const [natural, least] = [cellWidths, briefestWidths].map(withHeadings);
  let excess = Math.max(0, sum(natural) - width);
  const widths = natural.map((own, at) => {
    const saved = Math.min(excess, Math.max(0, own - least[at]));
    excess -= saved;
    return own - saved;
  });
  const used = sum(widths);
  const formulaLength = width - used < LEAST_VALUES_WIDTH ? 0 : (width - used - CELL_PADDING) / CHARACTER_WIDTH;
  const current = useMemo(() => rows.findIndex((row) => isSameVector(row, selected)), [rows, selected]);
  const reveal = ({ action }: VectorRow): void => host.reveal({ part: 'actions', index: action });

  useLayoutEffect(() => {
    const element = scroller.current!;
    const least = (current + 2) * ROW_HEIGHT - element.clientHeight;
    if (current >= 0) element.scrollTop = Math.min(current * ROW_HEIGHT, Math.max(least, element.scrollTop));
  }, [selected.stage, selected.set, selected.index]);
  const sortBy = (title: string): void => {
    onSort({ title, descending: sorting?.title === title && !sorting.descending });
    scroller.current!.scrollTop = 0;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget || rows.length === 0) return;
    if (event.key === 'Enter' && current >= 0) return reveal(rows[current]);
    const moves: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: ROWS_IN_VIEW,
      PageUp: -ROWS_IN_VIEW,
      End: rows.length,
      Home: -rows.length,
    };
    if (!(event.key in moves)) return;
    event.preventDefault();
    onSelect(rows[Math.min(rows.length - 1, Math.max(0, current + moves[event.key]))]);
  };

  const first = Math.max(0, Math.min(rows.length - ROWS_IN_VIEW, Math.floor(top / ROW_HEIGHT)) - SPARE_ROWS);
  const shown = rows.slice(first, first + ROWS_IN_VIEW + 2 * SPARE_ROWS);
  const formulas = useFormulas(solved, formulaLength > 0 ? shown : [], formulaLength);
  const layout = {
    gridTemplateColumns: formulaLength > 0 ? `${widths.join('px ')}px 1fr` : widths.map((own) => `${own}fr`).join(' '),
    minWidth: `${used}px`,
    height: `${ROW_HEIGHT}px`,
  };
  return (
    <div
      class="grid"
      role="grid"
      aria-label="Vectors"
      aria-rowcount={rows.length + 1}
      aria-activedescendant={current >= first && current < first + shown.length ? `row-${current}` : undefined}
      tabIndex={0}
      ref={scroller}
      style={{ maxHeight: `${(ROWS_IN_VIEW + 1) * ROW_HEIGHT}px` }}
      onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
      onKeyDown={onKeyDown}
    >
      <div role="row" class="heading" aria-rowindex={1} style={layout}>
        {columns.map(({ title, isNumeric }) => {
          const order = sorting?.title !== title ? 'none' : sorting.descending ? 'descending' : 'ascending';
          return (
            <div role="columnheader" aria-sort={order} class={isNumeric ? 'number' : ''}>
              <button class="sort" onClick={() => sortBy(title)}>
                {title}
                <span aria-hidden>{{ none: '', ascending: ' ▲', descending: ' ▼' }[order]}</span>
              </button>
            </div>
          );
        })}
        {formulaLength > 0 && <div role="columnheader">{vectorTitle(solved)}</div>}
      </div>
      <div role="rowgroup" style={{ height: `${rows.length * ROW_HEIGHT}px`, paddingTop: `${first * ROW_HEIGHT}px` }}>
        {shown.map((row, at) => (
          <div
            role="row"
            key={first + at}
            id={`row-${first + at}`}
            aria-rowindex={first + at + 2}
            aria-selected={first + at === current}
            style={layout}
            onClick={() => onSelect(row)}
            onDblClick={() => reveal(row)}
          >
            {columns.map((column, place) => (
              <div role="gridcell" class={column.isNumeric ? 'number' : ''} title={column.text(row)}>
                {column.title === 'Action' ? (
                  <button class="link" tabIndex={-1} onClick={() => reveal(row)}>
                    {column.text(row)}
                  </button>
                ) : (
                  fittingText(column, row, widths[place])
                )}
              </div>
            ))}
            {formulaLength > 0 && <div role="gridcell">{formulas[at]}</div>}
          </div>
        ))}
      </div>
      {rows.length === 0 && <p class="notice">No vector matches the filter.</p>}
    </div>
  );
}

import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { stepBoundName } from '../../../present/judgement.ts';
import { usageOf } from '../../../present/usage.ts';
import { ONE_DECISION_ONLY, type VectorRef, vectorRows } from '../../../present/vectors.ts';
import { counted, countText } from '../../../support/words.ts';
import { filteredRows, hasVector, sortedRows, type Sorting, vectorColumns } from '../../views/vector-rows.ts';
import { type SolvedScene, useChoice } from '../context.ts';
import { useSubject } from '../controls.tsx';
import { VectorDetails } from '../vector-details.tsx';
import { VectorGrid } from './vector-grid.tsx';
import { isFactored } from '../../../agent/epoch.ts';

export function VectorsTab(scene: SolvedScene): VNode {
  const { solved } = scene;
  const [subject, subjectSelect] = useSubject(scene.subjects);
  const [sorting, setSorting] = useChoice<Sorting>('sorting');
  const [filter = '', setFilter] = useChoice<string>('filter');
  const [chosen, select] = useChoice<VectorRef>('vector');
  const judgement = subject?.judgement;
  const [isJudged, hasUsage] = [judgement !== undefined, usageOf(judgement) !== null];
  const columns = useMemo(() => vectorColumns(solved, isJudged, hasUsage), [solved, isJudged, hasUsage]);
  const all = useMemo(() => vectorRows(solved.valueFunction, judgement), [solved, judgement]);
  const sorted = useMemo(() => {
    const column = columns.find(({ title }) => title === sorting?.title);
    return column === undefined ? all : sortedRows(all, column, sorting!.descending);
  }, [all, sorting]);
  const rows = useMemo(() => filteredRows(sorted, columns, filter), [sorted, filter]);
  const selected = chosen !== undefined && hasVector(solved.valueFunction, chosen) ? chosen : (rows[0] ?? all[0]);
  return (
    <>
      <div class="controls">
        {subjectSelect}
        <label class="control">
          <span>Filter</span>
          <input type="search" value={filter} onInput={({ currentTarget }) => setFilter(currentTarget.value)} />
        </label>
        <span class="muted" role="status">
          {`${rows.length < all.length ? `${countText(rows.length)} of ` : ''}${counted(all.length, 'vector')}`}
        </span>
      </div>
      <VectorGrid {...{ scene, all, rows, columns, sorting, selected }} onSort={setSorting} onSelect={select} />
      <p class="muted caption">
        {judgement !== undefined &&
          `A switch set holds the vectors that the agent may take in place of this one. The ${stepBoundName(solved.valueFunction).toLowerCase()} is the most that one such switch loses, going by these vectors. `}
        {judgement !== undefined && isFactored(solved) && `${ONE_DECISION_ONLY} `}
        {hasUsage &&
          "Visits say how often it is the best vector in a run from the model's start, and what is lost here is its part of the measured loss. "}
        Click an action, or press Enter, to go to its source.
      </p>
      <VectorDetails scene={scene} vector={selected} onSelect={select} />
    </>
  );
}

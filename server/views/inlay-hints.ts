import type { InlayHint } from 'vscode-languageserver';
import { canProject } from '../../src/analysis/study.ts';
import { mapVectors } from '../../src/model/value-function.ts';
import { boundText, countOf } from '../../src/present/numbers.ts';
import { type ModelRecord, type Results, resultsOf } from '../models/record.ts';

interface Tally {
  vectors: number;
  bound: number;
}

/** By the end of an action's name. The members of a family share a name, and so a tally. */
function tallies({ sources, analysis: { solution, found } }: Results): Map<number, Tally> {
  if (solution === null) return new Map();
  const byName = new Map(sources.actions.map(({ end }) => [end, { vectors: 0, bound: 0 }]));
  mapVectors(solution.valueFunction, ({ action }, stage, set, index) => {
    const tally = byName.get(sources.actions[action].end)!;
    tally.vectors++;
    tally.bound = Math.max(tally.bound, found?.vectors[stage][set][index].bound ?? 0);
  });
  return byName;
}

/** After each action, its vectors and their largest bound under the search's schemes. After a `require`, "met". */
export function inlayHintsOf(record: ModelRecord): InlayHint[] {
  const results = resultsOf(record);
  if (results === null) return [];
  const { problem, sources, analysis } = results;
  const hint = (offset: number, label: string): InlayHint => ({
    position: record.source.textDocument.positionAt(offset),
    label,
    paddingLeft: true,
  });
  const hasBounds = analysis.found !== null && canProject(problem);
  return [
    ...[...tallies(results)].map(([offset, { vectors, bound }]) =>
      hint(offset, countOf(vectors, 'vector') + (hasBounds && vectors > 0 ? `, bound ${boundText(bound, 3)}` : '')),
    ),
    ...sources.requirements.flatMap(({ end }, index) =>
      analysis.requirements[index]?.verdict === 'met' ? [hint(end, 'met')] : [],
    ),
  ];
}

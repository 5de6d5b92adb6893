import { type InlayHint, Range } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { mapVectors } from '../../src/model/value-function.ts';
import { vectorMeaning } from '../../src/present/vectors.ts';
import { counted } from '../../src/support/words.ts';
import { type ModelRecord, type Results, resultsOf } from '../models/record.ts';

interface Hint {
  readonly offset: number;
  readonly label: string;
  readonly tooltip?: string;
}

/** By the end of an action's name. The members of a family share a name, and so a count. */
function vectorCounts({ sources, analysis: { solution } }: Results): Map<number, number> {
  if (solution === null) return new Map();
  const byName = new Map(sources.actions.map(({ end }) => [end, 0]));
  mapVectors(solution.valueFunction, ({ action }) => {
    const { end } = sources.actions[action];
    byName.set(end, byName.get(end)! + 1);
  });
  // An action without a declaration, as `noop` in RDDL, is at the model's name, where its count would pass for the total.
  if (byName.size > 1) byName.delete(sources.model.end);
  return byName;
}

/** At the end of its line, so that it does not break up the declaration, unless another name is on that line. */
function hintsAfter(document: TextDocument, hints: readonly Hint[]): InlayHint[] {
  const places = hints.map(({ offset }) => document.positionAt(offset));
  const namesByLine = new Map<number, number>();
  for (const { line } of places) namesByLine.set(line, (namesByLine.get(line) ?? 0) + 1);
  return hints.map(({ label, tooltip }, index) => {
    const { line } = places[index];
    const endOfLine = (): number => document.getText(Range.create(line, 0, line + 1, 0)).trimEnd().length;
    const position = namesByLine.get(line)! > 1 ? places[index] : { line, character: endOfLine() };
    return { position, label, tooltip, paddingLeft: true };
  });
}

/** For each action, how many vectors begin with it. For a `require`, that it is met. */
export function inlayHintsOf(record: ModelRecord): InlayHint[] {
  const results = resultsOf(record);
  if (results === null) return [];
  const { problem, sources, analysis } = results;
  const { requirements } = analysis;
  const tooltip = `${vectorMeaning(problem.model)} Rest the pointer on an action's name to see its vectors.`;
  const met = sources.requirements.filter((_, index) => requirements[index]?.verdict === 'met');
  return hintsAfter(record.source.textDocument, [
    // The brackets part a count from a number before it, as in `actions: 5`.
    ...[...vectorCounts(results)].map(([offset, count]) => ({
      offset,
      label: `(${counted(count, 'vector')})`,
      tooltip,
    })),
    ...met.map(({ end }) => ({ offset: end, label: '✓ met' })),
  ]);
}

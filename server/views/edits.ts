// Changes to a valid model in our language.
import type { Range, TextEdit } from 'vscode-languageserver';
import { declarationsOf } from '../../src/language/check/names.ts';
import type * as ast from '../../src/language/generated/ast.ts';
import { rangeOf } from '../../src/language/lsp/documents.ts';
import { spanOf } from '../../src/language/syntax/spans.ts';
import type { Approximation } from '../../src/model/approximation.ts';
import type { Problem } from '../../src/model/problem.ts';
import { approximationText } from '../../src/present/schemes.ts';
import { spellName } from '../../src/support/names.ts';
import type { Source } from '../documents/source.ts';

const KEYWORD = 'scheme ';

export function insertion(source: Source, offset: number, newText: string): TextEdit {
  return { range: rangeOf(source, { start: offset, end: offset }), newText };
}

/** Adds lines below a declaration, or else at the end of the file. Its text starts with a line break. */
function linesBelow(source: Source, above: ast.Declaration | undefined, lines: readonly string[]): TextEdit {
  const text = source.textDocument.getText();
  const lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const end = above && spanOf(above).end;
  const restOfLine = end && /^[ \t]*(\/\/[^\r\n]*)?(?=[\r\n]|$)/.exec(text.slice(end));
  if (restOfLine) return insertion(source, end + restOfLine[0].length, lineBreak + lines.join(lineBreak));
  return insertion(source, text.trimEnd().length, lineBreak + lineBreak + lines.join(lineBreak));
}

/** A new `scheme` line, and the place that its name will have. */
export function declareScheme(
  source: Source,
  { model, schemes }: Problem,
  approximation: Approximation,
  stem = approximation.kind === 'tree' ? 'Tree' : 'Found',
): { edit: TextEdit; name: Range } {
  let name = stem;
  for (let number = 2; schemes.some((scheme) => scheme.name === name); number++) name = `${stem}${number}`;
  const declaration = `${KEYWORD}${name} = ${approximationText(model, approximation, spellName)}`;
  const edit = linesBelow(source, declarationsOf(source.syntax!, 'Scheme').at(-1), [declaration]);
  const line = edit.range.start.line + edit.newText.match(/\r\n?|\n/g)!.length;
  const at = (character: number): Range['start'] => ({ line, character });
  return { edit, name: { start: at(KEYWORD.length), end: at(KEYWORD.length + name.length) } };
}

/** Changes the `budget` lines that are there, and adds those that are not. */
export function setBudget(source: Source, limits: readonly { kind: string; value: number }[]): TextEdit[] {
  const declared = declarationsOf(source.syntax!, 'Budget');
  const edits: TextEdit[] = [];
  const lines: string[] = [];
  for (const { kind, value } of limits) {
    const budget = declared.find((other) => other.kind === kind);
    if (budget === undefined) lines.push(`budget ${kind} ${value}`);
    else edits.push({ range: rangeOf(source, spanOf(budget.value)), newText: `${value}` });
  }
  return lines.length === 0 ? edits : [...edits, linesBelow(source, declared.at(-1), lines)];
}

// What is known of an open document. Each part is worked out when first asked for, and goes with its syntax tree.

import type { LangiumDocument, ParseResult } from 'langium';
import type { Range } from 'vscode-languageserver';
import type { Reading } from '../../model/problem.ts';
import type { Span } from '../../support/finding.ts';
import { oncePer } from '../../support/memo.ts';
import { type Compilation, compile } from '../compile.ts';
import type { Source } from '../generated/ast.ts';
import { nameSpan } from '../syntax/spans.ts';
import { indexNames, type NameIndex, occurrenceAt } from './occurrences.ts';

function perTree<Result>(compute: (parsed: ParseResult<Source>) => Result): (document: LangiumDocument) => Result {
  const once = oncePer(compute);
  return ({ parseResult }) => once(parseResult as ParseResult<Source>);
}

export const compilationOf = perTree<Compilation>(compile);

export const namesOf = perTree<NameIndex>(({ value }) => indexNames(value));

export function readingOf(document: LangiumDocument): Reading {
  return compilationOf(document).reading;
}

/** Where the name at the offset is declared, as the reading's sources give it. */
export function declarationAt(document: LangiumDocument, offset: number): Span | undefined {
  const entity = occurrenceAt(namesOf(document), offset)?.entity;
  return typeof entity === 'object' ? nameSpan(entity) : undefined;
}

/** A document of any format. */
export type TextHolder = Pick<LangiumDocument, 'textDocument'>;

export function rangeOf({ textDocument }: TextHolder, { start, end }: Span): Range {
  return { start: textDocument.positionAt(start), end: textDocument.positionAt(end) };
}

export function spanOfRange({ textDocument }: TextHolder, { start, end }: Range): Span {
  return { start: textDocument.offsetAt(start), end: textDocument.offsetAt(end) };
}

export function overlap(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

import type { LangiumDocument } from 'langium';
import type { Formatter } from 'langium/lsp';
import type { FormattingOptions, Range, TextEdit } from 'vscode-languageserver';
import type { Source } from '../generated/ast.ts';
import { format } from '../syntax/format.ts';
import { overlap, rangeOf, readingOf, spanOfRange } from './documents.ts';

/** Text that does not parse, the rows of its tables included, is left alone. */
function editsFor(document: LangiumDocument, { insertSpaces, tabSize }: FormattingOptions, range?: Range): TextEdit[] {
  if (readingOf(document).findings.some(({ code }) => code === 'syntax' || code === 'limit')) return [];
  const wanted = range && spanOfRange(document, range);
  return format(document.parseResult.value as Source, insertSpaces ? ' '.repeat(tabSize) : '\t')
    .filter(({ span }) => wanted === undefined || overlap(span, wanted))
    .map(({ span, text }) => ({ range: rangeOf(document, span), newText: text }));
}

export const FORMATTER: Formatter = {
  formatDocument: (document, { options }) => editsFor(document, options),
  formatDocumentRange: (document, { options, range }) => editsFor(document, options, range),
  formatDocumentOnType: () => [],
  formatOnTypeOptions: undefined,
};

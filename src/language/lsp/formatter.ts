import type { LangiumDocument } from 'langium';
import type { Formatter } from 'langium/lsp';
import type { FormattingOptions, Range, TextEdit } from 'vscode-languageserver';
import type { Source } from '../generated/ast.ts';
import { format } from '../syntax/format.ts';
import type { GuardedResult } from '../syntax/parser.ts';
import { overlap, rangeOf, spanOfRange } from './documents.ts';

/** Text that does not parse is left alone. */
function editsFor(document: LangiumDocument, { insertSpaces, tabSize }: FormattingOptions, range?: Range): TextEdit[] {
  const { value, lexerErrors, parserErrors, refusal } = document.parseResult as GuardedResult<Source>;
  if (refusal !== undefined || lexerErrors.length + parserErrors.length > 0) return [];
  const wanted = range && spanOfRange(document, range);
  return format(value, insertSpaces ? ' '.repeat(tabSize) : '\t')
    .filter(({ span }) => wanted === undefined || overlap(span, wanted))
    .map(({ span, text }) => ({ range: rangeOf(document, span), newText: text }));
}

export const FORMATTER: Formatter = {
  formatDocument: (document, { options }) => editsFor(document, options),
  formatDocumentRange: (document, { options, range }) => editsFor(document, options, range),
  formatDocumentOnType: () => [],
  formatOnTypeOptions: undefined,
};

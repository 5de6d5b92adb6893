import type { TextDocument } from 'vscode-languageserver-textdocument';
import type * as ast from '../../src/language/generated/ast.ts';
import type { Reading } from '../../src/model/problem.ts';

/** One version of a document, read. */
export interface Source {
  /** A copy, which later edits leave alone. */
  readonly textDocument: TextDocument;
  /** Null unless it is in our language, where schemes, budgets and requirements can be added to it. */
  readonly syntax: ast.Source | null;
  readonly reading: Reading;
}

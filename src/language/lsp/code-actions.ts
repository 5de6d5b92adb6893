import type { LangiumDocument, MaybePromise } from 'langium';
import type { CodeActionProvider } from 'langium/lsp';
import { type CodeAction, CodeActionKind, type CodeActionParams, type Command } from 'vscode-languageserver';
import { diagnosticOf } from './diagnostics.ts';
import { compilationOf, overlap, rangeOf, spanOfRange } from './documents.ts';

export class FpomdpCodeActionProvider implements CodeActionProvider {
  getCodeActions(
    document: LangiumDocument,
    params: CodeActionParams,
  ): MaybePromise<(CodeAction | Command)[] | undefined> {
    const wanted = spanOfRange(document, params.range);
    return compilationOf(document).issues.flatMap((issue) => {
      if (issue.fix === undefined || !overlap(issue.span, wanted)) return [];
      const edits = issue.fix.edits.map(({ span, text }) => ({ range: rangeOf(document, span), newText: text }));
      return {
        title: issue.fix.title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnosticOf(document, issue)],
        edit: { changes: { [document.textDocument.uri]: edits } },
      };
    });
  }
}

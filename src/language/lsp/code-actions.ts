import type { CodeActionProvider } from 'langium/lsp';
import { CodeActionKind } from 'vscode-languageserver';
import { diagnosticOf } from './diagnostics.ts';
import { compilationOf, overlap, rangeOf, spanOfRange } from './documents.ts';

export const CODE_ACTIONS: CodeActionProvider = {
  getCodeActions(document, params) {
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
  },
};

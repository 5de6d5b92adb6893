// Requests about a place in a document. Each only reads the model's record, so none waits for a job.
import type {
  CodeAction,
  CodeActionParams,
  Connection,
  Hover,
  HoverParams,
  InlayHintParams,
  MarkupContent,
} from 'vscode-languageserver';
import { declarationAt, overlap, rangeOf, spanOfRange } from '../src/language/lsp/documents.ts';
import { type Langium, langiumDocument } from './documents/langium.ts';
import type { ModelRecord } from './models/record.ts';
import { hoverFromInstances } from './views/companions.ts';
import { hoverAt } from './views/hovers.ts';
import { inlayHintsOf } from './views/inlay-hints.ts';
import { lensesOf } from './views/lenses.ts';
import { quickFixesOf } from './views/quick-fixes.ts';
import type { Workspace } from './workspace.ts';

/** Other requests need the syntax tree of our own language. */
export const FOR_EVERY_FORMAT: readonly string[] = ['hover', 'codeLens', 'inlayHint'].map(
  (name) => `textDocument/${name}`,
);

/** What the language says about a name, and below it what the analysis found. */
async function hover(
  langium: Langium,
  workspace: Workspace,
  record: ModelRecord,
  params: HoverParams,
): Promise<Hover | null> {
  const offset = record.source.textDocument.offsetAt(params.position);
  const document = langiumDocument(langium, params.textDocument.uri);
  const own = document && (await langium.fpomdp.lsp.HoverProvider!.getHoverContent(document, params));
  const found =
    hoverAt(record, (document && declarationAt(document, offset)?.start) ?? offset, workspace.client.extension) ??
    hoverFromInstances(
      params.textDocument.uri,
      offset,
      [...workspace.models.values()].map((model) => model.record),
      workspace.client.extension,
    );
  if (found === null) return own ?? null;
  const parts = own === undefined ? [found.markdown] : [(own.contents as MarkupContent).value, found.markdown];
  return {
    contents: { kind: 'markdown', value: parts.join('\n\n---\n\n') },
    range: own?.range ?? rangeOf(record.source, found.span),
  };
}

async function codeActions(langium: Langium, record: ModelRecord, params: CodeActionParams): Promise<CodeAction[]> {
  const document = langiumDocument(langium, params.textDocument.uri)!;
  const own = (await langium.fpomdp.lsp.CodeActionProvider!.getCodeActions(document, params)) as CodeAction[];
  const only = params.context?.only;
  return [...own, ...quickFixesOf(record, spanOfRange(record.source, params.range))].filter(
    ({ kind }) => !only?.length || only.some((wanted) => wanted === '' || `${kind}.`.startsWith(`${wanted}.`)),
  );
}

export function addFeatures(connection: Connection, langium: Langium, workspace: Workspace): void {
  const onRecord =
    <Params extends { textDocument: { uri: string } }, Result>(
      answer: (record: ModelRecord, params: Params) => Result,
    ) =>
    (params: Params): Result | null => {
      const model = workspace.models.get(params.textDocument.uri);
      return model === undefined ? null : answer(model.record, params);
    };
  connection.onHover(onRecord((record, params) => hover(langium, workspace, record, params)));
  connection.onCodeAction(onRecord((record, params) => codeActions(langium, record, params)));
  connection.onCodeLens(onRecord((record) => lensesOf(record, workspace.client.extension)));
  connection.languages.inlayHint.on(
    onRecord((record, { range }: InlayHintParams) => {
      const wanted = spanOfRange(record.source, range);
      return inlayHintsOf(record).filter(({ position }) =>
        overlap(wanted, spanOfRange(record.source, { start: position, end: position })),
      );
    }),
  );
}

import { Range, type Uri, type TextEditor, ViewColumn, window, workspace, WorkspaceEdit } from 'vscode';
import { insertSchemeRequest } from '../server/protocol.ts';
import type { Marginal } from '../src/model/approximation.ts';
import type { Span } from '../src/support/finding.ts';
import type { Server } from './server.ts';

/** In the column where the document already is, so that it does not cover the report. */
async function select(uri: Uri, selection: Range): Promise<TextEditor> {
  const shown = window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
  return window.showTextDocument(uri, { viewColumn: shown?.viewColumn ?? ViewColumn.One, selection });
}

export async function revealSpan(uri: Uri, { start, end }: Span): Promise<void> {
  const document = await workspace.openTextDocument(uri);
  await select(uri, new Range(document.positionAt(start), document.positionAt(end)));
}

/** Declares a projection scheme in the model, and selects its name. It rejects, with the reason, where it cannot. */
export async function insertScheme(server: Server, uri: Uri, marginals: readonly Marginal[]): Promise<void> {
  const client = await server.client();
  const { edit, name } = await client.sendRequest(insertSchemeRequest, { uri: uri.toString(), marginals });
  const change = new WorkspaceEdit();
  change.replace(uri, client.protocol2CodeConverter.asRange(edit.range), edit.newText);
  if (await workspace.applyEdit(change)) await select(uri, client.protocol2CodeConverter.asRange(name));
}

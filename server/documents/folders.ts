// A problem in RDDL may span several files of one folder. An open document counts as the editor has it, saved or not.
import path from 'node:path';
import { URI } from 'langium';
import { type Connection, DidChangeWatchedFilesNotification } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Folder } from '../../src/model/problem.ts';
import { folderOf } from '../../src/node/folder.ts';
import type { Workspace } from '../workspace.ts';
import type { Source } from './source.ts';

/** Undefined for a document that is not on the disk. */
export function pathOf(uri: string): string | undefined {
  const { scheme, fsPath } = URI.parse(uri);
  return scheme === 'file' ? fsPath : undefined;
}

export function uriOf(file: string): string {
  return URI.file(file).toString();
}

export function folderAround(uri: string, open: readonly TextDocument[]): Folder | undefined {
  const file = pathOf(uri);
  const texts = open.flatMap((document) => {
    const other = pathOf(document.uri);
    return other === undefined ? [] : [[other, document.getText()] as const];
  });
  return file === undefined ? undefined : folderOf(file, new Map(texts));
}

/** Whether the reading may come out differently after a change to another document. */
function mayDependOn({ textDocument, reading }: Source, changed: string): boolean {
  const [own, other] = [textDocument.uri, changed].map(pathOf);
  if (reading.companions === undefined || own === undefined || other === undefined || own === other) return false;
  if (reading.companions.some((companion) => companion.path === other)) return true;
  // Any neighbour can bring a block that was missing, or an instance for a domain's list.
  return reading.problem === null && path.dirname(own) === path.dirname(other);
}

/** Reads a document again when a file that it draws on is edited, closed, or changed on the disk. */
export function followFolders(connection: Connection, workspace: Workspace): void {
  const { documents, reader } = workspace;
  const rereadDependants = (changed: string): void => {
    for (const { uri } of documents.all()) {
      const source = workspace.models.get(uri)?.record.source;
      // A reading under way may have seen the old text.
      if (uri !== changed && (source ? mayDependOn(source, changed) : reader.pending(uri))) reader.touch(uri);
    }
  };
  let isWatching = false;
  documents.onDidChangeContent(({ document }) => {
    rereadDependants(document.uri);
    const canWatch = workspace.client.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration;
    if (isWatching || !canWatch || !(document.languageId === 'rddl' || /\.rddl2?$/i.test(document.uri))) return;
    isWatching = true;
    const watchers = [{ globPattern: '**/*.{rddl,RDDL,rddl2}' }];
    connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
  });
  documents.onDidSave(({ document }) => {
    for (const model of workspace.models.values()) {
      if (mayDependOn(model.record.source, document.uri))
        void workspace.modelAt(model.uri).then((latest) => latest?.analyzeIfDue());
    }
  });
  documents.onDidClose(({ document }) => rereadDependants(document.uri));
  connection.onDidChangeWatchedFiles(({ changes }) => changes.forEach(({ uri }) => rereadDependants(uri)));
}

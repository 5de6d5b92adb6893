// Langium, set up for files that stand alone: it reads nothing from the disk, and builds a document when told to.
import { DefaultServiceRegistry, EmptyFileSystem, type LangiumCoreServices, type LangiumDocument, URI } from 'langium';
import type { Connection } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type * as ast from '../../src/language/generated/ast.ts';
import { readingOf } from '../../src/language/lsp/documents.ts';
import { createFpomdpServices, type FpomdpServices } from '../../src/language/lsp/services.ts';
import type { Source } from './source.ts';

export type Langium = FpomdpServices;

/** `formatOf` has decided which documents are ours, whatever their names. */
class OneLanguage extends DefaultServiceRegistry {
  override getServices(): LangiumCoreServices {
    return this.all[0];
  }
}

export function createLangium(connection: Connection): Langium {
  const langium = createFpomdpServices({ connection, ...EmptyFileSystem }, undefined, {
    ServiceRegistry: (shared) => new OneLanguage(shared),
    lsp: { DocumentUpdateHandler: () => ({}) },
  });
  // Langium would publish its diagnostics over those that carry the results.
  langium.shared.workspace.DocumentBuilder.updateBuildOptions = { validation: false };
  // It would also wait for settings and folders, and needs neither.
  void langium.shared.workspace.ConfigurationProvider.initialized({});
  void langium.shared.workspace.WorkspaceManager.initializeWorkspace([]);
  return langium;
}

export function langiumDocument({ shared }: Langium, uri: string): LangiumDocument | undefined {
  return shared.workspace.LangiumDocuments.getDocument(URI.parse(uri));
}

/** It reads the open document, which is `text` unless an edit came meanwhile. */
export async function readNative(langium: Langium, text: TextDocument): Promise<Source> {
  await langium.shared.workspace.DocumentBuilder.update([URI.parse(text.uri)], []);
  const document = langiumDocument(langium, text.uri)!;
  return { textDocument: text, syntax: document.parseResult.value as ast.Source, reading: readingOf(document) };
}

export async function forgetNative(langium: Langium, uri: string): Promise<void> {
  if (langiumDocument(langium, uri)) await langium.shared.workspace.DocumentBuilder.update([], [URI.parse(uri)]);
}

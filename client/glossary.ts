import { commands, Uri } from 'vscode';
import { entryFor } from '../src/present/glossary.ts';

/** Shows the page that comes with the extension, at the entry for a term if one is given. */
export async function showGlossary(extension: Uri, term: unknown): Promise<void> {
  const fragment = (typeof term === 'string' && entryFor(term)?.anchor) || '';
  const page = Uri.joinPath(extension, 'docs', 'concepts.md').with({ fragment });
  await commands.executeCommand('markdown.showPreviewToSide', page);
}

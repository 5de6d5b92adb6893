import { EmptyFileSystem, URI } from 'langium';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createFpomdpServices } from '../../src/language/lsp/services.ts';

const { shared, fpomdp } = createFpomdpServices(EmptyFileSystem);
let opened = 0;

export const lsp = fpomdp.lsp;

/** Builds a document as the server does. `‸` marks the cursor. */
export async function open(marked) {
  const uri = URI.parse(`file:///model${opened++}.fpomdp`);
  const document = shared.workspace.LangiumDocumentFactory.fromString(marked.replace('‸', ''), uri);
  shared.workspace.LangiumDocuments.addDocument(document);
  await shared.workspace.DocumentBuilder.build([document], { validation: true });
  const { textDocument } = document;
  const edited = (edits) => TextDocument.applyEdits(textDocument, edits);
  return {
    document,
    at: { textDocument, position: textDocument.positionAt(marked.indexOf('‸')) },
    edited,
    /** The text with each range marked «like this». */
    marked: (ranges) => edited(ranges.map((range) => ({ range, newText: `«${textDocument.getText(range)}»` }))),
  };
}

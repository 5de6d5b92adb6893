import type { LangiumDocument } from 'langium';
import type { DefinitionProvider, DocumentHighlightProvider, ReferencesProvider, RenameProvider } from 'langium/lsp';
import { DocumentHighlightKind, LSPErrorCodes, type Position, ResponseError } from 'vscode-languageserver';
import { quoteName } from '../../support/names.ts';
import { applyEdits, type Edit } from '../findings.ts';
import type { Source } from '../generated/ast.ts';
import { parse } from '../module.ts';
import { lexemeAt, nameOf } from '../syntax/scanner.ts';
import { namesOf, rangeOf } from './documents.ts';
import {
  type Entity,
  indexNames,
  type NameIndex,
  type Occurrence,
  occurrenceAt,
  occurrencesOf,
} from './occurrences.ts';

function occurrenceUnder(document: LangiumDocument, position: Position): Occurrence | undefined {
  const occurrence = occurrenceAt(namesOf(document), document.textDocument.offsetAt(position));
  return typeof occurrence?.entity === 'object' ? occurrence : undefined;
}

/** Of the declared name at the position. */
function allOccurrences(document: LangiumDocument, position: Position): Occurrence[] {
  const occurrence = occurrenceUnder(document, position);
  return occurrence === undefined ? [] : occurrencesOf(namesOf(document), occurrence.entity);
}

export const DEFINITIONS: DefinitionProvider = {
  getDefinition: (document, { position }) =>
    allOccurrences(document, position)
      .filter(({ isDeclaration }) => isDeclaration)
      .map((declaration) => ({
        targetUri: document.textDocument.uri,
        targetRange: rangeOf(document, declaration),
        targetSelectionRange: rangeOf(document, declaration),
        originSelectionRange: rangeOf(document, occurrenceUnder(document, position)!),
      })),
};

export const REFERENCES: ReferencesProvider = {
  findReferences: (document, { position, context }) =>
    allOccurrences(document, position)
      .filter(({ isDeclaration }) => context.includeDeclaration || !isDeclaration)
      .map((occurrence) => ({ uri: document.textDocument.uri, range: rangeOf(document, occurrence) })),
};

export const HIGHLIGHTS: DocumentHighlightProvider = {
  getDocumentHighlight: (document, { position }) =>
    allOccurrences(document, position).map((occurrence) => ({
      range: rangeOf(document, occurrence),
      kind: occurrence.isDeclaration ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    })),
};

export const RENAMING: RenameProvider = {
  prepareRename(document, { position }) {
    const occurrence = occurrenceUnder(document, position);
    return occurrence && rangeOf(document, occurrence);
  },
  rename(document, { position, newName }) {
    const typed = newName.trim();
    const lexeme = lexemeAt(typed, 0);
    const text = quoteName(lexeme.kind === 'string' && lexeme.text === typed ? nameOf(typed) : typed);
    const edits = allOccurrences(document, position).map((span) => ({ span, text }));
    if (edits.length === 0 || typed === '') return undefined;
    checkRenaming(document, edits, text);
    const changes = edits.map(({ span }) => ({ range: rangeOf(document, span), newText: text }));
    return { changes: { [document.textDocument.uri]: changes } };
  },
};

/** Tries the edits, and refuses them unless every name still means what it did. */
function checkRenaming(document: LangiumDocument, edits: readonly Edit[], name: string): void {
  if (document.parseResult.parserErrors.length > 0) {
    throw new ResponseError(LSPErrorCodes.RequestFailed, 'Fix the syntax error first: it may hide uses of this name.');
  }
  const renamed = parse<Source>(applyEdits(document.textDocument.getText(), edits));
  if (shapeOf(indexNames(renamed.value)) !== shapeOf(namesOf(document))) {
    throw new ResponseError(LSPErrorCodes.RequestFailed, `The name ${name} is already in use.`);
  }
}

/** Which occurrences belong together, whatever they are called, and how many names are declared twice. */
function shapeOf({ occurrences, duplicates }: NameIndex): string {
  const numbers = new Map<Entity, number>();
  for (const { entity } of occurrences) if (!numbers.has(entity)) numbers.set(entity, numbers.size);
  return `${duplicates}:${occurrences.map(({ entity }) => numbers.get(entity)).join()}`;
}

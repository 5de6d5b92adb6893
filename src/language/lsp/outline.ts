import type { AstNode, LangiumDocument } from 'langium';
import type { DocumentSymbolProvider } from 'langium/lsp';
import { type DocumentSymbol, SymbolKind } from 'vscode-languageserver';
import { excerpt } from '../../support/words.ts';
import type * as ast from '../generated/ast.ts';
import { nameSpan, spanOf, textOf } from '../syntax/spans.ts';
import { rangeOf } from './documents.ts';

export const OUTLINE: DocumentSymbolProvider = {
  getSymbols(document) {
    const source = document.parseResult.value as ast.Source;
    const children = source.declarations.flatMap((declaration) => symbolsOf(document, declaration));
    return symbol(document, source, source.name, SymbolKind.Module, 'model').map((model) => ({ ...model, children }));
  },
};

/** Editors reject a symbol with a blank name, which a file has while it is typed. */
function symbol(
  document: LangiumDocument,
  node: AstNode,
  name: string | undefined,
  kind: SymbolKind,
  detail = '',
): DocumentSymbol[] {
  if (!name?.trim()) return [];
  return [
    { name, kind, detail, range: rangeOf(document, spanOf(node)), selectionRange: rangeOf(document, nameSpan(node)) },
  ];
}

function brief(node: AstNode | undefined): string {
  return node === undefined ? '' : excerpt(textOf(node));
}

function symbolsOf(document: LangiumDocument, node: ast.Declaration): DocumentSymbol[] {
  switch (node.$type) {
    case 'Constant':
      return symbol(document, node, node.name, SymbolKind.Constant, brief(node.value));
    case 'Definition':
      return symbol(document, node, node.name, SymbolKind.Function, 'def');
    case 'Variables': {
      const detail = `${node.visible ? 'visible ' : ''}${node.kind}: ${brief(node.domain)}`;
      const kind = node.kind === 'state' ? SymbolKind.Variable : SymbolKind.Event;
      return node.variables.flatMap((variable) => symbol(document, variable, variable.name, kind, detail));
    }
    case 'Network':
      return symbol(document, node, node.kind, SymbolKind.Namespace);
    case 'Action': {
      const stages = node.stages.length === 0 ? '' : ` at ${node.stages.map(brief).join(', ')}`;
      const condition = node.condition === undefined ? '' : ` when ${brief(node.condition)}`;
      return symbol(document, node, node.name, SymbolKind.Method, `action${stages}${condition}`);
    }
    case 'Scheme':
      return symbol(document, node, node.name, SymbolKind.Struct, brief(node.body));
    default:
      return symbol(document, node, brief(node), SymbolKind.Property);
  }
}

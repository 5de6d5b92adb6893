// Answers are made for VS Code. This brings each down to what another editor has said that it understands.
import {
  type ClientCapabilities,
  type CodeAction,
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  type DocumentSymbol,
  type Hover,
  InsertTextFormat,
  type LocationLink,
  type MarkupContent,
  type MarkupKind,
  type SignatureHelp,
  type SymbolInformation,
  SymbolKind,
} from 'vscode-languageserver';
import { APPLY_FIX } from '../protocol.ts';
import { plainText, portableMarkdown } from './markup.ts';

/** An editor that lists no kinds knows only those of LSP's first version, which end here. */
const LAST_BASIC = { symbol: SymbolKind.Array, completion: CompletionItemKind.Reference };

function kindFor<Kind extends number>(
  kind: Kind,
  known: readonly Kind[] | undefined,
  last: Kind,
  fallback: Kind,
): Kind {
  return (known?.includes(kind) ?? kind <= last) ? kind : fallback;
}

function markupFor(content: unknown, formats: readonly MarkupKind[] | undefined): MarkupContent {
  const { value } = content as MarkupContent;
  // The formats are in the order of preference.
  return formats?.[0] === 'markdown'
    ? { kind: 'markdown', value: portableMarkdown(value) }
    : { kind: 'plaintext', value: plainText(value) };
}

function hover(answer: Hover, { textDocument }: ClientCapabilities): Hover {
  return { ...answer, contents: markupFor(answer.contents, textDocument?.hover?.contentFormat) };
}

/** A name goes in as its label, and a template is left out. */
function withoutSnippet({ insertTextFormat, ...item }: CompletionItem): CompletionItem[] {
  if (insertTextFormat !== InsertTextFormat.Snippet) return [item];
  return item.kind === CompletionItemKind.Snippet
    ? []
    : [{ ...item, textEdit: { ...item.textEdit!, newText: item.label } }];
}

function completion(list: CompletionList, { textDocument }: ClientCapabilities): CompletionList {
  const { completionItem, completionItemKind } = textDocument?.completion ?? {};
  const understood = completionItem?.snippetSupport ? list.items : list.items.flatMap(withoutSnippet);
  const items = understood.map(({ kind, documentation, ...item }) => ({
    ...item,
    // The command that opens signature help is VS Code's own.
    command: undefined,
    kind: kind && kindFor(kind, completionItemKind?.valueSet, LAST_BASIC.completion, CompletionItemKind.Value),
    documentation: documentation && markupFor(documentation, completionItem?.documentationFormat),
  }));
  return { ...list, items };
}

function signatureHelp(help: SignatureHelp, { textDocument }: ClientCapabilities): SignatureHelp {
  const { documentationFormat, parameterInformation } = textDocument?.signatureHelp?.signatureInformation ?? {};
  const signatures = help.signatures.map(({ label, documentation, parameters }) => ({
    label,
    documentation: documentation && markupFor(documentation, documentationFormat),
    parameters: parameterInformation?.labelOffsetSupport
      ? parameters
      : parameters!.map((parameter) => ({ label: label.slice(...(parameter.label as [number, number])) })),
  }));
  return { ...help, signatures };
}

function definition(links: LocationLink[], { textDocument }: ClientCapabilities): unknown {
  if (textDocument?.definition?.linkSupport) return links;
  return links.map(({ targetUri, targetSelectionRange }) => ({ uri: targetUri, range: targetSelectionRange }));
}

function documentSymbol(symbols: DocumentSymbol[], { textDocument }: ClientCapabilities, uri: string): unknown {
  const { symbolKind, hierarchicalDocumentSymbolSupport } = textDocument?.documentSymbol ?? {};
  const known = (kind: SymbolKind): SymbolKind =>
    kindFor(kind, symbolKind?.valueSet, LAST_BASIC.symbol, SymbolKind.Variable);
  const nested = (symbol: DocumentSymbol): DocumentSymbol => ({
    ...symbol,
    kind: known(symbol.kind),
    children: symbol.children?.map(nested),
  });
  const flat = ({ name, kind, range, children = [] }: DocumentSymbol, containerName?: string): SymbolInformation[] => [
    { name, kind: known(kind), location: { uri, range }, containerName },
    ...children.flatMap((child) => flat(child, name)),
  ];
  return hierarchicalDocumentSymbolSupport ? symbols.map(nested) : symbols.flatMap((symbol) => flat(symbol));
}

/** As a command, a fix reaches the text only if the editor takes edits from the server. */
export function takesFixesAsCommands({ textDocument, workspace }: ClientCapabilities): boolean {
  return !textDocument?.codeAction?.codeActionLiteralSupport && workspace?.applyEdit === true;
}

function codeAction(actions: CodeAction[], capabilities: ClientCapabilities, uri: string): unknown {
  if (!takesFixesAsCommands(capabilities)) return actions;
  return actions.map(({ title, edit }) => ({ title, command: APPLY_FIX, arguments: [uri, edit!.changes![uri]] }));
}

type Adapter = (answer: never, capabilities: ClientCapabilities, uri: string) => unknown;

const ADAPTERS: ReadonlyMap<string, Adapter> = new Map(
  Object.entries({ hover, completion, signatureHelp, definition, documentSymbol, codeAction }).map(
    ([name, adapter]) => [`textDocument/${name}`, adapter],
  ),
);

export function adapted(method: string, uri: string, answer: unknown, capabilities: ClientCapabilities): unknown {
  const adapter = ADAPTERS.get(method);
  return adapter === undefined || answer === null || answer === undefined
    ? answer
    : adapter(answer as never, capabilities, uri);
}

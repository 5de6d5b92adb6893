import { Disposable, EventEmitter, languages, TabInputText, type TextDocument, window, workspace } from 'vscode';
import { formatOf, MODEL_FORMATS } from '../server/documents/format.ts';

export const MODEL_SCHEMES: readonly string[] = ['file', 'untitled'];

export function isModel(document: TextDocument): boolean {
  return MODEL_FORMATS.some((id) => id === document.languageId) && MODEL_SCHEMES.includes(document.uri.scheme);
}

/** Gives a plain-text file the language that its content shows, once, so that the user can change it back. */
export function recognizeModels(): Disposable {
  const seen = new Set<string>();
  const recognize = (document: TextDocument): void => {
    if (document.languageId !== 'plaintext' || seen.has(document.uri.toString())) return;
    const format = formatOf(document.fileName, document.languageId, document.getText());
    if (format === null) return;
    seen.add(document.uri.toString());
    void languages.setTextDocumentLanguage(document, format);
  };
  workspace.textDocuments.forEach(recognize);
  const forgetClosed = window.tabGroups.onDidChangeTabs(({ closed }) => {
    for (const { input } of closed) if (input instanceof TabInputText) seen.delete(input.uri.toString());
  });
  // A model has several lines, so other keystrokes need no look at the text.
  const followEdits = workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.some(({ text }) => text.includes('\n'))) recognize(document);
  });
  return Disposable.from(workspace.onDidOpenTextDocument(recognize), followEdits, forgetClosed);
}

/** The model whose editor last had the focus. It stays while the user is in the report, or in another file. */
export class ActiveModel implements Disposable {
  #document: TextDocument | null = null;
  readonly #changed = new EventEmitter<TextDocument | null>();
  readonly #listening: Disposable;
  readonly onDidChange = this.#changed.event;

  constructor() {
    const refresh = (): void => this.#refresh();
    this.#listening = Disposable.from(
      window.onDidChangeActiveTextEditor(refresh),
      workspace.onDidOpenTextDocument(refresh),
      workspace.onDidCloseTextDocument(refresh),
      this.#changed,
    );
    refresh();
  }

  get document(): TextDocument | null {
    return this.#document;
  }

  dispose(): void {
    this.#listening.dispose();
  }

  #refresh(): void {
    const candidates = [
      window.activeTextEditor?.document,
      this.#document,
      ...window.visibleTextEditors.map(({ document }) => document),
    ];
    const document = candidates.find((candidate) => candidate && !candidate.isClosed && isModel(candidate)) ?? null;
    if (document === this.#document) return;
    this.#document = document;
    this.#changed.fire(document);
  }
}

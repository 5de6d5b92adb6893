import { setTimeout as sleep } from 'node:timers/promises';
import { URI } from 'langium';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { readModel } from '../../src/formats/read.ts';
import type { Reading } from '../../src/model/problem.ts';
import { messageOf } from '../../src/support/errors.ts';
import { folderAround } from './folders.ts';
import { formatOf, nameInFormat } from './format.ts';
import { forgetNative, type Langium, readNative } from './langium.ts';
import type { Source } from './source.ts';

/** A document that took longer to read waits as long again after an edit, so that typing does not pile up readings. */
const SLOW_READING_MS = 40;
const LONGEST_PAUSE_MS = 1000;

/** Null is a document that was closed, or is no model. */
type SourceListener = (uri: string, source: Source | null) => void;

function unreadable(error: unknown): Reading {
  const message = `A defect in fpomdp kept it from reading this file: ${messageOf(error)}`;
  const span = { start: 0, end: 0 };
  return { problem: null, sources: null, findings: [{ severity: 'error', code: 'defect', message, span }] };
}

/** Reads open documents in any format, one at a time, and skips every version that is already out of date. */
export class Reader {
  readonly #langium: Langium;
  readonly #onSource: SourceListener;
  readonly #pending = new Map<string, Promise<void>>();
  readonly #edited = new Set<string>();
  readonly #readingMs = new Map<string, number>();
  #queue: Promise<Source | null> = Promise.resolve(null);

  constructor(langium: Langium, onSource: SourceListener) {
    this.#langium = langium;
    this.#onSource = onSource;
  }

  /** The document was opened, edited or closed. */
  touch(uri: string): void {
    this.#edited.add(uri);
    if (!this.#pending.has(uri)) this.#pending.set(uri, this.#catchUp(uri));
  }

  /** Resolves when the latest version has been read. Undefined if it has. */
  pending(uri: string): Promise<void> | undefined {
    return this.#pending.get(uri);
  }

  async #catchUp(uri: string): Promise<void> {
    let source: Source | null = null;
    while (this.#edited.has(uri)) {
      const lastMs = this.#readingMs.get(uri) ?? 0;
      if (lastMs > SLOW_READING_MS) await sleep(Math.min(lastMs, LONGEST_PAUSE_MS));
      source = await (this.#queue = this.#queue.then(() => this.#readLatest(uri)));
    }
    this.#pending.delete(uri);
    this.#onSource(uri, source);
  }

  async #readLatest(uri: string): Promise<Source | null> {
    this.#edited.delete(uri);
    const open = this.#langium.shared.workspace.TextDocuments.get(uri);
    const text = open && TextDocument.create(uri, open.languageId, open.version, open.getText());
    const started = performance.now();
    let source: Source | null;
    try {
      source = text === undefined ? null : await this.#read(text);
    } catch (error) {
      source = { textDocument: text!, syntax: null, reading: unreadable(error) };
    }
    if (!source?.syntax) await forgetNative(this.#langium, uri);
    // The first reading also loads code, so it says nothing about the next.
    if (source === null) this.#readingMs.delete(uri);
    else this.#readingMs.set(uri, this.#readingMs.has(uri) ? performance.now() - started : 0);
    return source;
  }

  async #read(text: TextDocument): Promise<Source | null> {
    const { path } = URI.parse(text.uri);
    const format = formatOf(path, text.languageId, text.getText());
    if (format === null) return null;
    if (format === 'fpomdp') return readNative(this.#langium, text);
    const folder =
      format === 'rddl' ? folderAround(text.uri, this.#langium.shared.workspace.TextDocuments.all()) : undefined;
    const reading = await readModel(nameInFormat(path, format), text.getText(), {}, folder);
    return { textDocument: text, syntax: null, reading };
  }
}

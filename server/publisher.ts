import { type ClientCapabilities, CodeLensRefreshRequest, type Connection } from 'vscode-languageserver';
import { isSameData } from '../src/support/same-data.ts';
import { DiagnosticBoard } from './diagnostic-board.ts';
import type { ModelRecord } from './models/record.ts';
import { type ModelSnapshot, snapshotNotification, statusNotification } from './protocol.ts';
import { encodeChanges } from './snapshot-codec.ts';
import { diagnosticsByFile } from './views/companions.ts';
import { inlayHintsOf } from './views/inlay-hints.ts';
import { lensesOf } from './views/lenses.ts';
import { statusOf } from './views/status.ts';

/** What the editor at the other end can do. */
export interface Client {
  readonly capabilities: ClientCapabilities;
  /** It is our VS Code extension. */
  readonly extension: boolean;
}

/** Sends each view of a record to the editor, if it differs from what the editor has. */
export class Publisher {
  readonly #connection: Connection;
  readonly #client: () => Client;
  readonly #board: DiagnosticBoard;
  readonly #sent = new Map<string, Record<string, unknown>>();
  /** The watched documents, each with the last snapshot that was sent. */
  readonly #watched = new Map<string, ModelSnapshot | null>();

  constructor(connection: Connection, client: () => Client) {
    this.#connection = connection;
    this.#client = client;
    this.#board = new DiagnosticBoard((params) => quietly(connection.sendDiagnostics(params)));
  }

  isWatched(uri: string): boolean {
    return this.#watched.has(uri);
  }

  setWatched(uri: string, watching: boolean): void {
    if (watching) this.#watched.set(uri, null);
    else this.#watched.delete(uri);
  }

  publish(record: ModelRecord): void {
    const { capabilities, extension } = this.#client();
    const { uri, version } = record.source.textDocument;
    const sent = this.#sent.get(uri) ?? {};
    this.#sent.set(uri, sent);
    const offer = <View>(name: string, view: View, send: (view: View) => Promise<void>): void => {
      if (isSameData(sent[name], view)) return;
      sent[name] = view;
      quietly(send(view));
    };
    const connection = this.#connection;
    const status = statusOf(record);
    this.#board.post(uri, { version, byFile: diagnosticsByFile(record) });
    if (extension) offer('status', status, () => connection.sendNotification(statusNotification, status));
    if (capabilities.workspace?.codeLens?.refreshSupport) {
      offer('lenses', lensesOf(record, extension), () => connection.sendRequest(CodeLensRefreshRequest.type));
    }
    if (capabilities.workspace?.inlayHint?.refreshSupport) {
      offer('hints', inlayHintsOf(record), () => connection.languages.inlayHint.refresh());
    }
    const previous = this.#watched.get(uri);
    if (previous === undefined) return;
    const { problem, analysis } = record;
    const snapshot = { status, version, problem, sources: record.source.reading.sources, analysis };
    const changes = encodeChanges(previous, snapshot);
    this.#watched.set(uri, snapshot);
    quietly(connection.sendNotification(snapshotNotification, { uri, first: previous === null, changes }));
  }

  withdraw(uri: string): void {
    if (this.#watched.has(uri)) this.#watched.set(uri, null);
    this.#sent.delete(uri);
    this.#board.post(uri, null);
  }
}

/** An editor that is closing may refuse a message, and then nobody is left to tell. */
function quietly(sending: Promise<void>): void {
  sending.catch(() => {});
}

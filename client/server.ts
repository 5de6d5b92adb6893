import { Disposable, EventEmitter, type ExtensionContext, type Uri, workspace } from 'vscode';
import { LanguageClient, State, TransportKind } from 'vscode-languageclient/node';
import { MODEL_FORMATS } from '../server/documents/format.ts';
import {
  type InitializationOptions,
  type ModelSnapshot,
  type ModelStatus,
  snapshotNotification,
  statusNotification,
  watchNotification,
} from '../server/protocol.ts';
import { applyChanges } from '../server/snapshot-codec.ts';
import { MODEL_SCHEMES } from './active-model.ts';

export type SnapshotListener = (snapshot: ModelSnapshot) => void;

interface Watch {
  readonly listeners: Set<SnapshotListener>;
  snapshot: ModelSnapshot | null;
}

function createClient(context: ExtensionContext): LanguageClient {
  const program = { module: context.asAbsolutePath('dist/server.cjs'), transport: TransportKind.stdio };
  return new LanguageClient('fpomdp', 'fpomdp', program, {
    documentSelector: MODEL_FORMATS.flatMap((language) => MODEL_SCHEMES.map((scheme) => ({ language, scheme }))),
    synchronize: { configurationSection: 'fpomdp' },
    initializationOptions: (): InitializationOptions => ({
      extension: true,
      settings: workspace.getConfiguration().get('fpomdp'),
    }),
    markdown: { isTrusted: false, supportHtml: false },
  });
}

/** The language server, as the rest of the extension sees it. Its process starts when it is first needed. */
export class Server {
  readonly #client: LanguageClient;
  readonly #statuses = new Map<string, ModelStatus>();
  readonly #watches = new Map<string, Watch>();
  readonly #statusChanged = new EventEmitter<void>();
  readonly onDidChangeStatus = this.#statusChanged.event;

  constructor(context: ExtensionContext) {
    this.#client = createClient(context);
    this.#client.onDidChangeState(({ newState }) => this.#onState(newState));
    this.#client.onNotification(statusNotification, (status) => {
      this.#statuses.set(status.uri, status);
      this.#statusChanged.fire();
    });
    this.#client.onNotification(snapshotNotification, ({ uri, first, changes }) => {
      const watch = this.#watches.get(uri);
      if (watch === undefined || (watch.snapshot === null && !first)) return;
      watch.snapshot = applyChanges(first ? null : watch.snapshot, changes);
      for (const listener of watch.listeners) listener(watch.snapshot);
    });
    context.subscriptions.push(workspace.onDidCloseTextDocument(({ uri }) => this.#statuses.delete(uri.toString())));
  }

  get isStopped(): boolean {
    return this.#client.state === State.Stopped || this.#client.state === State.StartFailed;
  }

  async client(): Promise<LanguageClient> {
    await this.#client.start();
    return this.#client;
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.client();
  }

  async stop(): Promise<void> {
    // A server that does not answer is killed all the same.
    if (this.#client.isRunning()) await this.#client.stop().catch(() => {});
  }

  statusOf(uri: Uri): ModelStatus | undefined {
    return this.#statuses.get(uri.toString());
  }

  /**
   * Tells `listener` the document's snapshot, soon and after each change, and deepens its analysis to loss against
   * cost. Fields that did not change keep their identity. Nothing is sent while nobody watches.
   */
  watch(document: Uri, listener: SnapshotListener): Disposable {
    const uri = document.toString();
    const watch = this.#watches.get(uri) ?? { listeners: new Set(), snapshot: null };
    if (!this.#watches.has(uri)) this.#sendWatch(uri, true);
    this.#watches.set(uri, watch);
    watch.listeners.add(listener);
    queueMicrotask(() => watch.snapshot !== null && watch.listeners.has(listener) && listener(watch.snapshot));
    return new Disposable(() => {
      if (!watch.listeners.delete(listener) || watch.listeners.size > 0) return;
      this.#watches.delete(uri);
      this.#sendWatch(uri, false);
    });
  }

  #sendWatch(uri: string, watching: boolean): void {
    if (this.#client.isRunning()) void this.#client.sendNotification(watchNotification, { uri, watching });
  }

  #onState(state: State): void {
    if (state === State.Running) for (const uri of this.#watches.keys()) this.#sendWatch(uri, true);
    else this.#statuses.clear();
    this.#statusChanged.fire();
  }
}

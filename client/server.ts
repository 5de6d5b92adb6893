import { join } from 'node:path';
import {
  Disposable,
  EventEmitter,
  type ExtensionContext,
  type LogOutputChannel,
  type Uri,
  window,
  workspace,
} from 'vscode';
import { CloseAction, type ErrorHandler, LanguageClient, State, TransportKind } from 'vscode-languageclient/node';
import { MODEL_FORMATS } from '../server/documents/format.ts';
import {
  type InitializationOptions,
  type ModelSnapshot,
  type ModelStatus,
  SHOW_GLOSSARY,
  snapshotNotification,
  statusNotification,
  watchNotification,
} from '../server/protocol.ts';
import { applyChanges } from '../server/snapshot-codec.ts';
import { MODEL_SCHEMES } from './active-model.ts';

type SnapshotListener = (snapshot: ModelSnapshot) => void;

interface Watch {
  readonly listeners: Set<SnapshotListener>;
  snapshot: ModelSnapshot | null;
}

const NOT_STARTED =
  'The language server did not start. The output "fpomdp" may say why. Run "fpomdp: Restart Server" to try again.';

/** One life of the server. A client whose start has failed cannot start again, so a restart makes a new one. */
class Client extends LanguageClient {
  #isRetired = false;

  constructor(context: ExtensionContext, outputChannel: LogOutputChannel) {
    const program = { module: context.asAbsolutePath('dist/server.cjs'), transport: TransportKind.stdio };
    super('fpomdp', 'fpomdp', program, {
      documentSelector: MODEL_FORMATS.flatMap((language) => MODEL_SCHEMES.map((scheme) => ({ language, scheme }))),
      synchronize: { configurationSection: 'fpomdp' },
      initializationOptions: (): InitializationOptions => ({
        extension: true,
        storeFolder: join(context.globalStorageUri.fsPath, 'solved'),
        settings: workspace.getConfiguration().get('fpomdp'),
      }),
      initializationFailedHandler: () => false,
      markdown: { isTrusted: { enabledCommands: [SHOW_GLOSSARY] }, supportHtml: false },
      outputChannel,
    });
  }

  /** The protocol's own words go to the output alone. The status bar and the commands say what they mean. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  /** Only a server that crashed while it was in use starts again by itself. */
  override createDefaultErrorHandler(maxRestartCount?: number): ErrorHandler {
    const usual = super.createDefaultErrorHandler(maxRestartCount);
    return {
      error: (...args) => usual.error(...args),
      closed: () => (this.#isRetired || !this.isRunning() ? { action: CloseAction.DoNotRestart } : usual.closed()),
    };
  }

  async retire(): Promise<void> {
    this.#isRetired = true;
    // A server that does not answer is killed all the same.
    await this.stop().catch(() => {});
  }
}

/** The language server, as the rest of the extension sees it. Its process starts when it is first needed. */
export class Server {
  readonly #context: ExtensionContext;
  readonly #output = window.createOutputChannel('fpomdp', { log: true });
  #client: Client;
  /** Settles when the last restart has put its new client in place. */
  #replaced = Promise.resolve();
  readonly #statuses = new Map<string, ModelStatus>();
  readonly #watches = new Map<string, Watch>();
  readonly #statusChanged = new EventEmitter<void>();
  readonly onDidChangeStatus = this.#statusChanged.event;

  constructor(context: ExtensionContext) {
    this.#context = context;
    this.#client = this.#createClient();
    context.subscriptions.push(
      this.#output,
      workspace.onDidCloseTextDocument(({ uri }) => this.#statuses.delete(uri.toString())),
    );
  }

  get isStopped(): boolean {
    return this.#client.state === State.Stopped || this.#client.state === State.StartFailed;
  }

  async client(): Promise<LanguageClient> {
    await this.#replaced;
    const client = this.#client;
    await client.start().catch(() => {});
    if (client.isRunning()) return client;
    if (client !== this.#client) return this.client();
    throw new Error(NOT_STARTED);
  }

  async restart(): Promise<void> {
    this.#replaced = this.#replaced.then(async () => {
      await this.stop();
      this.#client = this.#createClient();
    });
    await this.client();
  }

  stop(): Promise<void> {
    return this.#client.retire();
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

  #createClient(): Client {
    const client = new Client(this.#context, this.#output);
    client.onDidChangeState(({ newState }) => client === this.#client && this.#onState(newState));
    client.onNotification(statusNotification, (status) => {
      this.#statuses.set(status.uri, status);
      this.#statusChanged.fire();
    });
    client.onNotification(snapshotNotification, ({ uri, first, changes }) => {
      const watch = this.#watches.get(uri);
      if (watch === undefined || (watch.snapshot === null && !first)) return;
      watch.snapshot = applyChanges(first ? null : watch.snapshot, changes);
      for (const listener of watch.listeners) listener(watch.snapshot);
    });
    return client;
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

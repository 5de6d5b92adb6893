import { startLanguageServer } from 'langium/lsp';
import {
  type Connection,
  createConnection,
  DidChangeConfigurationNotification,
  type InitializeParams,
  type InitializeResult,
  Message,
  type MessageStrategy,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { JobRunner } from '../src/node/jobs/job-runner.ts';
import { addCommands } from './commands.ts';
import { createLangium, type Langium } from './documents/langium.ts';
import { addFeatures, FOR_EVERY_FORMAT } from './features.ts';
import { keepHeapsSteady } from './heap.ts';
import { COMMANDS, type InitializationOptions, watchNotification } from './protocol.ts';
import { Workspace } from './workspace.ts';

const NO_ANSWER = 'fpomdp/noAnswer';

/** Holds a request about a document until its latest version is read, and keeps other formats away from Langium. */
function afterReading(workspace: () => Workspace): MessageStrategy {
  return {
    async handleMessage(message, next) {
      if (!Message.isRequest(message)) return next(message);
      const uri = (message.params as { textDocument?: { uri?: string } } | undefined)?.textDocument?.uri;
      if (uri === undefined) return next(message);
      const model = await workspace().modelAt(uri);
      const answerable = model?.record.source.syntax || FOR_EVERY_FORMAT.includes(message.method);
      return next(answerable ? message : ({ ...message, method: NO_ANSWER } as Message));
    },
  };
}

async function initialize(
  { shared }: Langium,
  workspace: Workspace,
  params: InitializeParams,
): Promise<InitializeResult> {
  const options: InitializationOptions = params.initializationOptions ?? {};
  workspace.client = { capabilities: params.capabilities, extension: options.extension === true };
  workspace.configure(options.settings);
  const { capabilities } = await shared.lsp.LanguageServer.initialize(params);
  return {
    serverInfo: { name: 'fpomdp' },
    capabilities: {
      ...capabilities,
      workspace: undefined,
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      codeLensProvider: { resolveProvider: false },
      inlayHintProvider: true,
      executeCommandProvider: workspace.client.extension ? undefined : { commands: Object.values(COMMANDS) },
    },
  };
}

/** Editors either send their settings, or say that they changed and wait to be asked. */
function followSettings(connection: Connection, workspace: Workspace): void {
  const pull = async (): Promise<void> => {
    if (!workspace.client.capabilities.workspace?.configuration) return;
    const section = await connection.workspace.getConfiguration('fpomdp').catch(() => null);
    if (section !== null && section !== undefined) workspace.configure(section);
  };
  connection.onInitialized(async () => {
    const { capabilities, extension } = workspace.client;
    if (extension) return;
    if (capabilities.workspace?.didChangeConfiguration?.dynamicRegistration) {
      connection.client.register(DidChangeConfigurationNotification.type, { section: 'fpomdp' }).catch(() => {});
    }
    await pull();
  });
  connection.onDidChangeConfiguration(({ settings }) =>
    settings?.fpomdp ? workspace.configure(settings.fpomdp) : pull(),
  );
}

/** Speaks LSP on standard input and output. The process ends when the input does. */
export function serve(runner = new JobRunner()): void {
  keepHeapsSteady();
  const connection = createConnection(process.stdin, process.stdout, {
    messageStrategy: afterReading(() => workspace),
  });
  // Standard output is the protocol's.
  globalThis.console = new console.Console(process.stderr);
  const langium = createLangium(connection);
  const workspace = new Workspace(connection, langium, runner);
  startLanguageServer(langium.shared);
  // Each handler from here on replaces Langium's, where it has one.
  connection.onInitialize((params) => initialize(langium, workspace, params));
  connection.onRequest(NO_ANSWER, () => null);
  connection.onNotification(watchNotification, ({ uri, watching }) => workspace.watch(uri, watching));
  followSettings(connection, workspace);
  addFeatures(connection, langium, workspace);
  addCommands(connection, workspace);
}

import { isAbsolute } from 'node:path';
import { startLanguageServer } from 'langium/lsp';
import { type InitializeParams, type InitializeResult, TextDocumentSyncKind } from 'vscode-languageserver/node';
import { JobRunner } from '../src/node/jobs/job-runner.ts';
import { addCommands } from './commands.ts';
import { followFolders } from './documents/folders.ts';
import { createLangium, type Langium } from './documents/langium.ts';
import { addFeatures } from './features.ts';
import { followSettings } from './follow-settings.ts';
import { keepHeapsSteady } from './heap.ts';
import { APPLY_FIX, COMMANDS, type InitializationOptions, OPEN_INSTANCE, watchNotification } from './protocol.ts';
import { takesFixesAsCommands } from './wire/capabilities.ts';
import { connect } from './wire/connection.ts';
import { Workspace } from './workspace.ts';

async function initialize(
  { shared }: Langium,
  workspace: Workspace,
  params: InitializeParams,
  options: InitializationOptions,
): Promise<InitializeResult> {
  const offered = params.capabilities ?? {};
  workspace.client = { capabilities: offered, extension: options.extension === true };
  workspace.storeFolder =
    typeof options.storeFolder === 'string' && isAbsolute(options.storeFolder) ? options.storeFolder : null;
  workspace.configure(options.settings);
  const { capabilities } = await shared.lsp.LanguageServer.initialize({ ...params, capabilities: offered });
  const commands = [...Object.values(COMMANDS), OPEN_INSTANCE, ...(takesFixesAsCommands(offered) ? [APPLY_FIX] : [])];
  return {
    serverInfo: { name: 'fpomdp' },
    capabilities: {
      ...capabilities,
      workspace: undefined,
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      codeLensProvider: { resolveProvider: false },
      inlayHintProvider: true,
      renameProvider: offered.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
      executeCommandProvider: workspace.client.extension ? undefined : { commands },
    },
  };
}

export function serve(runner = new JobRunner()): void {
  keepHeapsSteady();
  const connection = connect(() => workspace);
  // Standard output is the protocol's.
  globalThis.console = new console.Console(process.stderr);
  const langium = createLangium(connection);
  const workspace: Workspace = new Workspace(connection, langium, runner);
  let options: InitializationOptions = {};
  startLanguageServer(langium.shared);
  // Each handler from here on replaces Langium's, where it has one.
  connection.onInitialize((params) => {
    options = params.initializationOptions ?? {};
    return initialize(langium, workspace, params, options);
  });
  connection.onShutdown(() => workspace.shutDown());
  connection.onNotification(watchNotification, ({ uri, watching }) => workspace.watch(uri, watching));
  followSettings(connection, workspace, () => options.settings);
  followFolders(connection, workspace);
  addFeatures(connection, langium, workspace);
  addCommands(connection, workspace);
}

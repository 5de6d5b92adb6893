import { type ExtensionContext, Uri, window } from 'vscode';
import { COMMANDS, OPEN_INSTANCE, SHOW_GLOSSARY, SWEEP } from '../server/protocol.ts';
import { ActiveModel, recognizeModels } from './active-model.ts';
import { analyze, askAboutScheme, cancel, clearStore } from './analysis-commands.ts';
import { command, modelCommand, reportingErrors } from './commands.ts';
import { newFromExample } from './examples.ts';
import { convert, exportPolicy } from './export-commands.ts';
import { showGlossary } from './glossary.ts';
import { registerReport } from './report-panel.ts';
import { Server } from './server.ts';
import { createStatusBar, RESTART_SERVER } from './status-bar.ts';
import { Sweeps } from './sweeps.ts';

let running: Server | null = null;

export function activate(context: ExtensionContext): void {
  const server = (running = new Server(context));
  const active = new ActiveModel();
  const sweeps = new Sweeps(server);
  const startForModel = (): Promise<void> => reportingErrors(() => active.document && server.client());
  context.subscriptions.push(
    active,
    active.onDidChange(startForModel),
    recognizeModels(),
    createStatusBar(server, active),
    sweeps,
    registerReport(server, active, sweeps),
    modelCommand(SWEEP, active, (document, name) => sweeps.ask(document, name)),
    modelCommand(COMMANDS.analyze, active, ({ uri }) => analyze(server, uri)),
    modelCommand(COMMANDS.simulate, active, ({ uri }, scheme) => askAboutScheme(server, 'simulate', uri, scheme)),
    modelCommand(COMMANDS.explain, active, ({ uri }, scheme) => askAboutScheme(server, 'explain', uri, scheme)),
    modelCommand('fpomdp.convert', active, (document) => convert(server, document)),
    modelCommand('fpomdp.exportPolicy', active, ({ uri }) => exportPolicy(server, uri)),
    command(COMMANDS.cancel, () => cancel(server)),
    command(COMMANDS.clearStore, () => clearStore(server)),
    command('fpomdp.newFromExample', (name) => newFromExample(context.asAbsolutePath('examples'), name)),
    command(OPEN_INSTANCE, (uri) => window.showTextDocument(Uri.parse(String(uri)))),
    command(SHOW_GLOSSARY, (term) => showGlossary(context.extensionUri, term)),
    command(RESTART_SERVER, () => server.restart()),
  );
  void startForModel();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

import { basename } from 'node:path';
import { type CancellationToken, commands, Disposable, type TextDocument, workspace } from 'vscode';
import { COMMANDS, type ModelSnapshot } from '../server/protocol.ts';
import { canProject } from '../src/analysis/question.ts';
import { writeTextFile } from '../src/node/files.ts';
import { reportHtml } from '../src/node/report-file.ts';
import { tell, withProgress } from './analysis-commands.ts';
import { chooseFile } from './export-commands.ts';
import type { Server } from './server.ts';
import type { Sweeps } from './sweeps.ts';

/** Where analysis starts only on a command, there may be none, or one that ended before loss against cost. */
function needsAnalysis({ problem, analysis }: ModelSnapshot): boolean {
  if (problem === null) return false;
  return analysis === null || (analysis.status === 'done' && canProject(problem) && analysis.tradeOffs.length === 0);
}

/** The snapshot of the document's latest text, once no job is adding to it. Null if the user cancels. */
function settled(server: Server, document: TextDocument, token: CancellationToken): Promise<ModelSnapshot | null> {
  let listening: Disposable;
  return new Promise<ModelSnapshot | null>((resolve, reject) => {
    let asked: 'no' | 'yes' | 'started' = 'no';
    const consider = (snapshot: ModelSnapshot): void => {
      if (snapshot.status.state === 'running' && asked === 'yes') asked = 'started';
      if (snapshot.status.state === 'running' || snapshot.version !== document.version) return;
      if (asked === 'started' || !needsAnalysis(snapshot)) return resolve(snapshot);
      if (asked === 'no') void commands.executeCommand(COMMANDS.analyze, document.uri);
      asked = 'yes';
    };
    listening = Disposable.from(
      server.watch(document.uri, consider),
      token.onCancellationRequested(() => resolve(null)),
      server.onDidChangeStatus(() => {
        if (server.isStopped) reject(new Error('The language server stopped, so no report was written.'));
      }),
      workspace.onDidCloseTextDocument((closed) => closed === document && resolve(null)),
    );
  }).finally(() => listening.dispose());
}

export async function exportReport(server: Server, document: TextDocument, sweeps: Sweeps): Promise<void> {
  const file = await chooseFile(document.uri, '.report.html', 'Export Report');
  if (file === undefined) return;
  await server.client();
  const snapshot = await withProgress(server, document.uri, 'Reporting on', (token) =>
    settled(server, document, token),
  );
  if (snapshot === null) return;
  const { problem, sources, analysis, status } = snapshot;
  if (problem === null || sources === null || analysis === null) {
    throw new Error(`No report was written. ${status.detail}`);
  }
  const [text, sweep] = [document.getText(), sweeps.of(document)];
  const html = reportHtml({ problem, sources, analysis, fileName: document.fileName, text, sweep });
  // The dialog has asked before a file is replaced.
  writeTextFile(file.fsPath, html, { overwrite: true });
  tell({ message: `Wrote ${basename(file.fsPath)}.` });
}

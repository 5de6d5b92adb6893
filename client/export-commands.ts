import { homedir } from 'node:os';
import { parse } from 'node:path';
import { commands, type TextDocument, Uri, window, workspace } from 'vscode';
import { exportRequest, type ExportTarget } from '../server/protocol.ts';
import { tell, withProgress } from './analysis-commands.ts';
import type { Server } from './server.ts';

const FORMATS = [
  { target: 'fpomdp', label: '.fpomdp', description: 'to read and edit, with schemes and requirements' },
  { target: 'pomdp', label: '.pomdp', description: 'for pomdp-solve and most other solvers' },
  { target: 'pomdpx', label: '.pomdpx', description: 'for SARSOP' },
] as const;

const POLICY_FORMS = [
  { target: 'policy', label: '.policy.json', description: 'for "fpomdp run" and the fpomdp/runtime library' },
  { target: 'c', label: '.c', description: 'the agent as one C99 file, also for C++' },
  { target: 'python', label: '.py', description: 'the agent as one Python module' },
] as const;

/** Asks where to save a file made from the model, and suggests a place beside it. The dialog asks before it replaces. */
export async function chooseFile(model: Uri, extension: string, title: string): Promise<Uri | undefined> {
  const home = workspace.workspaceFolders?.[0]?.uri ?? Uri.file(homedir());
  const folder = model.scheme === 'file' ? Uri.joinPath(model, '..') : home;
  const file = await window.showSaveDialog({
    title,
    defaultUri: Uri.joinPath(folder, parse(model.path).name + extension),
  });
  if (file !== undefined && file.scheme !== 'file')
    throw new Error('Choose a folder on the machine that holds the model.');
  return file;
}

async function write(server: Server, uri: Uri, target: ExportTarget, file: Uri): Promise<void> {
  const client = await server.client();
  const request = { uri: uri.toString(), target, path: file.fsPath };
  tell(await withProgress(server, uri, 'Exporting', (token) => client.sendRequest(exportRequest, request, token)));
}

export async function convert(server: Server, { uri, languageId }: TextDocument): Promise<void> {
  const others = FORMATS.filter(({ target }) => target !== languageId);
  const format = await window.showQuickPick(others, { placeHolder: 'Convert to which format?' });
  const file = format && (await chooseFile(uri, format.label, 'Convert Model'));
  if (format === undefined || file === undefined) return;
  await write(server, uri, format.target, file);
  // A document that the extension opens itself stays open, with its problems, for minutes after its tab is closed.
  await commands.executeCommand('vscode.open', file, { preview: false });
}

export async function exportPolicy(server: Server, uri: Uri): Promise<void> {
  const form = await window.showQuickPick(POLICY_FORMS, { placeHolder: 'Export the policy in which form?' });
  const file = form && (await chooseFile(uri, form.label, 'Export Policy'));
  if (form !== undefined && file !== undefined) await write(server, uri, form.target, file);
}

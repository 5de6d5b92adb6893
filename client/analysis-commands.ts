import { basename } from 'node:path';
import { type CancellationToken, commands, ProgressLocation, type Uri, window } from 'vscode';
import { ExecuteCommandRequest } from 'vscode-languageclient/node';
import { type Answer, COMMANDS, type MonitorChoice, SHOW_REPORT, subjectsRequest } from '../server/protocol.ts';
import { plainLabel } from '../server/views/label.ts';
import type { Opening } from '../src/report/messages.ts';
import { subjectKey } from '../src/report/views/subjects.ts';
import type { Server } from './server.ts';

/** Shows what the model's analysis is doing while `work` waits for it, with a button that cancels. */
export async function withProgress<Result>(
  server: Server,
  uri: Uri,
  verb: string,
  work: (token: CancellationToken) => Promise<Result>,
): Promise<Result> {
  const title = plainLabel(`${verb} ${basename(uri.path)}`);
  return window.withProgress(
    { location: ProgressLocation.Notification, title, cancellable: true },
    (progress, token) => {
      const following = server.onDidChangeStatus(() => {
        const status = server.statusOf(uri);
        progress.report({ message: status?.state === 'running' ? plainLabel(status.label) : '' });
      });
      return work(token).finally(() => following.dispose());
    },
  );
}

export function tell({ message, detail }: Answer): void {
  if (detail === undefined) void window.showInformationMessage(plainLabel(message));
  else void window.showInformationMessage(plainLabel(message), { modal: true, detail: plainLabel(detail) });
}

async function ask(server: Server, command: string, args: unknown[], token?: CancellationToken): Promise<Answer> {
  const client = await server.client();
  return client.sendRequest(ExecuteCommandRequest.type, { command, arguments: args }, token);
}

async function chooseSubject(
  server: Server,
  uri: Uri,
  command: 'simulate' | 'explain',
): Promise<MonitorChoice | undefined> {
  const client = await server.client();
  const choices = await client.sendRequest(subjectsRequest, { uri: uri.toString(), command });
  if (choices.length <= 1) return choices[0]?.subject ?? {};
  const items = choices.map(({ label, subject }) => ({ label: plainLabel(label), subject }));
  return (await window.showQuickPick(items, { placeHolder: 'Which way of monitoring?' }))?.subject;
}

export async function analyze(server: Server, uri: Uri): Promise<void> {
  tell(await withProgress(server, uri, 'Analyzing', (token) => ask(server, COMMANDS.analyze, [uri.toString()], token)));
}

export async function cancel(server: Server): Promise<void> {
  tell(await ask(server, COMMANDS.cancel, []));
}

export async function clearStore(server: Server): Promise<void> {
  tell(await ask(server, COMMANDS.clearStore, []));
}

/** The report makes and plots runs of its own, while the server measures the loss. */
async function showRuns(uri: Uri, { scheme, particles }: MonitorChoice): Promise<void> {
  const opening: Opening = { tab: 'Simulation', choices: { subject: particles ?? subjectKey(scheme), start: 'own' } };
  await commands.executeCommand(SHOW_REPORT, uri, opening);
}

/** A code lens names the scheme. From the palette, the user is asked. */
export async function askAboutScheme(
  server: Server,
  question: 'simulate' | 'explain',
  uri: Uri,
  named: unknown,
): Promise<void> {
  const subject = named ?? (await chooseSubject(server, uri, question));
  if (subject === undefined) return;
  if (question === 'simulate') await showRuns(uri, subject as MonitorChoice);
  const verb = question === 'simulate' ? 'Simulating' : 'Analyzing';
  tell(
    await withProgress(server, uri, verb, (token) => ask(server, COMMANDS[question], [uri.toString(), subject], token)),
  );
}

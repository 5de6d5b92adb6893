import { Disposable, StatusBarAlignment, type StatusBarItem, window } from 'vscode';
import { COMMANDS, type ModelState, SHOW_REPORT } from '../server/protocol.ts';
import { plainLabel } from '../server/views/label.ts';
import type { ActiveModel } from './active-model.ts';
import type { Server } from './server.ts';

export const RESTART_SERVER = 'fpomdp.restartServer';

interface Look {
  readonly icon: string;
  readonly command: string;
  readonly click: string;
}

const ANALYZE = { command: COMMANDS.analyze, click: 'analyze the model' };
const STOPPED: Look = { icon: 'debug-disconnect', command: RESTART_SERVER, click: 'restart it' };
const PART: Look = { icon: 'check', command: 'workbench.action.quickOpen', click: 'open a file' };

const LOOKS: Readonly<Record<ModelState, Look>> = {
  broken: { icon: 'error', command: 'workbench.actions.view.problems', click: 'see the errors' },
  idle: { icon: 'play', ...ANALYZE },
  outdated: { icon: 'history', ...ANALYZE },
  running: { icon: 'sync~spin', command: COMMANDS.cancel, click: 'cancel' },
  done: { icon: 'check', command: SHOW_REPORT, click: 'show the report' },
  outOfBudget: { icon: 'watch', command: COMMANDS.analyze, click: 'analyze with the larger time limit' },
  tooLarge: { icon: 'warning', ...ANALYZE },
  cancelled: { icon: 'circle-slash', ...ANALYZE },
  failed: { icon: 'error', ...ANALYZE },
};

function show(item: StatusBarItem, { icon, command, click }: Look, label: string, detail: string): void {
  item.text = `$(${icon}) fpomdp: ${plainLabel(label)}`;
  item.tooltip = `${plainLabel(detail)}\nClick to ${click}.`;
  item.command = command;
  item.show();
}

export function createStatusBar(server: Server, active: ActiveModel): Disposable {
  const item = window.createStatusBarItem('fpomdp.status', StatusBarAlignment.Left);
  item.name = 'fpomdp';
  const refresh = (): void => {
    const model = active.document;
    const inView = model !== null && window.visibleTextEditors.some(({ document }) => document === model);
    const status = inView ? server.statusOf(model.uri) : undefined;
    if (inView && server.isStopped) show(item, STOPPED, 'server stopped', 'The language server is not running.');
    else if (status !== undefined) show(item, status.isPart ? PART : LOOKS[status.state], status.label, status.detail);
    else item.hide();
  };
  const events = [server.onDidChangeStatus, active.onDidChange, window.onDidChangeVisibleTextEditors];
  return Disposable.from(item, ...events.map((event) => event(refresh)));
}

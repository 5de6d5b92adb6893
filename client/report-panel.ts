import { basename } from 'node:path';
import { commands, Disposable, type TextDocument, ViewColumn, type WebviewPanel, window } from 'vscode';
import { COMMANDS, type ModelSnapshot, SHOW_REPORT } from '../server/protocol.ts';
import { changedFields } from '../src/node/jobs/messages.ts';
import { reportPage } from '../src/node/report-file.ts';
import { encode } from '../src/report/codec.ts';
import { type Opening, type PageRequest, type PageUpdate, type Place, spanAt } from '../src/report/messages.ts';
import { type Report, reportOf } from '../src/report/report.ts';
import type { ActiveModel } from './active-model.ts';
import { modelCommand, reportingErrors } from './commands.ts';
import { insertScheme, revealSpan } from './editing.ts';
import { exportReport } from './report-export.ts';
import type { Server } from './server.ts';
import type { Sweeps } from './sweeps.ts';

const EXPORT_REPORT = 'fpomdp.exportReport';

const NO_MODEL = { label: 'no model', detail: 'Open a model, and its report appears here.' };
const READING = { label: 'reading', detail: 'The model is being read.' };
const NO_SERVER = { label: 'stopped', detail: 'The language server is not running. Run "fpomdp: Restart Server".' };

/** The report of one document at a time. The page gets an update only once it has drawn the last, and is in view. */
class ReportPanel {
  readonly panel: WebviewPanel;
  readonly #server: Server;
  readonly #sweeps: Sweeps;
  #document: TextDocument | null = null;
  #watch: Disposable | null = null;
  #snapshot: ModelSnapshot | null = null;
  /** What the page has, and the snapshot that its places and schemes refer to. */
  #shown: { report: Report; document: TextDocument | null; snapshot: ModelSnapshot | null } | null = null;
  #opening: Opening | undefined;
  #isPageReady = false;
  #isBehind = true;

  constructor(server: Server, active: ActiveModel, sweeps: Sweeps) {
    this.#server = server;
    this.#sweeps = sweeps;
    const html = reportPage();
    this.panel = window.createWebviewPanel(
      'fpomdp.report',
      'Report',
      // The focus stays with the model, or the next file to be opened would cover the report.
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [], retainContextWhenHidden: true },
    );
    this.panel.webview.html = html;
    const listening = Disposable.from(
      this.panel.webview.onDidReceiveMessage((request) => reportingErrors(() => this.#answer(request))),
      this.panel.onDidChangeViewState(() => this.#flush()),
      active.onDidChange((document) => this.follow(document)),
      sweeps.onDidChange((document) => document === this.#document && this.#take(this.#snapshot)),
      server.onDidChangeStatus(() => server.isStopped && this.#take(null)),
    );
    this.panel.onDidDispose(() => {
      listening.dispose();
      this.#watch?.dispose();
    });
  }

  follow(document: TextDocument | null): void {
    if (document === this.#document) return;
    this.#document = document;
    this.#watch?.dispose();
    this.#watch = document && this.#server.watch(document.uri, (snapshot) => this.#take(snapshot));
    this.panel.title = document === null ? 'Report' : `Report: ${basename(document.fileName)}`;
    this.#take(null);
  }

  turnTo(opening: Opening): void {
    this.#opening = opening;
    this.#take(this.#snapshot);
  }

  #take(snapshot: ModelSnapshot | null): void {
    this.#snapshot = snapshot;
    this.#isBehind = true;
    void reportingErrors(() => this.#flush());
  }

  #flush(): void {
    if (!this.#isBehind || !this.#isPageReady || !this.panel.visible) return;
    const [document, snapshot] = [this.#document, this.#snapshot];
    const absence = document === null ? NO_MODEL : this.#server.isStopped ? NO_SERVER : READING;
    const results = snapshot === null ? absence : (snapshot.analysis ?? snapshot.status);
    const sweep = this.#sweeps.of(document);
    const report = { ...reportOf(basename(document?.fileName ?? ''), snapshot?.problem ?? null, results), sweep };
    const update: PageUpdate = {
      uri: document?.uri.toString() ?? '',
      canDeclare: document?.languageId === 'fpomdp',
      changes: encode(changedFields(this.#shown?.report, report)),
      opening: this.#opening,
    };
    this.#opening = undefined;
    this.#shown = { report, document, snapshot };
    this.#isPageReady = this.#isBehind = false;
    void this.panel.webview.postMessage(update);
  }

  #answer(request: PageRequest): unknown {
    const uri = this.#shown?.document?.uri;
    switch (request.kind) {
      case 'loaded':
        this.#shown = null;
        this.#isPageReady = this.#isBehind = true;
        return this.#flush();
      case 'drawn':
        this.#isPageReady = true;
        return this.#flush();
      case 'analyze':
        return commands.executeCommand(COMMANDS.analyze, uri);
      case 'export':
        return commands.executeCommand(EXPORT_REPORT, uri);
      case 'insert':
        return uri && insertScheme(this.#server, uri, request.marginals);
      case 'reveal':
        return this.#reveal(request.place);
    }
  }

  async #reveal(place: Place): Promise<void> {
    const { document, snapshot } = this.#shown ?? {};
    const span = snapshot?.sources && spanAt(snapshot.sources, place);
    if (document && span) await revealSpan(document.uri, span);
  }
}

/** Registers Show Report and Export Report. There is one panel, which follows the active model. */
export function registerReport(server: Server, active: ActiveModel, sweeps: Sweeps): Disposable {
  let open: ReportPanel | null = null;
  const show = (document: TextDocument, opening: unknown): void => {
    if (open === null) {
      open = new ReportPanel(server, active, sweeps);
      open.panel.onDidDispose(() => (open = null));
    } else open.panel.reveal();
    open.follow(document);
    // A menu passes a second argument of its own.
    if ((opening as Opening | undefined)?.tab !== undefined) open.turnTo(opening as Opening);
  };
  return Disposable.from(
    modelCommand(SHOW_REPORT, active, show),
    modelCommand(EXPORT_REPORT, active, (document) => exportReport(server, document, sweeps)),
    new Disposable(() => open?.panel.dispose()),
  );
}

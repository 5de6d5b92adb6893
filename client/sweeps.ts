import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { commands, Disposable, EventEmitter, ProgressLocation, type TextDocument, window, workspace } from 'vscode';
import { SHOW_REPORT, type Sweepable, sweepablesRequest, sweepProgress, sweepRequest } from '../server/protocol.ts';
import { plainLabel } from '../server/views/label.ts';
import { readValues, VALUES_EXPECTED, type VariedValue } from '../src/options/sweep-rules.ts';
import type { SweepJson } from '../src/present/sweep-types.ts';
import { tallyText } from '../src/present/sweep.ts';
import type { ShownSweep } from '../src/report/report.ts';
import type { Server } from './server.ts';

interface Latest {
  /** The model's text when the sweep began. */
  readonly text: string;
  /** What the user typed, by name, to offer again. */
  readonly typed: Map<string, string>;
  shown: ShownSweep | null;
}

/** The command Sweep a Constant, and the latest sweep of each open model. */
export class Sweeps implements Disposable {
  readonly #server: Server;
  readonly #latest = new Map<TextDocument, Latest>();
  readonly #changed = new EventEmitter<TextDocument>();
  readonly #closing = workspace.onDidCloseTextDocument((document) => this.#latest.delete(document));
  readonly onDidChange = this.#changed.event;

  constructor(server: Server) {
    this.#server = server;
  }

  dispose(): void {
    Disposable.from(this.#closing, this.#changed).dispose();
  }

  /** It keeps its identity until it changes. */
  of(document: TextDocument | null): ShownSweep | undefined {
    const latest = document && this.#latest.get(document);
    if (!latest?.shown) return undefined;
    const isOutdated = latest.text !== document!.getText();
    if (isOutdated !== latest.shown.isOutdated) latest.shown = { ...latest.shown, isOutdated };
    return latest.shown;
  }

  /** A code lens names the constant. From the palette, the user is asked. */
  async ask(document: TextDocument, named: unknown): Promise<void> {
    const client = await this.#server.client();
    const choices = await client.sendRequest(sweepablesRequest, { uri: document.uri.toString() });
    const chosen = choices.find(({ name }) => name === named) ?? (await choose(choices));
    if (chosen === undefined) return;
    const typed = this.#latest.get(document)?.typed ?? new Map<string, string>();
    const text = await window.showInputBox({
      title: plainLabel(`Sweep ${chosen.name}`),
      prompt: 'The values to try: a list such as 0.1,0.5, or a range such as 2..6 or 0..1:0.1',
      value: typed.get(chosen.name) ?? chosen.offer,
      validateInput: (input) => (readValues(input) === undefined ? `Give ${VALUES_EXPECTED}.` : null),
    });
    if (text === undefined) return;
    const latest = { text: document.getText(), typed: typed.set(chosen.name, text), shown: null };
    this.#latest.set(document, latest);
    await this.#run(document, latest, chosen.name, readValues(text)!);
  }

  async #run(document: TextDocument, latest: Latest, name: string, values: VariedValue[]): Promise<void> {
    const client = await this.#server.client();
    const show = (result: SweepJson): void => {
      latest.shown = { result, isOutdated: false };
      this.#changed.fire(document);
    };
    const title = plainLabel(`Sweeping ${name} in ${basename(document.fileName)}`);
    const options = { location: ProgressLocation.Notification, title, cancellable: true };
    await window.withProgress(options, async (notification, cancellation) => {
      const token = randomUUID();
      const following = client.onProgress(sweepProgress, token, (progress) => {
        if ('start' in progress) {
          show(progress.start);
          return void commands.executeCommand(SHOW_REPORT, document.uri, { tab: 'Sweep' });
        }
        const { result } = latest.shown!;
        show({ ...result, rows: result.rows.with(progress.at, progress.row) });
        notification.report({ message: tallyText(latest.shown!.result), increment: 100 / result.rows.length });
      });
      try {
        const params = { uri: document.uri.toString(), vary: { [name]: values }, token };
        show(await client.sendRequest(sweepRequest, params, cancellation));
      } catch (error) {
        // Its points would seem to wait for ever.
        latest.shown = null;
        this.#changed.fire(document);
        throw error;
      } finally {
        following.dispose();
      }
    });
  }
}

async function choose(choices: readonly Sweepable[]): Promise<Sweepable | undefined> {
  const items = choices.map((choice) => ({ label: plainLabel(choice.name), choice }));
  return (await window.showQuickPick(items, { placeHolder: 'What should vary?' }))?.choice;
}

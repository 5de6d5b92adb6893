import type { Connection } from 'vscode-languageserver';
import type { Analysis } from '../src/analysis/result.ts';
import type { JobRunner } from '../src/node/jobs/job-runner.ts';
import { jobVersion } from '../src/node/jobs/job-version.ts';
import { DEFAULT_SETTINGS, settingsFrom } from '../src/options/settings.ts';
import type { Settings } from '../src/options/types.ts';
import { messageOf } from '../src/support/errors.ts';
import type { Langium } from './documents/langium.ts';
import { Reader } from './documents/reader.ts';
import type { Source } from './documents/source.ts';
import { Lane } from './models/lane.ts';
import { type Host, OpenModel } from './models/open-model.ts';
import { type Client, Publisher } from './publisher.ts';
import { KeepingRunner } from './store/keeping-runner.ts';
import { Shelf } from './store/shelf.ts';
import { WorkStore } from './store/work-store.ts';
import { Sweeps } from './sweeps.ts';

/** How long a background job keeps the thread from a model that was edited after it. */
const SLICE_SECONDS = 1;
/** A running job's results reach the editor this often at most. */
const PROGRESS_INTERVAL_MS = 100;

/** The open models: text comes in through the reader, jobs run in two lanes, and views go out through the publisher. */
export class Workspace implements Host {
  client: Client = { capabilities: {}, extension: false };
  settings: Settings = DEFAULT_SETTINGS;
  /** Where solved models are stored. Without it they last as long as the server. */
  storeFolder: string | null = null;
  readonly store: WorkStore;
  /** The texts as the editor has them, which the models may not have caught up with. */
  readonly documents: Langium['shared']['workspace']['TextDocuments'];
  readonly reader: Reader;
  readonly backgroundLane: Lane;
  readonly commandLane: Lane;
  readonly sweeps: Sweeps;
  readonly models = new Map<string, OpenModel>();
  readonly #connection: Connection;
  readonly #runner: JobRunner;
  readonly #keeping: KeepingRunner;
  readonly #publisher: Publisher;
  readonly #progressTimers = new Map<OpenModel, NodeJS.Timeout>();

  constructor(connection: Connection, langium: Langium, runner: JobRunner) {
    this.#connection = connection;
    this.#runner = runner;
    this.#publisher = new Publisher(connection, () => this.client);
    const shelf = new Shelf(jobVersion(runner), () => ({
      folder: this.storeFolder,
      maxMegabytes: this.settings.storeMegabytes,
    }));
    this.store = new WorkStore(shelf);
    this.#keeping = new KeepingRunner(runner, this.store);
    this.backgroundLane = new Lane(this.#keeping, SLICE_SECONDS);
    this.commandLane = new Lane(this.#keeping);
    this.sweeps = new Sweeps(this, this.#keeping);
    this.reader = new Reader(langium, (uri, source) => this.#onSource(uri, source));
    const documents = (this.documents = langium.shared.workspace.TextDocuments);
    documents.onDidChangeContent(({ document }) => this.reader.touch(document.uri));
    documents.onDidClose(({ document }) => {
      this.#close(document.uri);
      this.reader.touch(document.uri);
    });
    documents.onDidSave(async ({ document }) => (await this.modelAt(document.uri))?.analyzeIfDue());
  }

  /** As of the document's latest version. */
  async modelAt(uri: string): Promise<OpenModel | undefined> {
    await this.reader.pending(uri);
    return this.models.get(uri);
  }

  configure(section: unknown): void {
    this.settings = settingsFrom(section, (message) => this.#connection.window.showWarningMessage(message));
    if (this.settings.trigger !== 'manual') this.#runner.warmUp();
    for (const model of this.models.values()) model.reconsider();
  }

  watch(uri: string, watching: boolean): void {
    this.#publisher.setWatched(uri, watching);
    if (watching) this.models.get(uri)?.reconsider();
  }

  isWatched(model: OpenModel): boolean {
    return this.#publisher.isWatched(model.uri);
  }

  progressed(model: OpenModel): void {
    if (this.#progressTimers.has(model)) return;
    this.#progressTimers.set(
      model,
      setTimeout(() => this.changed(model), PROGRESS_INTERVAL_MS),
    );
  }

  jobEnded({ uri }: OpenModel, { status, stepsRun }: Analysis): void {
    this.#connection.console.info(`A job on ${uri} ended as ${status}. Steps run: ${stepsRun.join('; ') || 'none'}.`);
  }

  /** Stops every job, and stores what it has done. */
  async shutDown(): Promise<void> {
    for (const model of this.models.values()) model.stopJobs();
    this.sweeps.cancel();
    await this.#keeping.handedIn();
    await this.store.flush();
  }

  changed(model: OpenModel): void {
    clearTimeout(this.#progressTimers.get(model));
    this.#progressTimers.delete(model);
    // While an edit is unread, the record's places and results may not be the editor's.
    if (this.models.get(model.uri) !== model || this.reader.pending(model.uri)) return;
    try {
      this.#publisher.publish(model.record);
    } catch (error) {
      this.#connection.console.error(`A defect in fpomdp kept it from showing ${model.uri}: ${messageOf(error)}`);
    }
  }

  #onSource(uri: string, source: Source | null): void {
    if (source === null) return this.#close(uri);
    const known = this.models.get(uri);
    if (known !== undefined) return known.update(source);
    const model = new OpenModel(source, this);
    this.models.set(uri, model);
    model.analyzeIfDue();
  }

  #close(uri: string): void {
    this.models.get(uri)?.stopJobs();
    this.sweeps.cancel(uri);
    this.models.delete(uri);
    this.#publisher.withdraw(uri);
  }
}

// Sweeps of an open model, as the editor has it. Each point is a job that builds on the stored work.
import { URI } from 'langium';
import type { CancellationToken } from 'vscode-languageserver';
import { resultOf } from '../src/node/jobs/job.ts';
import type { Variations } from '../src/options/sweep-rules.ts';
import type { SweepJson } from '../src/present/sweep-types.ts';
import type { Analyse } from '../src/sweep/figures.ts';
import { pointsOf, type SweptFile } from '../src/sweep/points.ts';
import { Rows } from '../src/sweep/rows.ts';
import { affordableJobs, runHere } from '../src/sweep/run-here.ts';
import { folderAround } from './documents/folders.ts';
import { formatOf, nameInFormat } from './documents/format.ts';
import type { OpenModel } from './models/open-model.ts';
import type { SweepProgress } from './protocol.ts';
import { specFor, threadsFor } from './settings.ts';
import type { KeepingRunner } from './store/keeping-runner.ts';
import type { Workspace } from './workspace.ts';

export class Sweeps {
  readonly #workspace: Workspace;
  readonly #runner: KeepingRunner;
  /** By URI. A model has one at a time. */
  readonly #running = new Map<string, AbortController>();

  constructor(workspace: Workspace, runner: KeepingRunner) {
    this.#workspace = workspace;
    this.#runner = runner;
  }

  /** Stops the sweep of one model, or all. Returns whether any was running. */
  cancel(uri?: string): boolean {
    const stopped = [...this.#running].filter(([own]) => own === (uri ?? own));
    for (const [, stopping] of stopped) stopping.abort();
    return stopped.length > 0;
  }

  async run(
    model: OpenModel,
    vary: Variations,
    token: CancellationToken,
    onProgress: (progress: SweepProgress) => void,
  ): Promise<SweepJson> {
    const { settings } = this.#workspace;
    const stopping = new AbortController();
    this.cancel(model.uri);
    this.#running.set(model.uri, stopping);
    const cancelling = token.onCancellationRequested(() => stopping.abort());
    try {
      const points = await pointsOf([this.#fileOf(model)], vary);
      const rows = new Rows(points, (sweep, at) => onProgress({ at, row: sweep.rows[at] }));
      onProgress({ start: rows.sweep });
      const jobs = Math.min(threadsFor(settings), affordableJobs(1, settings.memoryMegabytes));
      await runHere(rows, { analyse: this.#analysing(), jobs, signal: stopping.signal });
      return rows.close();
    } finally {
      cancelling.dispose();
      if (this.#running.get(model.uri) === stopping) this.#running.delete(model.uri);
    }
  }

  #fileOf({ uri, record }: OpenModel): SweptFile {
    const { languageId } = record.source.textDocument;
    const [name, text] = [URI.parse(uri).path, record.source.textDocument.getText()];
    const path = nameInFormat(name, formatOf(name, languageId, text)!);
    return { path, text, folder: folderAround(uri, this.#workspace.documents.all()), overrides: {} };
  }

  #analysing(): Analyse {
    const { settings } = this.#workspace;
    return (problem, signal) => {
      const spec = { ...specFor(problem, settings, settings.backgroundSeconds, {}), threads: 1 };
      return resultOf(this.#runner.start(spec), signal);
    };
  }
}

import { Worker } from 'node:worker_threads';
import { workerFile } from '../worker-file.ts';
import { type Job, startJob, type UpdateListener, type WorkListener } from './job.ts';
import { HEAP_LIMITS } from './memory-watch.ts';
import type { JobSpec } from './messages.ts';

/**
 * Runs each job in a worker thread of its own, under `options.memoryMegabytes`, and keeps one finished thread warm
 * for the next. The warm thread uses no CPU and does not keep the process alive.
 */
export class JobRunner {
  readonly file: URL;
  #warm: Worker | null = null;

  constructor(file = workerFile('job-worker', import.meta.url)) {
    this.file = file;
  }

  /** Starts a thread now, so that it loads while the caller reads its model. */
  warmUp(): void {
    this.#keep(this.#take());
  }

  /** `onUpdate` gets the whole record and the fields that changed, for the last time when the job ends. */
  start(spec: JobSpec, onUpdate: UpdateListener = () => {}, onWork?: WorkListener): Job {
    const worker = this.#take();
    const release = (reusable: boolean): void => (reusable ? this.#keep(worker) : void worker.terminate());
    worker.ref();
    return startJob({ worker, release }, spec, onUpdate, onWork);
  }

  #take(): Worker {
    const warm = this.#warm;
    this.#warm = null;
    if (warm !== null) return warm;
    // The host's own options, such as --input-type or --inspect, are not meant for this thread. Nor is its standard
    // output, which carries JSON or LSP.
    const worker = new Worker(this.file, { resourceLimits: HEAP_LIMITS, execArgv: [], stdout: true });
    const forget = (): void => {
      if (this.#warm === worker) this.#warm = null;
    };
    return worker.on('error', forget).on('exit', forget);
  }

  #keep(worker: Worker): void {
    void this.#warm?.terminate();
    this.#warm = worker;
    worker.unref();
  }
}

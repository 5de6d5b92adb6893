import { Worker } from 'node:worker_threads';
import { workerFile } from '../worker-file.ts';
import { type Job, startJob, type UpdateListener } from './job.ts';
import type { JobSpec } from './messages.ts';

export const DEFAULT_MEMORY_MEGABYTES = 1024;

/** Room for the code, the model and the messages, beside the tables that the memory limit is about. */
const OVERHEAD_MEGABYTES = 64;

interface Thread {
  readonly worker: Worker;
  readonly memoryMegabytes: number;
}

/**
 * Runs each job in a worker thread of its own, under `options.memoryMegabytes`, and keeps one finished thread warm
 * for the next. The warm thread uses no CPU and does not keep the process alive.
 */
export class JobRunner {
  readonly #file: URL;
  #warm: Thread | null = null;

  constructor(file = workerFile('job-worker', import.meta.url)) {
    this.#file = file;
  }

  /** Starts a thread now, so that it loads while the caller reads its model. */
  warmUp(memoryMegabytes = DEFAULT_MEMORY_MEGABYTES): void {
    this.#keep(this.#take(memoryMegabytes));
  }

  /** `onUpdate` gets the whole record and the fields that changed, for the last time when the job ends. */
  start(spec: JobSpec, onUpdate: UpdateListener = () => {}): Job {
    const memoryMegabytes = spec.options.memoryMegabytes ?? DEFAULT_MEMORY_MEGABYTES;
    const thread = this.#take(memoryMegabytes);
    const release = (sound: boolean): void => (sound ? this.#keep(thread) : void thread.worker.terminate());
    thread.worker.ref();
    return startJob({ ...thread, release }, { ...spec, options: { ...spec.options, memoryMegabytes } }, onUpdate);
  }

  #take(memoryMegabytes: number): Thread {
    const warm = this.#warm;
    this.#warm = null;
    if (warm?.memoryMegabytes === memoryMegabytes) return warm;
    void warm?.worker.terminate();
    const resourceLimits = { maxOldGenerationSizeMb: memoryMegabytes + OVERHEAD_MEGABYTES };
    // The host's own options, such as --input-type or --inspect, are not meant for this thread. Nor is its standard
    // output, which carries JSON or LSP.
    const worker = new Worker(this.#file, { resourceLimits, execArgv: [], stdout: true });
    const forget = (): void => {
      if (this.#warm?.worker === worker) this.#warm = null;
    };
    return { worker: worker.on('error', forget).on('exit', forget), memoryMegabytes };
  }

  #keep(thread: Thread): void {
    void this.#warm?.worker.terminate();
    this.#warm = thread;
    thread.worker.unref();
  }
}

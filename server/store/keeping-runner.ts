import { type Analysis, CANCELLED_AT_ONCE } from '../../src/analysis/result.ts';
import type { JobRunner } from '../../src/node/jobs/job-runner.ts';
import type { Job, UpdateListener } from '../../src/node/jobs/job.ts';
import type { JobSpec } from '../../src/node/jobs/messages.ts';
import { modelKey } from './model-key.ts';
import type { WorkStore } from './work-store.ts';

/** Starts each job from the work that is stored for its model, and stores what the job adds. */
export class KeepingRunner {
  readonly #runner: JobRunner;
  readonly #store: WorkStore;
  /** Jobs that were told to stop, and have yet to hand in their work, with their keys. */
  readonly #stopping = new Map<Job, string>();

  constructor(runner: JobRunner, store: WorkStore) {
    this.#runner = runner;
    this.#store = store;
  }

  /** Waits for the jobs that were told to stop: those with one key, or else all. */
  async handedIn(key?: string): Promise<void> {
    for (const [job, own] of this.#stopping) if (own === (key ?? own)) await job.result;
  }

  start(spec: JobSpec, onUpdate?: UpdateListener): Job {
    const key = modelKey(spec);
    let job: Job | null = null;
    let isCancelled = false;
    const run = async (): Promise<Analysis> => {
      await this.handedIn(key);
      const kept = await this.#store.get(key);
      if (isCancelled) return CANCELLED_AT_ONCE;
      job = this.#runner.start({ ...spec, keeping: { kept } }, onUpdate, (work) => this.#store.put(key, work));
      return job.result;
    };
    const cancel = (graceSeconds?: number): void => {
      isCancelled = true;
      if (job === null) return;
      job.cancel(graceSeconds);
      this.#stopping.set(job, key);
      void job.result.then(() => this.#stopping.delete(job!));
    };
    return { result: run(), cancel };
  }
}

import { type Analysis, CANCELLED_AT_ONCE, NOTHING_YET } from '../../src/analysis/result.ts';
import type { Job } from '../../src/node/jobs/job.ts';
import type { JobSpec } from '../../src/node/jobs/messages.ts';
import type { KeepingRunner } from '../store/keeping-runner.ts';

/** How long a job whose result is not wanted may take to stop by itself, which keeps its thread warm. */
export const DISCARD_GRACE_SECONDS = 0.15;
/** How long a job may take to hand in its work, where another will continue from it. */
export const HANDOVER_GRACE_SECONDS = 1;

const WAITING: Analysis = { ...NOTHING_YET, phase: 'waiting for another analysis' };

interface Submission {
  readonly spec: JobSpec;
  readonly onUpdate: (analysis: Analysis) => void;
  readonly resolve: (analysis: Analysis) => void;
  cancelled: boolean;
}

interface Running {
  readonly submission: Submission;
  readonly job: Job;
  readonly slice: NodeJS.Timeout | null;
  sliceUsed: boolean;
  yielding: boolean;
}

/** Runs one job at a time, however many models are open. */
export class Lane {
  readonly #runner: KeepingRunner;
  readonly #sliceSeconds: number | null;
  /** The first goes next. */
  #waiting: Submission[] = [];
  #running: Running | null = null;
  /** Waiting submissions that came after the running one began. */
  readonly #newer = new Set<Submission>();

  /**
   * Without a slice, jobs run in order. With one, the newest goes first, since it is for the model in front of the
   * user, and a job that has run for a slice gives way to it and continues later.
   */
  constructor(runner: KeepingRunner, sliceSeconds: number | null = null) {
    this.#runner = runner;
    this.#sliceSeconds = sliceSeconds;
  }

  submit(spec: JobSpec, onUpdate: Submission['onUpdate']): Job {
    let submission: Submission;
    const result = new Promise<Analysis>((resolve) => (submission = { spec, onUpdate, resolve, cancelled: false }));
    if (this.#sliceSeconds === null) this.#waiting.push(submission!);
    else this.#waiting.unshift(submission!);
    this.#newer.add(submission!);
    if (this.#running !== null && !this.#running.submission.cancelled) queueMicrotask(() => onUpdate(WAITING));
    this.#advance();
    return { result, cancel: (graceSeconds) => this.#cancel(submission, graceSeconds) };
  }

  #cancel(submission: Submission, graceSeconds: number | undefined): void {
    submission.cancelled = true;
    if (this.#running?.submission === submission) return this.#running.job.cancel(graceSeconds);
    this.#waiting = this.#waiting.filter((other) => other !== submission);
    this.#newer.delete(submission);
    submission.resolve(CANCELLED_AT_ONCE);
  }

  #advance(): void {
    const running = this.#running;
    if (running === null) {
      const submission = this.#waiting.shift();
      if (submission !== undefined) this.#start(submission);
    } else if (running.sliceUsed && this.#newer.size > 0 && !running.submission.cancelled) {
      running.yielding = true;
      running.job.cancel(HANDOVER_GRACE_SECONDS);
    }
  }

  #start(submission: Submission): void {
    const job = this.#runner.start(submission.spec, (analysis) => {
      if (analysis.status === 'running' && !running.yielding) submission.onUpdate(analysis);
    });
    const endSlice = (): void => {
      running.sliceUsed = true;
      this.#advance();
    };
    const slice = this.#sliceSeconds === null ? null : setTimeout(endSlice, this.#sliceSeconds * 1000);
    const running: Running = { submission, job, slice, sliceUsed: false, yielding: false };
    this.#running = running;
    this.#newer.clear();
    void job.result.then((analysis) => this.#end(running, analysis));
  }

  #end({ submission, slice, yielding }: Running, analysis: Analysis): void {
    if (slice !== null) clearTimeout(slice);
    this.#running = null;
    if (yielding && !submission.cancelled && analysis.status === 'cancelled') {
      this.#waiting.push(submission);
      submission.onUpdate(WAITING);
    } else {
      submission.resolve(analysis);
    }
    this.#advance();
  }
}

import { type Analysis, NOTHING_YET } from '../../src/analysis/result.ts';
import type { Job } from '../../src/node/jobs/job.ts';
import type { JobSpec } from '../../src/node/jobs/messages.ts';
import type { KeepingRunner } from '../store/keeping-runner.ts';

/** How long a job whose result is not wanted may take to stop by itself, which keeps its thread warm. */
export const DISCARD_GRACE_SECONDS = 0.15;
/** How long a job may take to hand in its work, where another will continue from it. */
export const HANDOVER_GRACE_SECONDS = 1;

const WAITING: Analysis = { ...NOTHING_YET, phase: 'waiting for another analysis' };

interface Turn {
  readonly spec: JobSpec;
  readonly onUpdate: (analysis: Analysis) => void;
  readonly resolve: (analysis: Analysis) => void;
  cancelled: boolean;
}

interface Running {
  readonly turn: Turn;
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
  #waiting: Turn[] = [];
  #running: Running | null = null;
  /** Waiting turns that came after the running one began. */
  readonly #newer = new Set<Turn>();

  /**
   * Without a slice, jobs run in order. With one, the newest goes first, since it is for the model in front of the
   * user, and a job that has run for a slice gives way to it and continues later.
   */
  constructor(runner: KeepingRunner, sliceSeconds: number | null = null) {
    this.#runner = runner;
    this.#sliceSeconds = sliceSeconds;
  }

  submit(spec: JobSpec, onUpdate: Turn['onUpdate']): Job {
    let turn: Turn;
    const result = new Promise<Analysis>((resolve) => (turn = { spec, onUpdate, resolve, cancelled: false }));
    if (this.#sliceSeconds === null) this.#waiting.push(turn!);
    else this.#waiting.unshift(turn!);
    this.#newer.add(turn!);
    if (this.#running !== null && !this.#running.turn.cancelled) queueMicrotask(() => onUpdate(WAITING));
    this.#advance();
    return { result, cancel: (graceSeconds) => this.#cancel(turn, graceSeconds) };
  }

  #cancel(turn: Turn, graceSeconds: number | undefined): void {
    turn.cancelled = true;
    if (this.#running?.turn === turn) return this.#running.job.cancel(graceSeconds);
    this.#waiting = this.#waiting.filter((other) => other !== turn);
    this.#newer.delete(turn);
    turn.resolve({ ...NOTHING_YET, status: 'cancelled', phase: 'cancelled' });
  }

  #advance(): void {
    const running = this.#running;
    if (running === null) {
      const turn = this.#waiting.shift();
      if (turn !== undefined) this.#start(turn);
    } else if (running.sliceUsed && this.#newer.size > 0 && !running.turn.cancelled) {
      running.yielding = true;
      running.job.cancel(HANDOVER_GRACE_SECONDS);
    }
  }

  #start(turn: Turn): void {
    const job = this.#runner.start(turn.spec, (analysis) => {
      if (analysis.status === 'running' && !running.yielding) turn.onUpdate(analysis);
    });
    const endSlice = (): void => {
      running.sliceUsed = true;
      this.#advance();
    };
    const slice = this.#sliceSeconds === null ? null : setTimeout(endSlice, this.#sliceSeconds * 1000);
    const running: Running = { turn, job, slice, sliceUsed: false, yielding: false };
    this.#running = running;
    this.#newer.clear();
    void job.result.then((analysis) => this.#end(running, analysis));
  }

  #end({ turn, slice, yielding }: Running, analysis: Analysis): void {
    if (slice !== null) clearTimeout(slice);
    this.#running = null;
    if (yielding && !turn.cancelled && analysis.status === 'cancelled') {
      this.#waiting.push(turn);
      turn.onUpdate(WAITING);
    } else {
      turn.resolve(analysis);
    }
    this.#advance();
  }
}

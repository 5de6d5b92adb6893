import type { Engine } from '../solve/engine.ts';
import { isCancelled, isExpired, shareOf } from '../support/deadline.ts';
import { isLimitError, OutOfTimeError } from '../support/errors.ts';
import { type Analysis, NOTHING_YET, type Status } from './result.ts';

export type UpdateListener = (changes: Partial<Analysis>) => void;

/** What a step may take. `seconds` applies only where the job has no time limit, so that every job ends. */
export interface Allowance {
  readonly share: number;
  readonly seconds: number;
}

const ENDINGS: Readonly<Record<Exclude<Status, 'running' | 'failed'>, string>> = {
  done: 'done',
  outOfBudget: 'stopped at the time limit',
  tooLarge: 'too large',
  cancelled: 'cancelled',
};

/** One job's record as it fills in, and the time that its steps share. */
export class Progress {
  analysis = NOTHING_YET;
  private readonly engine: Engine;
  private readonly listener: UpdateListener;
  private ending: keyof typeof ENDINGS = 'done';

  constructor(engine: Engine, listener: UpdateListener) {
    this.engine = engine;
    this.listener = listener;
  }

  get isStopped(): boolean {
    return isExpired(this.engine.deadline);
  }

  update(changes: Partial<Analysis>): void {
    this.analysis = { ...this.analysis, ...changes };
    this.listener(changes);
  }

  note(sentence: string): void {
    if (!this.analysis.notes.includes(sentence)) this.update({ notes: [...this.analysis.notes, sentence] });
  }

  /** Records that the result is less than a larger budget would give. */
  fallShort(status: 'outOfBudget' | 'tooLarge' = 'outOfBudget'): void {
    if (this.ending !== 'tooLarge') this.ending = status;
  }

  /** Names the next step, and gives the engine for it. */
  begin(phase: string, { share, seconds }: Allowance): Engine {
    if (phase !== this.analysis.phase) this.update({ phase });
    const { deadline } = this.engine;
    return { ...this.engine, deadline: shareOf(deadline, share, deadline.endsAt === Infinity ? seconds : Infinity) };
  }

  /** Runs a step that the analysis can do without. Null if a limit ended it. */
  attempt<Result>(phase: string, allowance: Allowance, step: (engine: Engine) => Result): Result | null {
    try {
      if (this.isStopped) throw new OutOfTimeError();
      return step(this.begin(phase, allowance));
    } catch (error) {
      if (!isLimitError(error)) throw error;
      if (error instanceof OutOfTimeError) this.fallShort();
      else this.note(`Left out ${phase}: ${error.message}`);
      return null;
    }
  }

  finish(): Analysis {
    const status = isCancelled(this.engine.deadline) ? 'cancelled' : this.ending;
    this.update({ status, phase: ENDINGS[status], lpCounts: { ...this.engine.lp.counts } });
    return this.analysis;
  }
}

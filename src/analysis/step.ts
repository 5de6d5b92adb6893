// What a step of the analysis is. A step never changes the analysis itself. It lists its parts, the scheduler runs
// those whose result is not kept, and the analysis is put together from the kept results.

import type { Engine } from '../solve/engine.ts';
import type { Deadline } from '../support/deadline.ts';
import type { Question } from './question.ts';
import type { Findings, SolvedQuestion } from './solved-question.ts';

/** In a part's note, this stands for its scheme's name, which may change while the note is kept. */
export const SCHEME_NAME = '\0';

/** One run of a part. Running out of time may also be thrown, and so may a limit on size, which leaves a note. */
export interface Turn<Result> {
  /** Its deadline is the end of the part's share of the time. */
  readonly engine: Engine;
  /** A later deadline, for work without which nothing else has a use. */
  readonly overtime: Deadline;
  /** From an earlier run that was cut short. The new result must not be worse. */
  readonly earlier: Result | undefined;
  readonly checkpoint: unknown;
  /** Shows and keeps a result on the way. */
  publish(result: Result): void;
  /** Keeps plain data for the next run. A part that continues in this way gets time that others leave, however little. */
  saveCheckpoint(checkpoint: unknown): void;
  /** Says what is under way, as a phrase for users. */
  report(phase: string): void;
  note(sentence: string): void;
  /** Makes the job's status say that the result is less than a larger budget would give. */
  fallShort(status?: 'outOfBudget' | 'tooLarge'): void;
  /** The result is whole, but a longer turn may give a better one. */
  mayImprove(): void;
  /** Runs work that the part can do without. Null if a limit ended it. */
  attempt<Value>(work: () => Value): Value | null;
}

/** A piece of work with one result, which is plain data. */
export interface Part<Result = unknown> {
  readonly phase: string;
  /**
   * A name for the work, and then all that its result depends on besides the solution, the seed and the switch test.
   * It is plain data, and holds no name of the user's. Parts with equal keys share one result.
   */
  readonly key: readonly [string, ...unknown[]];
  /** If this changes, the result still holds, but another run may improve it. */
  readonly basis?: unknown;
  readonly schemeName?: string;
  /** Undefined leaves the earlier result, if there is one. */
  run(turn: Turn<Result>): Result | undefined;
  /** Where the result goes. It is called often, and must be quick. */
  show(result: Result, findings: Findings): Partial<Findings>;
}

/** Something that a step cannot do without. */
export interface Need {
  isMet(solved: SolvedQuestion): boolean;
  /** It ends the note "Left out …: ". Without one there is no note, as suits a step that nobody would miss. */
  reason(question: Question): string | undefined;
}

export interface Step {
  /** As a note names it: "Left out the measured loss". */
  readonly name: string;
  readonly needs?: readonly Need[];
  /** It runs even when no time is left, and then gives at once what holds without any work. */
  readonly isEssential?: boolean;
  /** A better result makes the later steps run again, so time is kept back for them. */
  readonly feedsLaterSteps?: boolean;
  /** The most that one part takes where the job has no time limit. */
  readonly secondsWithoutLimit?: number;
  /** It is called often, and must be quick. */
  parts?(solved: SolvedQuestion): readonly Part[];
  /** What follows at once from the earlier steps. It is never kept. Until `isFinal`, some of them have yet to run. */
  conclude?(solved: SolvedQuestion, isFinal: boolean): Partial<Findings>;
}

/** A row of the table of steps. */
export interface PlannedStep {
  readonly step: Step;
  /** Its claim on the time that is left, against those of the later rows. Its parts divide it. */
  readonly weight: number;
  /** Without this, every question asks for it. */
  readonly when?: (question: Question) => boolean;
}

/** What a kind of job does: solving, and then the steps in order. */
export interface Plan {
  /** Of the time, however many steps follow. Without any, solving gets it all. */
  readonly solvingShare: number;
  readonly steps: readonly PlannedStep[];
}

/** Without the first stages there is no agent to run. */
export const ALL_STAGES: Need = {
  isMet: ({ solution }) => solution.value !== null,
  reason: () => 'the first stages are not solved',
};

/** The question for a part that tests switches, which then falls short if any set of vectors does. */
export function watched(solved: SolvedQuestion, turn: Pick<Turn<unknown>, 'fallShort'>): SolvedQuestion {
  return { ...solved, subject: { ...solved.subject, onShortOfTime: () => turn.fallShort() } };
}

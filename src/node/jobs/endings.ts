import type { Analysis, Status } from '../../analysis/result.ts';
import { type Deadline, isCancelled } from '../../support/deadline.ts';
import { FpomdpError, messageOf, OutOfTimeError, TooLargeError } from '../../support/errors.ts';

/** How a job ends when the analysis does not get to say so itself. */
export interface Ending {
  readonly status: Exclude<Status, 'running' | 'done'>;
  readonly phase: string;
  readonly note?: string;
}

export function stopped(deadline: Deadline): Ending {
  return isCancelled(deadline)
    ? { status: 'cancelled', phase: 'cancelled' }
    : { status: 'outOfBudget', phase: 'the time limit was reached' };
}

export function outOfMemory(megabytes: number, phase: string): Ending {
  const note = `The analysis outgrew its memory limit of ${megabytes} MB (${phase}). Raise the limit, or shorten the horizon.`;
  return { status: 'tooLarge', phase: 'the memory limit was reached', note };
}

export function endingFor(error: unknown, deadline: Deadline): Ending {
  if (error instanceof OutOfTimeError) return stopped(deadline);
  if (error instanceof TooLargeError) return { status: 'tooLarge', phase: 'too large', note: error.message };
  const note =
    error instanceof FpomdpError ? error.message : `A defect in fpomdp ended the analysis: ${messageOf(error)}`;
  return { status: 'failed', phase: 'failed', note };
}

export function changesFor({ status, phase, note }: Ending, { notes }: Analysis): Partial<Analysis> {
  return { status, phase, notes: note === undefined ? notes : [...notes, note] };
}

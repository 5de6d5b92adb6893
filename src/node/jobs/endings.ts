import { type Analysis, LAST_PHASES, type Status } from '../../analysis/result.ts';
import { type Deadline, isCancelled } from '../../support/deadline.ts';
import { FpomdpError, messageOf, OutOfTimeError, TooLargeError } from '../../support/errors.ts';
import { thisMachine } from '../machine.ts';

/** How a job ends when the analysis does not get to say so itself. */
export interface Ending {
  readonly status: Exclude<Status, 'running' | 'done'>;
  readonly note?: string;
}

export function stopped(deadline: Deadline): Ending {
  return { status: isCancelled(deadline) ? 'cancelled' : 'outOfBudget' };
}

export function outOfMemory(megabytes: number, phase: string): Ending {
  const note = `The analysis outgrew its memory limit of ${megabytes} MB (${phase}). Raise the limit, or shorten the horizon.`;
  return { status: 'tooLarge', note };
}

export function smallMachineNote(megabytes: number): string {
  return `This machine or container has ${thisMachine().megabytes} MB in all, so the memory limit cannot be above ${megabytes} MB here.`;
}

function failureNote(error: unknown): string {
  if (error instanceof FpomdpError) return error.message;
  const isMissing = String((error as NodeJS.ErrnoException | null)?.code).endsWith('MODULE_NOT_FOUND');
  if (!isMissing) return `A defect in fpomdp ended the analysis: ${messageOf(error)}`;
  return (
    `fpomdp cannot load the code of its worker thread. ${messageOf(error).split('\n')[0]}. If your program is bundled, ` +
    'mark fpomdp as external, or copy the files of node_modules/fpomdp/dist beside the bundle. Otherwise install it again.'
  );
}

export function endingFor(error: unknown, deadline: Deadline): Ending {
  if (error instanceof OutOfTimeError) return stopped(deadline);
  if (error instanceof TooLargeError) return { status: 'tooLarge', note: error.message };
  return { status: 'failed', note: failureNote(error) };
}

export function changesFor({ status, note }: Ending, { notes }: Analysis): Partial<Analysis> {
  return { status, phase: LAST_PHASES[status], notes: note === undefined ? notes : [...notes, note] };
}

import type { Analysis, Status } from '../analysis/result.ts';

/** How a job stands: a few words, and the sentence that goes with its results. */
export interface Standing {
  readonly label: string;
  readonly sentence: string;
  /** Nothing went wrong, and nothing is under way. */
  readonly isWhole?: true;
}

const STANDINGS: Readonly<Record<Status, Standing>> = {
  running: { label: 'analyzing…', sentence: 'The analysis is still running.' },
  done: { label: 'done', sentence: '', isWhole: true },
  outOfBudget: { label: 'stopped at the time limit', sentence: 'The analysis stopped at its time limit.' },
  tooLarge: { label: 'too large', sentence: 'The model is too large to analyse in full.' },
  cancelled: { label: 'cancelled', sentence: 'The analysis was cancelled.' },
  failed: { label: 'failed', sentence: 'The analysis failed.' },
};

/** The factored solver never finishes, so the time limit is its normal end. */
export const LEARNT: Standing = {
  label: 'best so far',
  sentence: 'The solver goes on learning for as long as it is allowed, so more time may give a better policy.',
  isWhole: true,
};

export function standingOf({ status, solution }: Pick<Analysis, 'status' | 'solution'>): Standing {
  return status === 'outOfBudget' && solution?.method === 'factored' ? LEARNT : STANDINGS[status];
}

/** Whether the notes hold the cause of a bad end, and not only caveats. */
export function needsNotes({ status, solution }: Analysis): boolean {
  return (solution?.value ?? null) === null || status === 'failed' || status === 'tooLarge';
}

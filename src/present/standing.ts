import { type Analysis, LAST_PHASES, type Status } from '../analysis/result.ts';

/** How a job stands: a few words, and the sentence that goes with its results. */
interface Standing {
  readonly label: string;
  readonly sentence: string;
  /** Nothing went wrong, and nothing is under way. */
  readonly isWhole?: true;
}

const STANDINGS: Readonly<Record<Status, Standing>> = {
  running: { label: 'analyzing…', sentence: 'The analysis is still running.' },
  done: { label: LAST_PHASES.done, sentence: '', isWhole: true },
  outOfBudget: {
    label: LAST_PHASES.outOfBudget,
    sentence: 'The analysis stopped at its time limit, so this is the best result so far.',
  },
  tooLarge: { label: LAST_PHASES.tooLarge, sentence: 'The model is too large to analyse in full.' },
  cancelled: { label: LAST_PHASES.cancelled, sentence: 'The analysis was cancelled.' },
  failed: { label: LAST_PHASES.failed, sentence: 'The analysis failed.' },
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

/** The notes, and what follows from the kind of solution. */
export function caveatsOf(analysis: Analysis): string[] {
  return [...analysis.notes, ...estimateNotes(analysis)];
}

function estimateNotes({ solution }: Analysis): string[] {
  if (solution === null) return [];
  const { origin } = solution.valueFunction;
  if (origin === 'exact')
    return solution.value === null ? ['Some stages are unsolved, so no scheme has a verdict.'] : [];
  if (origin === 'factored')
    return ['The vectors were learnt from simulated runs, so every figure is measured or estimated.'];
  return [
    `The vectors are ${origin === 'point' ? 'point-based' : origin}, so nothing is proved about the loss from the worst start.`,
  ];
}

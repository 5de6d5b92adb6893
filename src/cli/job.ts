import type { Analysis } from '../analysis/result.ts';
import { type Goal, run } from '../library/run.ts';
import { EXIT } from './exit.ts';
import type { Flags } from './flags.ts';
import { type ModelFile, openModel } from './model-file.ts';
import { type ProgressLine, progressLine, warn } from './terminal.ts';

/** Reading the model counts against the time limit, but never takes more than this share of it from the job. */
const MAX_SHARE_FOR_READING = 0.5;

export interface Finished extends ModelFile {
  readonly analysis: Analysis;
}

/** Reads the model and runs its job, with progress. Ctrl-C ends it with the best so far. Null if the model has errors. */
export async function runOnFile(path: string, goal: Goal, flags: Flags): Promise<Finished | null> {
  const file = await openModel(path, flags);
  if (file === null) return null;

  const timeLimit =
    flags.timeLimit && flags.timeLimit - Math.min(process.uptime(), MAX_SHARE_FOR_READING * flags.timeLimit);
  const analysis = await interruptibly((signal, progress) =>
    run(file.problem, goal, { ...flags, timeLimit, signal, onProgress: progress.show }),
  );
  if (flags.stats) warn([statistics(analysis)]);
  return { ...file, analysis };
}

/** Does work under a progress line. The first Ctrl-C raises its signal, and the second quits. */
export async function interruptibly<Result>(
  work: (signal: AbortSignal, progress: ProgressLine) => Promise<Result>,
): Promise<Result> {
  const interruption = new AbortController();
  const interrupt = (): void => (interruption.signal.aborted ? process.exit(EXIT.noResult) : interruption.abort());
  const progress = progressLine();
  process.on('SIGINT', interrupt);
  try {
    return await work(interruption.signal, progress);
  } finally {
    progress.clear();
    process.off('SIGINT', interrupt);
  }
}

function statistics({ lpCounts: { solved, fallbacks } }: Analysis): string {
  return `${solved} LPs, ${fallbacks} handed to glpk.js, peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`;
}

export function hasValue({ solution }: Analysis): boolean {
  return solution !== null && solution.value !== null;
}

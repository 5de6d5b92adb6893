import { runSweep } from '../../library/sweep.ts';
import { requireWritable, writeTextFile } from '../../node/files.ts';
import { DEFAULT_RESULTS_FOLDER } from '../../options/table.ts';
import { sweepCsv } from '../../present/sweep-csv.ts';
import type { SweepJson } from '../../present/sweep-types.ts';
import { isOutstanding, pointText, statusText, tallyText } from '../../present/sweep.ts';
import { UsageError } from '../../support/errors.ts';
import { counted } from '../../support/words.ts';
import type { RowListener } from '../../sweep/rows.ts';
import { EXIT, type ExitStatus } from '../exit.ts';
import type { Flags } from '../flags.ts';
import { interruptibly } from '../job.ts';
import { expandPattern } from '../patterns.ts';
import { sweepLines } from '../print/sweep.ts';
import { print, printJson, type ProgressLine, warn } from '../terminal.ts';

const STANDARD_OUTPUT = '-';

/** A terminal has one line that changes. A log gets a line for each point that was worked on. */
function showingRows(progress: ProgressLine): RowListener {
  return (sweep, at, isReused) => {
    if (process.stderr.isTTY) return progress.show(tallyText(sweep));
    const { rows } = sweep;
    if (isReused || isOutstanding(rows[at])) return;
    const ended = rows.filter((row) => !isOutstanding(row)).length;
    warn([`${ended} of ${rows.length}, ${statusText(rows[at])}: ${pointText(sweep, rows[at])}`]);
  };
}

function outputFiles({ csv, report }: Flags): string[] {
  return [csv === STANDARD_OUTPUT ? undefined : csv, report].filter((path) => path !== undefined);
}

/** Only a whole sweep is written, so that the same command can be run again without --force. */
async function writeFiles(sweep: SweepJson, flags: Flags): Promise<string[]> {
  if (!sweep.complete) return outputFiles(flags).map((path) => `${path} is written once every point has ended.`);
  for (const path of outputFiles(flags)) {
    const isCsv = path === flags.csv;
    const text = isCsv ? sweepCsv(sweep) : (await import('../../node/report-file.ts')).sweepHtml(sweep);
    writeTextFile(path, text, { overwrite: flags.force });
  }
  return outputFiles(flags).map((path) => `Wrote ${path}.`);
}

function whatNext({ rows, reused, complete }: SweepJson, results: string, { slurm, retry }: Flags): string[] {
  const isCutShort = rows.some(({ status }) => status === 'outOfBudget' || status === 'tooLarge');
  return [
    reused > 0 && `${counted(reused, 'result')} came from ${results}.`,
    reused > 0 && isCutShort && !retry && 'With --retry, the points that are not done run again.',
    !complete && `Run the same command again to ${slurm ? 'gather the results' : 'go on'}.`,
  ].filter((sentence) => sentence !== false);
}

function exitStatusOf({ rows }: SweepJson): ExitStatus {
  if (rows.some(({ status }) => status === 'failed')) return EXIT.modelFault;
  return rows.some(({ status, value }) => value === null && status !== 'queued') ? EXIT.noResult : EXIT.done;
}

export async function main(patterns: string[], flags: Flags): Promise<ExitStatus> {
  const { json, csv, report, results = DEFAULT_RESULTS_FOLDER } = flags;
  if (json && csv === STANDARD_OUTPUT) throw new UsageError('--json and --csv - cannot share the standard output.');
  if (csv !== undefined && csv === report) throw new UsageError('--csv and --report need a file each.');
  for (const path of outputFiles(flags)) requireWritable(path, { overwrite: flags.force });
  const paths = [...new Set(patterns.flatMap(expandPattern))];
  const sweep = await interruptibly((signal, progress) =>
    runSweep(paths, { ...flags, results, signal }, showingRows(progress)),
  );
  if (json) printJson(sweep);
  else print(csv === STANDARD_OUTPUT ? [sweepCsv(sweep).slice(0, -1)] : sweepLines(sweep));
  warn([...sweep.notes, ...whatNext(sweep, results, flags)]);
  warn(await writeFiles(sweep, flags));
  return exitStatusOf(sweep);
}

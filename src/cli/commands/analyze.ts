import { goalOf } from '../../library/run.ts';
import { requireWritable, writeTextFile } from '../../node/files.ts';
import { analyzeJson } from '../../present/json.ts';
import { requirementSummary } from '../../present/requirements.ts';
import type { Finding } from '../../support/finding.ts';
import { EXIT, type ExitStatus } from '../exit.ts';
import type { Flags } from '../flags.ts';
import { type Finished, hasValue, runOnFile } from '../job.ts';
import { diagnosticLines, locate } from '../model-file.ts';
import { analysisLines } from '../print/analysis.ts';
import { printResult } from '../print/result.ts';
import { warn } from '../terminal.ts';

export async function main([path]: string[], flags: Flags): Promise<ExitStatus> {
  if (flags.report !== undefined) requireWritable(flags.report, { overwrite: flags.force });
  const finished = await runOnFile(path, flags.report === undefined ? goalOf(flags) : 'tradeOffs', flags);
  if (finished === null) return EXIT.modelFault;
  const { problem, sources, text, analysis } = finished;
  if (flags.report !== undefined) {
    const { reportHtml } = await import('../../node/report-file.ts');
    writeTextFile(flags.report, reportHtml({ problem, analysis, sources, fileName: path, text }), {
      overwrite: flags.force,
    });
  }
  printResult(
    finished,
    flags,
    () => analyzeJson(problem, analysis),
    () => analysisLines(problem, analysis, flags),
  );
  if (flags.report !== undefined) warn([`Wrote ${flags.report}.`]);
  if (!hasValue(analysis) || analysis.found === null) return EXIT.noResult;

  const unmet = unmetRequirements(finished, flags);
  warn(diagnosticLines(finished, locate(finished, unmet)));
  return unmet.length === 0 ? EXIT.done : EXIT.modelFault;
}

function unmetRequirements({ problem, sources, analysis }: Finished, flags: Flags): Finding[] {
  return problem.requirements.flatMap((requirement, at) => {
    const result = analysis.requirements[at] ?? null;
    if (result?.verdict === 'met' || (requirement.scheme === null && flags.scheme !== undefined)) return [];
    const message = result
      ? requirementSummary(problem, requirement, result)
      : 'The run ended before this requirement was checked.';
    return [{ severity: 'error', code: 'requirement', message, span: sources.requirements[at] }];
  });
}

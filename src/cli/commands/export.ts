import { policyOf, policyToExport } from '../../analysis/policy.ts';
import { splitFileName } from '../../formats/detect.ts';
import { policyFormatOf } from '../../formats/policies/format.ts';
import { type PolicyForm, policyText } from '../../agent/policy-text.ts';
import { requireWritable, writeTextFile } from '../../node/files.ts';
import { exportPolicy } from '../../node/policy-files.ts';
import { exportSentences } from '../../present/verdict.ts';
import { TooLargeError, UsageError } from '../../support/errors.ts';
import { EXIT, type ExitStatus } from '../exit.ts';
import type { Flags } from '../flags.ts';
import { runOnFile } from '../job.ts';
import { noteLines, printWritten } from '../print/result.ts';

function formOf(target: string): PolicyForm | null {
  const { extension } = splitFileName(target);
  if (extension.endsWith('json')) return 'policy';
  return extension === 'c' ? 'c' : extension === 'py' ? 'python' : null;
}

export async function main([path, target]: string[], flags: Flags): Promise<ExitStatus> {
  const form = formOf(target);
  const isOurs = form !== null;
  if (!isOurs && policyFormatOf(target) === null) {
    throw new UsageError(`The extension of ${target} must be .json, .c, .py, .alpha, .pg or .policy.`);
  }
  const options = { overwrite: flags.force };
  requireWritable(target, options);
  const finished = await runOnFile(path, isOurs ? 'schemes' : 'solve', flags);
  if (finished === null) return EXIT.modelFault;
  const { problem, analysis } = finished;
  const policy = (isOurs ? policyToExport : policyOf)(problem.model, analysis);
  if (policy === null) throw new TooLargeError(['There is no policy to write.', ...noteLines(analysis)].join(' '));

  const notes = [...exportSentences(problem.model, analysis), ...noteLines(analysis)];
  if (isOurs) writeTextFile(target, policyText(policy, form, splitFileName(target).stem), options);
  const written = isOurs
    ? { paths: [target], notes: [] }
    : await exportPolicy(target, policy.model, policy.valueFunction, options);
  printWritten(written.paths, [...notes, ...written.notes], flags);
  return EXIT.done;
}

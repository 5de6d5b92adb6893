import { formatOfExtension } from '../../formats/detect.ts';
import { isWritable, writeModel } from '../../formats/write.ts';
import { writeTextFile } from '../../node/files.ts';
import { UsageError } from '../../support/errors.ts';
import { EXIT, type ExitStatus } from '../exit.ts';
import type { Flags } from '../flags.ts';
import { openModel } from '../model-file.ts';
import { printWritten } from '../print/result.ts';

export async function main([path, target]: string[], flags: Flags): Promise<ExitStatus> {
  const format = formatOfExtension(target);
  if (!isWritable(format)) throw new UsageError(`The extension of ${target} must be .fpomdp, .pomdp or .pomdpx.`);
  const file = await openModel(path, flags);
  if (file === null) return EXIT.modelFault;
  const { text, notes } = writeModel(file.problem, format);
  writeTextFile(target, text, { overwrite: flags.force });
  printWritten([target], notes, flags);
  return EXIT.done;
}

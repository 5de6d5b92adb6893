import { solveJson } from '../../present/json.ts';
import { EXIT, type ExitStatus } from '../exit.ts';
import type { Flags } from '../flags.ts';
import { hasValue, runOnFile } from '../job.ts';
import { printResult } from '../print/result.ts';
import { solutionLines } from '../print/solution.ts';

export async function main([path]: string[], flags: Flags): Promise<ExitStatus> {
  const finished = await runOnFile(path, 'solve', flags);
  if (finished === null) return EXIT.modelFault;
  const { problem, analysis } = finished;
  const all = flags.vectors ?? false;
  printResult(
    finished,
    flags,
    () => solveJson(problem, analysis, all),
    () => solutionLines(problem.model, analysis, all),
  );
  return hasValue(analysis) ? EXIT.done : EXIT.noResult;
}

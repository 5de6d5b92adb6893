import { simulateJson } from '../../present/json.ts';
import { EXIT, type ExitStatus } from '../exit.ts';
import { type Flags, monitorFrom } from '../flags.ts';
import { runOnFile } from '../job.ts';
import { printResult } from '../print/result.ts';
import { simulationLines } from '../print/simulation.ts';

export async function main([path]: string[], flags: Flags): Promise<ExitStatus> {
  const monitor = monitorFrom(flags);
  const finished = await runOnFile(path, 'simulate', flags);
  if (finished === null) return EXIT.modelFault;
  const { problem, analysis } = finished;
  printResult(
    finished,
    flags,
    () => simulateJson(problem, analysis, monitor.kind),
    () => simulationLines(problem.model, analysis, flags),
  );
  return analysis.simulation === null ? EXIT.noResult : EXIT.done;
}

import { UsageError } from '../../library/option-rules.ts';
import type { MonitorOptions } from '../../agent/monitor.ts';
import { simulateJson } from '../../present/json.ts';
import { EXIT, type ExitStatus } from '../exit.ts';
import type { Flags } from '../flags.ts';
import { runOnFile } from '../job.ts';
import { printResult } from '../print/result.ts';
import { simulationLines } from '../print/simulation.ts';

export async function main([path]: string[], flags: Flags): Promise<ExitStatus> {
  const monitor = monitorOf(flags);
  const finished = await runOnFile(path, 'simulate', flags, monitor);
  if (finished === null) return EXIT.modelFault;
  const { problem, analysis } = finished;
  printResult(
    finished,
    flags,
    () => simulateJson(problem, analysis, monitor.kind),
    () => simulationLines(problem.model, analysis),
  );
  return analysis.simulation === null ? EXIT.noResult : EXIT.done;
}

function monitorOf({ monitor: kind = 'projected', particles, confidence, scheme }: Flags): MonitorOptions {
  if (kind !== 'projected' && scheme !== undefined) throw new UsageError(`The ${kind} monitor uses no --scheme.`);
  if (kind === 'particles') return { kind, count: particles, confidence };
  if ((particles ?? confidence) !== undefined)
    throw new UsageError('--particles and --confidence are for --monitor particles.');
  return { kind };
}

import type { Problem } from '../model/problem.ts';
import type { Engine } from '../solve/engine.ts';
import type { AnalysisOptions } from './options.ts';
import type { Analysis } from './result.ts';
import { type ChangeListener, type Continuation, runPlan } from './scheduler.ts';
import { analysisPlan } from './steps/table.ts';

/** Runs the whole pipeline on the calling thread, and tells `onUpdate` each field that changes. */
export function analyze(
  problem: Problem,
  options: AnalysisOptions,
  engine: Engine,
  onUpdate: ChangeListener = () => {},
  continuation: Continuation = {},
): Analysis {
  const question = { problem, options };
  return runPlan(analysisPlan(question), question, engine, onUpdate, continuation);
}

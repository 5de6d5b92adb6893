import type { Problem } from '../model/problem.ts';
import type { Engine } from '../solve/engine.ts';
import type { AnalysisOptions } from './options.ts';
import type { Analysis } from './result.ts';
import { type ChangeListener, type Continuation, runPlan } from './scheduler.ts';
import { simulationPlan } from './steps/table.ts';

/** Measures one monitor against the exact agent, and fills in `simulation`. Declared schemes are left alone. */
export function simulate(
  problem: Problem,
  options: AnalysisOptions,
  engine: Engine,
  onUpdate: ChangeListener = () => {},
  continuation: Continuation = {},
): Analysis {
  // Requirements on the search say what its schemes are chosen for.
  const requirements = problem.requirements.filter(({ scheme }) => scheme === null);
  const question = { problem: { ...problem, schemes: [], requirements }, options };
  return runPlan(simulationPlan(question), question, engine, onUpdate, continuation);
}

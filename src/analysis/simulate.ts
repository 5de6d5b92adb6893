import type { Engine } from '../solve/engine.ts';
import type { Problem } from '../model/problem.ts';
import { mapVectors } from '../model/value-function.ts';
import { measureLoss } from '../evaluate/measure-loss.ts';
import { PROJECTED } from '../agent/monitor.ts';
import { projectionOf } from '../schemes/marginals.ts';
import { withEBounds, withEvidence, withLoss } from './measure-step.ts';
import type { AnalysisOptions } from './options.ts';
import { Progress, type UpdateListener } from './progress.ts';
import type { Analysis } from './result.ts';
import { findSchemes } from './search-step.ts';
import { solveStep } from './solve-step.ts';
import { beginStudy, type Study } from './study.ts';

/** Measures one monitor against the exact agent, and fills in `simulation`. Declared schemes are left alone. */
export function simulate(
  problem: Problem,
  options: AnalysisOptions,
  engine: Engine,
  onUpdate: UpdateListener = () => {},
): Analysis {
  const progress = new Progress(engine, onUpdate);
  const solved = solveStep(problem.model, options, 0.55, progress);
  if (solved !== null) progress.update({ solution: solved.solution });
  if (solved === null || solved.solution.value === null) return progress.finish();
  const study = beginStudy(problem, options, solved, progress);
  if ((options.monitor ?? PROJECTED).kind === 'projected') simulateSchemes(study);
  else simulateWithoutSchemes(study);
  return progress.finish();
}

function simulateSchemes(study: Study): void {
  const { progress } = study;
  findSchemes(study, 0.4);
  const measured = withLoss(study, progress.analysis.found!, 0.75);
  progress.update({ found: measured, simulation: measured.loss && { monitor: PROJECTED, loss: measured.loss } });
  progress.update({ found: withEBounds(study, withEvidence(study, measured, 0.6), 0.9) });
}

function simulateWithoutSchemes({ subject, options, progress, allow }: Study): void {
  const { seed, runs, monitor = PROJECTED } = options;
  const { model, valueFunction } = subject;
  const plans = mapVectors(valueFunction, () => ({ approximation: projectionOf([]), switchSet: null }));
  const loss = progress.attempt('measuring the loss', allow(0.95), (engine) =>
    measureLoss({ model, valueFunction, plans }, { seed, runs, monitor }, engine),
  );
  progress.update({ simulation: loss && { monitor, loss } });
}

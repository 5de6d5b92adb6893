// Backward induction: one backup for each stage, from the last decision to the first.

import { valueAtStart } from '../../model/evaluate.ts';
import type { Model } from '../../model/model.ts';
import { EQUALITY_SHARE } from '../../model/precision.ts';
import { type Convergence, type Stage, vectorCount } from '../../model/value-function.ts';
import { TooLargeError } from '../../support/errors.ts';
import { type BackupError, errorAnywhere, errorAtValue, unlessUnseen } from './backup-error.ts';
import { backUpStage } from './backup-stage.ts';
import type { StageDynamics } from './dynamics.ts';
import { type ExactSolution, largestReward, rewardScale, type Run, untilLimit } from './run.ts';

const OVERHEAD_BYTES_OF_A_VECTOR = 200;

export function iterateStages(run: Run, horizon: number): ExactSolution {
  const { model, options, maxBytes } = run;
  const known = [...(options.checkpoint?.stages ?? [])];
  const errors = [...(options.checkpoint?.errors ?? [])];
  const stages: Stage[] = [];
  const dynamics: StageDynamics[] = [];
  let largest = 0;
  let learns = false;
  let stored = 0;
  const limit = untilLimit(
    () => `The stage with ${stages.length + 1} to go`,
    () => {
      while (stages.length < horizon) {
        if (stored > maxBytes) {
          throw new TooLargeError(`the later stages already hold ${Math.round(stored / 2 ** 20)} MB of vectors`);
        }
        const stagesToGo = stages.length + 1;
        const step = run.regress(stagesToGo, dynamics.at(-1) ?? null, learns);
        largest = Math.max(largest, largestReward(step));
        if (known.length < stagesToGo) {
          const tolerance = EQUALITY_SHARE * rewardScale(model, largest);
          const backup = backUpStage(run, step, stages.at(-1) ?? null, stagesToGo, tolerance);
          known.push(backup.stage);
          errors.push(backup.error);
        }
        const stage = known[stagesToGo - 1];
        stages.push(stage);
        dynamics.push(step);
        learns ||= vectorCount(stage) > stage.sets.length;
        for (const { vectors, blockCount } of stage.sets) {
          stored += vectors.length * (OVERHEAD_BYTES_OF_A_VECTOR + 8 * blockCount);
        }
        options.onStage?.(stage, stagesToGo);
      }
    },
  );
  const convergence = stages.length === horizon ? convergenceOf(model, stages, dynamics, errors) : null;
  return {
    valueFunction: { stages, origin: 'exact', convergence },
    dynamics,
    limit,
    checkpoint: { stages: known, errors },
  };
}

function convergenceOf(
  model: Model,
  stages: readonly Stage[],
  dynamics: readonly StageDynamics[],
  errors: readonly BackupError[],
): Convergence | null {
  const residualTerm = unlessUnseen(model, errorAnywhere(model, errors));
  if (residualTerm === 0) return null;
  const value = valueAtStart(model, { stages, origin: 'exact', convergence: null });
  const atStart = unlessUnseen(model, errorAtValue(model, dynamics, errors, value));
  return { iterations: stages.length, residual: 0, residualTerm, atStart };
}

// Value iteration on a discounted infinite horizon, stopped by the Bellman residual (Williams and Baird 1993). The
// iterations grow as 1/(1 − γ), and the optimal value function need not have finitely many vectors.

import { valueAtStart } from '../../model/evaluate.ts';
import type { Model } from '../../model/model.ts';
import { EQUALITY_SHARE, hasRightDigits, negligibleLoss, valueError } from '../../model/precision.ts';
import { type Stage, type ValueFunction, vectorCount } from '../../model/value-function.ts';
import { type BackupError, errorAnywhere, errorAtValue, unlessUnseen } from './backup-error.ts';
import { backUpStage } from './backup-stage.ts';
import { closesQuickly, closeStage } from './close-stage.ts';
import type { StageDynamics } from './dynamics.ts';
import { stationaryDynamics } from './regress/regress.ts';
import { changeExceeds, cheapChangeBound } from './residual.ts';
import { type ExactSolution, type Iterate, largestReward, rewardScale, type Run, untilLimit } from './run.ts';

/** The default residual to begin with, as a share of an ordinary reward. It must stay above the pruning tolerance. */
const RESIDUAL_SHARE = 1e-8;
/** Later backups make up for what an early one drops, so it is pruned by this share of the change that is still to come. */
const EARLY_TOLERANCE_SHARE = 1e-4;
/** While the value's printed digits are in doubt, the residual and the tolerance are multiplied by these in turn. */
const REFINEMENTS = [0.1, 0.01, 0.001];
/** A finer tolerance can keep ever more vectors. Past this many times those that it began with, refining stops. */
const MAX_GROWTH_IN_REFINING = 1.5;

export function iterateToResidual(run: Run): ExactSolution {
  const { model, options } = run;
  let iteration: ValueIteration | undefined;
  let converged: ValueFunction | undefined;
  const limit = untilLimit(
    () => (iteration === undefined ? 'The partition of the states' : `Iteration ${iteration.errors.length + 1}`),
    () => {
      iteration = new ValueIteration(run, stationaryDynamics(run.regress));
      const scale = rewardScale(model, iteration.largestReward);
      iteration.reach(options.residual ?? RESIDUAL_SHARE * scale, EQUALITY_SHARE * scale);
      converged = iteration.closed(iteration.latest!);
      const maxVectors = MAX_GROWTH_IN_REFINING * vectorCount(converged.stages[0]);
      for (const factor of options.residual === undefined ? REFINEMENTS : []) {
        if (isPrecise(model, converged)) return;
        if (!iteration.reach(factor * RESIDUAL_SHARE * scale, factor * EQUALITY_SHARE * scale, maxVectors)) return;
        const refined = iteration.closed(iteration.latest!);
        if (valueError(refined) < valueError(converged)) converged = refined;
      }
    },
  );
  const checkpoint = iteration?.checkpoint() ?? options.checkpoint ?? { errors: [] };
  const valueFunction = converged ?? (iteration?.affordable && iteration.closed(iteration.affordable));
  if (valueFunction === undefined) {
    return { valueFunction: { stages: [], origin: 'exact', convergence: null }, dynamics: [], limit, checkpoint };
  }
  return { valueFunction, dynamics: [iteration!.dynamics], limit: converged ? null : limit, checkpoint };
}

function isPrecise(model: Model, valueFunction: ValueFunction): boolean {
  const value = valueAtStart(model, valueFunction);
  const error = valueError(valueFunction);
  return hasRightDigits(value, error) && error <= negligibleLoss(model, value) / 2;
}

class ValueIteration {
  readonly dynamics: StageDynamics;
  readonly largestReward: number;
  readonly errors: BackupError[];
  latest: Iterate | undefined;
  /** The latest that can still be closed quickly once a limit is reached. */
  affordable: Iterate | undefined;
  private readonly run: Run;
  private readonly started: number;

  constructor(run: Run, dynamics: StageDynamics) {
    const { errors = [], latest, affordable, seconds = 0 } = run.options.checkpoint ?? {};
    this.run = run;
    this.dynamics = dynamics;
    this.largestReward = largestReward(dynamics);
    this.errors = [...errors];
    this.latest = latest;
    this.affordable = affordable;
    this.started = Date.now() - 1000 * seconds;
  }

  checkpoint(): ExactSolution['checkpoint'] {
    return { errors: this.errors, latest: this.latest, affordable: this.affordable, seconds: this.seconds() };
  }

  /** Backs up until the value changes by at most `target`, or would but for pruning and rounding. */
  reach(target: number, tolerance: number, maxVectors = Infinity): boolean {
    for (;;) {
      const coarser = EARLY_TOLERANCE_SHARE * this.expectedChange();
      const latest = this.backUp(Math.max(tolerance, coarser));
      const { stage, previous, residual, iterations } = latest;
      if (vectorCount(stage) > maxVectors) return false;
      if (coarser > tolerance && this.errors.at(-1)!.absolute > tolerance) continue;
      if (this.contracted(iterations - 1) <= target / 10) return true;
      // Beside a penalty the change of the largest values is lost in rounding, and shows nothing.
      if (this.errors.at(-1)!.proportional > target) continue;
      if (residual <= target) return true;
      if (changeExceeds(stage, previous, target, this.run.engine)) continue;
      this.latest = { ...latest, residual: target };
      return true;
    }
  }

  /** The iterate as its own next stage, with its errors. */
  closed({ stage: last, previous, residual, iterations }: Iterate): ValueFunction {
    const { model } = this.run;
    const errors = this.errors.slice(0, iterations);
    const { stage, shortfall } = closeStage(model, last, previous, this.dynamics);
    const valueFunction = { stages: [stage], origin: 'exact', convergence: null } as const;
    // Two bounds on the distance from the optimal value: by the last change, and by all backups since the start.
    const byResidual = (model.discount * residual + totalOf(errors.at(-1)!)) / (1 - model.discount);
    const unsolved = this.contracted(iterations) / (1 - model.discount);
    const anywhere = Math.min(byResidual, unsolved + errorAnywhere(model, errors));
    const value = valueAtStart(model, valueFunction);
    const atStart = Math.min(anywhere, unsolved + errorAtValue(model, [this.dynamics], errors, value));
    const residualTerm = anywhere + shortfall / (1 - model.discount);
    return {
      ...valueFunction,
      convergence: { iterations, residual, residualTerm, atStart: unlessUnseen(model, atStart) },
    };
  }

  private backUp(tolerance: number): Iterate {
    const { run, dynamics, errors, latest } = this;
    const previous = latest?.stage ?? zeroStage(dynamics);
    const { stage, error } = backUpStage(run, dynamics, previous, null, tolerance);
    // A backup contracts the change by the discount, apart from the errors of the two iterates.
    const contracted = latest
      ? run.model.discount * latest.residual + totalOf(error) + totalOf(errors.at(-1)!)
      : Infinity;
    const residual = Math.min(cheapChangeBound(stage, previous), contracted);
    this.latest = { stage, previous, residual, iterations: errors.push(error) };
    if (this.affordable === undefined || closesQuickly(stage, dynamics, this.seconds())) this.affordable = this.latest;
    run.options.onStage?.(stage, errors.length);
    return this.latest;
  }

  /** The most that the next backup would change the value by, if every backup were exact. */
  private contracted(iterations: number): number {
    return this.largestReward * this.run.model.discount ** iterations;
  }

  /** By the ordinary rewards, and 0 where nothing is known. */
  private expectedChange(): number {
    const { model } = this.run;
    const { residual = 0, iterations = 0 } = this.latest ?? {};
    return Math.min(residual, rewardScale(model, this.largestReward) * model.discount ** iterations);
  }

  private seconds(): number {
    return (Date.now() - this.started) / 1000;
  }
}

function totalOf({ absolute, proportional }: BackupError): number {
  return absolute + proportional;
}

function zeroStage({ setOf, sets }: StageDynamics): Stage {
  const zeroSets = sets.map(({ partition, blockCount }) => ({
    partition,
    blockCount,
    vectors: [{ action: 0, values: new Float64Array(blockCount), successors: null }],
    outcomes: [],
  }));
  return { stagesToGo: null, setOf, sets: zeroSets };
}

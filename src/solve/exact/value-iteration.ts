// Exact value iteration. The number of vectors can grow exponentially from one stage to the next, and so can the
// number of blocks in a model without structure. A limit ends the run with the stages that were finished.

import type { Engine } from '../engine.ts';
import { largestMagnitude, pruningTolerance } from '../../lp/tolerances.ts';
import type { Model } from '../../model/model.ts';
import { fineness } from '../../model/reward-range.ts';
import { type Stage, type ValueFunction, vectorCount } from '../../model/value-function.ts';
import { FpomdpError, isLimitError, type OutOfTimeError, TooLargeError } from '../../support/errors.ts';
import { type BackupSettings, backUpStage } from './backup-stage.ts';
import { closesQuickly, closeStage } from './close-stage.ts';
import type { StageDynamics } from './dynamics.ts';
import { DEFAULT_MAX_BYTES } from './prune/backup.ts';
import { isSameLayout, type RegressionOptions, type Regressor, regressorFor } from './regress/regress.ts';
import { changeExceeds, cheapChangeBound } from './residual.ts';

/** The default residual, as a share of the largest reward. It must stay above the pruning tolerance. */
const RESIDUAL_SHARE = 1e-8;

export interface ExactOptions {
  readonly method?: 'exact' | 'monahan';
  /** On an infinite horizon, the largest change of the value at which to stop. */
  readonly residual?: number;
  readonly memoryMegabytes?: number;
  readonly representation?: RegressionOptions['representation'];
  /** Where an earlier run on this model, with these options, stopped. */
  readonly checkpoint?: ExactCheckpoint;
  /** Called after each backup. It may throw OutOfTimeError to give up. */
  readonly onStage?: (stage: Stage, backups: number) => void;
}

export interface ExactSolution {
  /** After a limit it holds the stages that were finished, which may be none. */
  readonly valueFunction: ValueFunction;
  /** Parallel to the stages. */
  readonly dynamics: readonly StageDynamics[];
  /** The limit that ended the run early, if one did. */
  readonly limit: OutOfTimeError | TooLargeError | null;
  readonly checkpoint: ExactCheckpoint;
}

/** The finished stages of a finite horizon, or the iterates of an infinite one with the seconds that they took. */
export interface ExactCheckpoint {
  readonly stages?: readonly Stage[];
  readonly latest?: Iterate;
  readonly affordable?: Iterate;
  readonly seconds?: number;
}

export function solveExact(model: Model, options: ExactOptions, engine: Engine): ExactSolution {
  requireFiniteValue(model);
  const maxBytes = options.memoryMegabytes === undefined ? DEFAULT_MAX_BYTES : options.memoryMegabytes * 2 ** 20;
  const regress = regressorFor(model, { representation: options.representation, maxBytes, deadline: engine.deadline });
  const run = { model, options, engine, regress, maxBytes };
  return model.horizon === null ? iterateToResidual(run) : iterateStages(run, model.horizon);
}

export function requireFiniteValue(model: Model): void {
  if (model.horizon === null && model.discount >= 1) {
    throw new FpomdpError(
      'With discount 1 and no horizon the value is not finite. Set a horizon, or a discount below 1.',
    );
  }
}

interface Run {
  readonly model: Model;
  readonly options: ExactOptions;
  readonly engine: Engine;
  readonly regress: Regressor;
  readonly maxBytes: number;
}

function iterateStages(run: Run, horizon: number): ExactSolution {
  const stages: Stage[] = [];
  const dynamics: StageDynamics[] = [];
  let largest = 0;
  let learns = false;
  let stored = 0;
  const known = run.options.checkpoint?.stages ?? [];
  const limit = untilLimit(
    () => `The stage with ${stages.length + 1} to go`,
    () => {
      while (stages.length < horizon) {
        if (stored > run.maxBytes)
          throw new TooLargeError(`the later stages already hold ${megabytes(stored)} of vectors`);
        const step = run.regress(stages.length + 1, dynamics.at(-1) ?? null, learns);
        largest = Math.max(largest, largestReward(step));
        const stage =
          known[stages.length] ??
          backUpStage(step, stages.at(-1) ?? null, stages.length + 1, settings(run, largest), run.engine);
        stages.push(stage);
        dynamics.push(step);
        learns ||= vectorCount(stage) > stage.sets.length;
        stored += stage.sets.reduce((bytes, set) => bytes + set.vectors.length * (200 + 8 * set.blockCount), 0);
        run.options.onStage?.(stage, stages.length);
      }
    },
  );
  const checkpoint = { stages: stages.length < known.length ? known : stages };
  return { valueFunction: { stages, origin: 'exact', convergence: null }, dynamics, limit, checkpoint };
}

interface Iterate {
  readonly stage: Stage;
  readonly previous: Stage;
  readonly residual: number;
  readonly iterations: number;
}

function iterateToResidual(run: Run): ExactSolution {
  const { model, options, engine } = run;
  let dynamics: StageDynamics | undefined;
  let latest = options.checkpoint?.latest;
  /** The latest that can still be closed quickly once a limit is reached. */
  let affordable = options.checkpoint?.affordable;
  const started = Date.now() - 1000 * (options.checkpoint?.seconds ?? 0);
  const limit = untilLimit(
    () => (dynamics === undefined ? 'The partition of the states' : `Iteration ${(latest?.iterations ?? 0) + 1}`),
    () => {
      dynamics = stationaryDynamics(run.regress);
      const largest = largestReward(dynamics);
      const backup = settings(run, largest);
      const target = options.residual ?? RESIDUAL_SHARE * fineness(model) * largest;
      // A backup contracts the change by the discount, apart from what pruning leaves out.
      const pruned = backup.tolerance * pruningSteps(dynamics);
      for (let contracted = largest * model.discount ** (latest?.iterations ?? 0); ; contracted *= model.discount) {
        const previous = latest?.stage ?? zeroStage(dynamics);
        const stage = backUpStage(dynamics, previous, null, backup, engine);
        const known = Math.min(
          cheapChangeBound(stage, previous),
          latest === undefined ? Infinity : model.discount * latest.residual + pruned,
        );
        latest = { stage, previous, residual: known, iterations: (latest?.iterations ?? 0) + 1 };
        if (affordable === undefined || closesQuickly(stage, dynamics, (Date.now() - started) / 1000))
          affordable = latest;
        options.onStage?.(stage, latest.iterations);
        if (known <= target || contracted <= target / 10) return;
        if (!changeExceeds(stage, previous, target, engine)) {
          latest = { ...latest, residual: target };
          return;
        }
      }
    },
  );
  const checkpoint = { latest, affordable, seconds: (Date.now() - started) / 1000 };
  if (limit !== null) latest = affordable;
  if (dynamics === undefined || latest === undefined) {
    return { valueFunction: { stages: [], origin: 'exact', convergence: null }, dynamics: [], limit, checkpoint };
  }
  const { stage, shortfall } = closeStage(latest.stage, latest.previous, dynamics);
  const pruned = settings(run, largestReward(dynamics)).tolerance * pruningSteps(dynamics);
  const residualTerm = (model.discount * latest.residual + shortfall + pruned) / (1 - model.discount);
  const convergence = { iterations: latest.iterations, residual: latest.residual, residualTerm };
  return { valueFunction: { stages: [stage], origin: 'exact', convergence }, dynamics: [dynamics], limit, checkpoint };
}

/** Refines the partition until it is its own next stage. */
export function stationaryDynamics(regress: Regressor): StageDynamics {
  let next = regress(null, null, true);
  for (;;) {
    const dynamics = regress(null, next, true);
    if (isSameLayout(dynamics, next)) return dynamics;
    next = dynamics;
  }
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

/** How often one backup prunes on the way to a vector: twice for each outcome, and once over the actions. */
function pruningSteps({ sets }: StageDynamics): number {
  const actions = sets.flatMap((set) => set.actions);
  return 1 + 2 * actions.reduce((most, { outcomes }) => Math.max(most, outcomes.length), 0);
}

function largestReward({ sets }: StageDynamics): number {
  return largestMagnitude(sets.flatMap(({ actions }) => actions.map(({ reward }) => reward)));
}

function settings({ model, options, maxBytes }: Run, largest: number): BackupSettings {
  return { method: options.method ?? 'exact', tolerance: fineness(model) * pruningTolerance(largest), maxBytes };
}

function megabytes(bytes: number): string {
  return `${Math.round(bytes / 2 ** 20)} MB`;
}

function untilLimit(subject: () => string, work: () => void): ExactSolution['limit'] {
  try {
    work();
    return null;
  } catch (error) {
    if (!isLimitError(error)) throw error;
    if (!(error instanceof TooLargeError)) return error;
    return new TooLargeError(`${subject()} is too large for exact solving: ${error.message.replace(/\.$/, '')}.`);
  }
}

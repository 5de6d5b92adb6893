import type { Engine } from '../solve/engine.ts';
import type { SparseBelief } from '../model/sparse-belief.ts';
import type { Policy } from '../model/value-function.ts';
import { maximum } from '../model/vector-math.ts';
import { shareOf } from '../support/deadline.ts';
import { FpomdpError, isLimitError } from '../support/errors.ts';
import { valueRange } from '../agent/choice.ts';
import { isConfined, isOptimal, neverSwitches } from '../agent/epoch.ts';
import type { MeasuredLoss } from './measurements.ts';
import { type MonitorOptions, PROJECTED } from '../agent/monitor.ts';
import { projectsExactly } from './coupling.ts';
import { effortOf, unlessTooLarge } from './effort.ts';
import { enumeratedLoss } from './enumerated-loss.ts';
import { estimate } from './interval.ts';
import { sampledLosses } from './sampled-loss.ts';

/** What enumeration may take before sampling takes over. Most infinite horizons never finish, so they get less. */
const FINITE_WORK = 2e8;
const INFINITE_WORK = 4e7;
const ENUMERATION_TIME_SHARE = 0.5;
/** Below this share of the values, a residual term leaves nothing between following successors and taking the best. */
const CONVERGED_SHARE = 1e-6;

export interface LossOptions {
  readonly seed?: number;
  /** The runs to take if the loss is sampled. By default, as many as a fixed amount of work allows. */
  readonly runs?: number;
  /** In place of the model's initial belief. */
  readonly initial?: SparseBelief;
  readonly monitor?: MonitorOptions;
}

/**
 * What an agent loses against the exact one. It throws OutOfTimeError only if not even two runs were finished, and
 * TooLargeError if the agent's own updates do not fit.
 */
export function measureLoss(policy: Policy, options: LossOptions, engine: Engine): MeasuredLoss {
  const { seed = 0, runs, initial, monitor = PROJECTED } = options;
  if (runs !== undefined && !(Number.isInteger(runs) && runs >= 2)) {
    throw new FpomdpError(`An interval needs a whole number of runs, at least 2, but ${runs} was given.`);
  }
  const exact = exactLoss(policy, monitor, initial, engine);
  if (exact !== null) return { loss: exact, interval: [exact, exact], exact: true, runs: null, baseline: 'exactAgent' };

  const against = (baseline: MeasuredLoss['baseline']): MeasuredLoss => {
    const losses = sampledLosses({ policy, monitor, initial, seed, baseline }, runs, engine);
    const cannotSwitch = monitor.kind === 'projected' && neverSwitches(policy);
    const { mean, low, high } = estimate(losses, cannotSwitch ? 0 : valueSpread(policy));
    // No agent beats an optimal one.
    const floor = isOptimal(policy) ? 0 : -Infinity;
    const interval = [Math.max(floor, low), Math.max(floor, high)] as const;
    return { loss: Math.max(floor, mean), interval, exact: false, runs: losses.length, baseline };
  };
  return unlessTooLarge(() => against('exactAgent')) ?? against('optimalValue');
}

function exactLoss(
  policy: Policy,
  monitor: MonitorOptions,
  initial: SparseBelief | undefined,
  engine: Engine,
): number | null {
  const { model, valueFunction } = policy;
  if (monitor.kind !== 'projected') return monitor.kind === 'exact' ? 0 : null;
  const work = model.horizon === null ? INFINITE_WORK : FINITE_WORK;
  const converged = (valueFunction.convergence?.residualTerm ?? 0) <= CONVERGED_SHARE * valueSpread(policy);
  if ((converged || !isConfined(policy)) && projectsExactly(policy, initial)) return 0;
  try {
    return enumeratedLoss(policy, initial, effortOf(model, work, shareOf(engine.deadline, ENUMERATION_TIME_SHARE)));
  } catch (error) {
    if (isLimitError(error)) return null;
    throw error;
  }
}

function valueSpread({ valueFunction }: Policy): number {
  const ranges = valueFunction.stages.flatMap(({ sets }) => sets.map(valueRange));
  return maximum(ranges.map(({ most }) => most)) + maximum(ranges.map(({ least }) => -least));
}

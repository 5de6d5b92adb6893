// The measured loss, by the first way that works: a proof that nothing is lost, enumeration, paired runs against the
// exact agent, or runs against the optimal value or a reference monitor.

import { isConfined, isFactored, isOptimal, neverSwitches } from '../agent/epoch.ts';
import { type MonitorOptions, PROJECTED } from '../agent/monitor.ts';
import type { SparseBelief } from '../model/sparse-belief.ts';
import type { Policy } from '../model/value-function.ts';
import { exactScheme } from '../schemes/exact-scheme.ts';
import { constraintCount } from '../schemes/lattice.ts';
import { schemeWidth } from '../schemes/marginals.ts';
import type { Engine } from '../solve/engine.ts';
import { type Deadline, shareOf } from '../support/deadline.ts';
import { FpomdpError, unlessTooLarge, withinLimits } from '../support/errors.ts';
import { estimate } from '../support/interval.ts';
import { effortOf } from './effort.ts';
import { mayEnumerate } from './histories/agent-graph.ts';
import { type Beginning, Enumeration, NO_BEGINNING } from './histories/enumerated-loss.ts';
import { type MeasuredLoss, type ReferenceMonitor, RUNS_FOR_INTERVAL } from './measurements.ts';
import { projectsExactly } from './projects-exactly.ts';
import { rangesOf, widthOf } from './ranges.ts';
import { isReference, referenceMonitor, updatesExactly } from './reference-monitor.ts';
import { type Baseline, ceilingOf, sampledLosses, type Samples, type Sampling } from './runs/sampled-loss.ts';
import { upperLimit } from './runs/upper-limit.ts';

/** What enumeration may take before sampling takes over. Most infinite horizons never finish, so they get less. */
const FINITE_WORK = 2e8;
const INFINITE_WORK = 4e7;
/** What valuing the beliefs of an unfinished enumeration may take. */
const BEGINNING_WORK = 4e7;
const ENUMERATION_TIME_SHARE = 0.4;
const BEGINNING_TIME_SHARE = 0.15;
/** Below this share of the values, a residual term leaves nothing between following successors and taking the best. */
const CONVERGED_SHARE = 1e-6;

interface LossOptions {
  readonly seed?: number;
  /** The runs to take if the loss is sampled. By default, as many as a fixed amount of work allows. */
  readonly runs?: number;
  /** In place of the model's initial belief. */
  readonly initial?: SparseBelief;
  readonly monitor?: MonitorOptions;
}

/**
 * What an agent loses against the exact one, or against the best that can be afforded. It throws OutOfTimeError only if
 * not even two runs were finished, and TooLargeError if the agent's own updates do not fit.
 */
export function measureLoss(policy: Policy, options: LossOptions, engine: Engine): MeasuredLoss {
  const { seed = 0, runs, initial, monitor = PROJECTED } = options;
  if (runs !== undefined && !(Number.isInteger(runs) && runs >= 2)) {
    throw new FpomdpError(`An interval needs a whole number of runs, at least 2, but ${runs} was given.`);
  }
  if (monitor.kind === 'exact') return certainLoss(0);
  const proved = monitor.kind === 'projected' && initial === undefined ? provedExact(policy) : null;
  if (proved !== null) return { ...certainLoss(0), ...named(proved) };
  const against = (baseline: Baseline, beginning = NO_BEGINNING): MeasuredLoss => {
    const sampling = { policy, monitor, initial, seed, baseline, from: beginning.steps };
    return sampledLoss(sampling, sampledLosses(sampling, runs, engine), beginning);
  };

  if (mayEnumerate(policy)) {
    const listed = monitor.kind === 'projected' ? listedLoss(policy, initial, engine.deadline) : NO_BEGINNING;
    if (typeof listed === 'number') return certainLoss(listed);
    const measured = unlessTooLarge(() => against('exactAgent', listed));
    if (measured !== null) return measured;
  }
  if (policy.valueFunction.origin === 'exact') return against('optimalValue');

  const best = referenceMonitor(policy, engine.deadline);
  // The network's proof is about the model's own start.
  const reference = best.kind === 'projected' && initial !== undefined ? { ...best, isExact: false } : best;
  if (monitor.kind === 'projected' && isReference(policy, reference)) return { ...certainLoss(0), ...named(reference) };
  return isFactored(policy)
    ? against(reference)
    : (unlessTooLarge(() => against(reference)) ?? against('optimalValue'));
}

/** What some runs, and the steps that were enumerated before those that they count, say of the loss. */
export function sampledLoss(sampling: Sampling, { losses, capped }: Samples, beginning = NO_BEGINNING): MeasuredLoss {
  const { policy, monitor, baseline } = sampling;
  const { value, earnings } = rangesOf(policy);
  const cannotSwitch = monitor.kind === 'projected' && neverSwitches(policy);
  const weight = policy.model.discount ** beginning.steps;
  const unseen = cannotSwitch ? 0 : weight * Math.min(widthOf(value), widthOf(earnings));
  const { mean, low, high } = estimate(losses, unseen, weight * beginning.costliest);
  // No agent beats an optimal one, and none earns what no run can.
  const most = baseline === 'optimalValue' ? Math.max(value.most, earnings.most) - earnings.least : widthOf(earnings);
  const least = isOptimal(policy) ? 0 : -most;
  const total = (rest: number): number => Math.max(least, Math.min(most, beginning.loss + rest));
  const interval = losses.length < RUNS_FOR_INTERVAL ? ([least, most] as const) : ([total(low), total(high)] as const);
  const limit = total(cannotSwitch ? high : upperLimit(capped, ceilingOf(sampling)));
  return {
    loss: total(mean),
    interval,
    atMost: Math.max(limit, interval[1]),
    exact: false,
    runs: losses.length,
    ...named(baseline),
  };
}

function certainLoss(loss: number): MeasuredLoss {
  return { loss, interval: [loss, loss], atMost: loss, exact: true, runs: null, baseline: 'exactAgent' };
}

function named(baseline: Baseline): Pick<MeasuredLoss, 'baseline' | 'reference'> {
  if (baseline === 'optimalValue') return { baseline };
  if (typeof baseline === 'string' || baseline.kind === 'exact') return { baseline: 'exactAgent' };
  const isExact = baseline.kind === 'projected' && baseline.isExact;
  return { baseline: isExact ? 'exactAgent' : 'referenceAgent', reference: baseline };
}

/** The policy's one scheme, if the network proves that from the model's start it changes no belief that matters. */
function provedExact(policy: Policy): ReferenceMonitor | null {
  const { approximation } = policy.plans[0][0][0];
  if (approximation.kind !== 'projection' || !takesBestVector(policy)) return null;
  const own = approximation.marginals;
  const limits = {
    constraints: constraintCount(own, policy.model.states.length),
    marginal: schemeWidth(own),
  };
  const marginals = exactScheme(policy.model, limits);
  const reference = marginals && ({ kind: 'projected', marginals, isExact: true } as const);
  return reference && isReference(policy, reference) && updatesExactly(policy, marginals) ? reference : null;
}

/** An agent that keeps to its switch sets does so only up to the residual. */
function takesBestVector(policy: Policy): boolean {
  const residualTerm = policy.valueFunction.convergence?.residualTerm ?? 0;
  return !isConfined(policy) || residualTerm <= CONVERGED_SHARE * widthOf(rangesOf(policy).value);
}

/** The whole loss if it is known without sampling, and otherwise its beginning. */
function listedLoss(policy: Policy, initial: SparseBelief | undefined, deadline: Deadline): number | Beginning {
  const { model, plans } = policy;
  if (takesBestVector(policy) && projectsExactly(policy, initial)) {
    const { approximation } = plans[0][0][0];
    if (approximation.kind === 'projection' && updatesExactly(policy, approximation.marginals)) return 0;
  }
  const enumeration = new Enumeration(policy, initial);
  const work = model.horizon === null ? INFINITE_WORK : FINITE_WORK;
  return (
    withinLimits(() => enumeration.loss(effortOf(model, work, shareOf(deadline, ENUMERATION_TIME_SHARE)))) ??
    enumeration.beginning(effortOf(model, BEGINNING_WORK, shareOf(deadline, BEGINNING_TIME_SHARE)))
  );
}

import type { Model } from '../model/model.ts';
import type { InitialBelief } from '../model/sparse-belief.ts';
import type { Assignment } from '../model/table.ts';
import { FpomdpError } from '../support/errors.ts';
import { type Random, seededRandom } from '../support/random.ts';
import { initialNetwork } from '../monitor/inference/initial-network.ts';
import type { Belief } from '../monitor/belief.ts';
import { exactBelief, exactStart } from '../monitor/exact.ts';
import { localBelief } from '../monitor/local/local-belief.ts';
import { isFactored, type SolvedModel } from './epoch.ts';
import { particleBelief, type ParticleOptions } from './particles.ts';
import { projectedBelief } from '../monitor/projected.ts';

/** `projected` applies the policy's approximations, be they projections, density trees or linear maps. */
export type MonitorOptions = { readonly kind: 'projected' } | { readonly kind: 'exact' } | ParticleOptions;

export const PROJECTED: MonitorOptions = { kind: 'projected' };
export const EXACT: MonitorOptions = { kind: 'exact' };

export interface Start {
  /** The visible variables' values, in their current slots. Other slots are ignored. */
  readonly visible: Assignment;
  /** In place of the model's initial belief. */
  readonly initial?: InitialBelief;
}

export function startBelief(
  model: Model,
  monitor: MonitorOptions,
  start: Start,
  random: Random = seededRandom(0),
): Belief {
  switch (monitor.kind) {
    case 'projected':
      return projectedBelief(initialNetwork(model, start.visible, start.initial));
    case 'exact':
      return exactBelief(exactStart(model, start.visible, start.initial));
    case 'particles':
      return particleBelief(model, monitor, start, random);
    default:
      throw new FpomdpError("A monitor's kind must be 'projected', 'exact' or 'particles'.");
  }
}

/** The belief with which a policy's own agent starts. */
export function agentBelief(solved: SolvedModel, monitor: MonitorOptions, start: Start, random?: Random): Belief {
  const belief = startBelief(solved.model, monitor, start, random);
  return monitor.kind === 'projected' && isFactored(solved) ? localBelief(belief.network!) : belief;
}

// Checks that a stored value function is the exact solution of a model, by Bellman's equation. Each vector must be the
// value of its own plan, which is quick to see. No better plan may be missing, which takes one backup for each stage:
// on a finite horizon, as long as solving.

import type { Model } from '../../model/model.ts';
import { EQUALITY_SHARE } from '../../model/precision.ts';
import { rewardRange } from '../../model/reward-range.ts';
import type { Stage, ValueFunction } from '../../model/value-function.ts';
import { addScaled, largestExcess } from '../../model/vector-math.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import { withinLimits } from '../../support/errors.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { isSameData } from '../../support/same-data.ts';
import type { Engine } from '../engine.ts';
import type { SolverOptions } from '../solver.ts';
import { backUpStage } from './backup-stage.ts';
import { dynamicsOf } from './dynamics-of.ts';
import type { Outcome, StageDynamics } from './dynamics.ts';
import { maxBytesOf } from './run.ts';
import { risesAbove } from './residual.ts';

/** Of an ordinary reward, at each stage. It is above what pruning gives up, and too small to change a printed digit. */
const SLACK_SHARE = 1e-7;
/** Of a component: what adding its terms in another order can change. */
const ROUNDING_SHARE = 1e-12;

interface Check {
  /** Why it is not the exact solution, as a clause. */
  readonly flaw: string | null;
  /** A limit ended the check before it had found one. */
  readonly isPartial: boolean;
}

/** It throws OtherLayoutError for a value function over other blocks than the model gives, which cannot be checked. */
export function checkSolution(
  model: Model,
  valueFunction: ValueFunction,
  options: SolverOptions,
  engine: Engine,
): Check {
  const whole = withinLimits(() => ({ flaw: flawIn(model, valueFunction, options, engine), isPartial: false }));
  return whole ?? { flaw: null, isPartial: true };
}

function flawIn(model: Model, valueFunction: ValueFunction, options: SolverOptions, engine: Engine): string | null {
  const { stages, convergence } = valueFunction;
  const dynamics = dynamicsOf(model, valueFunction, options, engine.deadline);
  const { ordinary } = rewardRange(model);
  const isInfinite = model.horizon === null;
  // An agent that follows the successors loses both shortfalls at every step, and the residual term claims to cover that.
  const allowed = SLACK_SHARE * ordinary + (convergence?.residualTerm ?? 0) * (isInfinite ? 1 - model.discount : 1);
  const nextOf = (at: number): Stage | null => (isInfinite ? stages[at] : (stages[at - 1] ?? null));
  const where = (at: number): string => (isInfinite ? '' : ` with ${at + 1} to go`);

  const excesses = stages.map((stage, at) => excessOverPlans(stage, nextOf(at), dynamics[at], engine.deadline));
  const overstated = excesses.findIndex((excess) => !(excess <= allowed));
  if (overstated >= 0) return `a vector${where(overstated)} states more than its plan earns`;

  const maxBytes = maxBytesOf(options);
  for (const [at, stage] of stages.entries()) {
    const run = { options: {}, engine, maxBytes };
    const best = backUpStage(run, dynamics[at], nextOf(at), stage.stagesToGo, EQUALITY_SHARE * ordinary).stage;
    if (risesAbove(best, stage, allowed - excesses[at], engine)) return `a better plan${where(at)} is missing`;
  }
  return null;
}

/** The most by which a vector exceeds the backup of its successors. Infinity where it has no plan in this model. */
function excessOverPlans(stage: Stage, next: Stage | null, dynamics: StageDynamics, deadline: Deadline): number {
  let excess = 0;
  for (const [index, set] of stage.sets.entries()) {
    const projections = new Map<Outcome, Map<number, Float64Array>>();
    const actions = new Map(
      dynamics.sets[index].actions
        .filter(({ action, outcomeOf }) => isSameData(outcomeOf, set.outcomes[action] ?? null))
        .map((one) => [one.action, one]),
    );
    for (const { action, values, successors } of set.vectors) {
      checkDeadline(deadline);
      const step = actions.get(action);
      if (step === undefined || step.outcomes.length !== (successors?.length ?? 0)) return Infinity;
      const earned = step.reward.slice();
      for (const [at, outcome] of step.outcomes.entries()) {
        const successor = next!.sets[outcome.nextSet].vectors[successors![at]];
        if (successor === undefined) return Infinity;
        const known = lookUpOrMake(projections, outcome, () => new Map<number, Float64Array>());
        addScaled(
          earned,
          lookUpOrMake(known, successors![at], () => outcome.backProject(successor.values)),
          1,
        );
      }
      excess = Math.max(
        excess,
        largestExcess(
          values,
          earned.map((value) => value + ROUNDING_SHARE * Math.abs(value)),
        ),
      );
    }
  }
  return excess;
}

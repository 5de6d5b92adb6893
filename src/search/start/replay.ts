// Rates a scheme by replay. Its monitor is fed what the reference agent did and saw, and is charged wherever it would
// have chosen another action, with what that action gives up at the reference belief. All schemes meet the same
// histories, so their figures differ by no noise. The charge is the loss to first order: it misses where a wrong
// decision leads, which is why the finalists are then run for themselves.

import { availableVectors } from '../../agent/available.ts';
import { bestAt } from '../../agent/choice.ts';
import type { Decision } from '../../agent/decision.ts';
import { setAt, type SolvedModel } from '../../agent/epoch.ts';
import { agentBelief, PROJECTED } from '../../agent/monitor.ts';
import { actionValues } from '../../evaluate/mistakes/action-values.ts';
import type { RecordedRun } from '../../evaluate/visits.ts';
import type { Approximation } from '../../model/approximation.ts';
import { tieTolerance } from '../../model/precision.ts';
import type { VectorSet } from '../../model/value-function.ts';
import { dot } from '../../model/vector-math.ts';
import type { Belief } from '../../monitor/belief.ts';
import { workspaceOf } from '../../monitor/inference/workspace.ts';
import { type Percept, perceptKey, visibleKey } from '../../monitor/percept.ts';
import { lookUpOrMake } from '../../support/memo.ts';

/** The other actions whose near misses count. */
const RUNNERS_UP = 3;
/** Where the same beliefs recur, a near miss never becomes a wrong decision, so it must not outweigh real ones. */
const NEAR_MISS_WEIGHT = 0.25;

/** A decision of the reference agent, and the history before it. Runs that begin alike share their moments. */
export interface Moment {
  readonly decision: Decision;
  readonly before: { readonly moment: Moment; readonly percept: Percept } | null;
}

/** A run's moments, each with its discount. */
export type History = readonly { readonly moment: Moment; readonly weight: number }[];

/** What a scheme is charged, as means over the histories. */
interface Charges {
  /** What the wrong decisions give up. */
  readonly loss: number;
  /** The same with near misses, which stand in for the wrong decisions of histories that were not drawn. */
  readonly risk: number;
  /** Where most was lost, or else most nearly. */
  readonly costliest: Misstep | null;
}

/** A moment, and the vector that a scheme took there in place of the right one, or came near to taking. */
export interface Misstep {
  readonly moment: Moment;
  readonly rival: Float64Array;
}

interface Charge {
  readonly loss: number;
  readonly risk: number;
  readonly rival: Float64Array | null;
}

/** How the actions stand at the reference belief. */
interface Contest {
  readonly set: VectorSet;
  readonly available: readonly number[] | null;
  /** By action, how far its best vector is below the best of all. */
  readonly shortfalls: ReadonlyMap<number, number>;
  readonly runnersUp: readonly { readonly values: Float64Array; readonly shortfall: number }[];
}

const contests = new WeakMap<Decision, Contest>();

export function historiesOf({ model }: SolvedModel, runs: readonly RecordedRun[]): History[] {
  const following = new Map<Moment | null, Map<string, Moment>>();
  return runs.map((run) => {
    let last: Moment | null = null;
    return run.map(({ decision, weight, percept }) => {
      const before = last && { moment: last, percept: percept! };
      const key = before
        ? `${perceptKey(model, model.actions[before.moment.decision.action], before.percept)} ${decision.action}`
        : `${visibleKey(model, decision.belief.visible)} ${decision.action}`;
      const known = lookUpOrMake(following, last, () => new Map<string, Moment>());
      last = lookUpOrMake(known, key, () => ({ decision, before }));
      return { moment: last, weight };
    });
  });
}

/** `check` is called at each new moment, and throws to end the replay. */
export function replayed(
  solved: SolvedModel,
  histories: readonly History[],
  approximationAt: (stage: number) => Approximation,
  check: () => void,
): Charges {
  const { model } = solved;
  const met = new Map<Moment, Charge & { belief: Belief; weight: number }>();
  const meet = ({ decision, before }: Moment) => {
    check();
    const whole = before
      ? met.get(before.moment)!.belief.updated(model.actions[before.moment.decision.action], before.percept)
      : agentBelief(solved, PROJECTED, { visible: decision.belief.visible });
    const belief = whole.simplified(approximationAt(decision.stage), setAt(solved, decision));
    return { belief, ...chargeAt(solved, decision, belief), weight: 0 };
  };
  for (const history of histories)
    for (const { moment, weight } of history) lookUpOrMake(met, moment, () => meet(moment)).weight += weight;

  let [loss, risk, most] = [0, 0, 0];
  let costliest: Misstep | null = null;
  for (const [moment, charge] of met) {
    const share = charge.weight / histories.length;
    loss += share * charge.loss;
    risk += share * charge.risk;
    if (share * charge.risk > most) [most, costliest] = [share * charge.risk, { moment, rival: charge.rival! }];
  }
  return { loss, risk, costliest };
}

function chargeAt(solved: SolvedModel, decision: Decision, belief: Belief): Charge {
  const { model } = solved;
  const { set, available, shortfalls, runnersUp } = lookUpOrMake(contests, decision, () => contestAt(solved, decision));
  if (shortfalls.size === 1) return { loss: 0, risk: 0, rival: null };
  const columns = belief.byColumn(set);
  const tolerance = tieTolerance(model, set);
  const right = dot(set.vectors[decision.executed].values, columns);
  const chosen = bestAt(model, set, columns, available);
  workspaceOf(model).work += (1 + runnersUp.length) * columns.length;
  const shortfall = chosen.value > right + tolerance ? shortfalls.get(set.vectors[chosen.vector].action)! : 0;
  const loss = shortfall > tolerance ? shortfall : 0;
  let [risk, rival] = [loss, set.vectors[chosen.vector].values];
  for (const { values, shortfall: lead } of runnersUp) {
    const shift = lead - (right - dot(values, columns));
    // The fourth power makes small shifts count for next to nothing.
    const near = shift > tolerance && lead > tolerance ? (NEAR_MISS_WEIGHT * lead) / (1 + (lead / shift) ** 4) : 0;
    if (near > risk) [risk, rival] = [near, values];
  }
  return { loss, risk, rival };
}

function contestAt(solved: SolvedModel, decision: Decision): Contest {
  const set = setAt(solved, decision);
  const available = availableVectors(solved.model, set, decision.stagesToGo, decision.belief.visible);
  const byAction = actionValues(solved, decision, decision.belief);
  const top = byAction.get(decision.action)!.value;
  const best = new Map(
    [...byAction].map(([action, { values, value }]) => [action, { values, shortfall: Math.max(0, top - value) }]),
  );
  const shortfalls = new Map([...best].map(([action, { shortfall }]) => [action, shortfall]));
  best.delete(decision.action);
  const runnersUp = [...best.values()].sort((a, b) => a.shortfall - b.shortfall).slice(0, RUNNERS_UP);
  return { set, available, shortfalls, runnersUp };
}

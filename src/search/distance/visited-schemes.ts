// The correlations that bear on decisions at the beliefs that the exact agent really meets. Point-based and imported
// vectors are only good near those beliefs, and have no successors that would carry a correlation to where it is used.
// So a scheme is rated by running it a few steps along the exact agent's path.

import type { Marginal } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import type { VectorSet } from '../../model/value-function.ts';
import { difference, dot, maximum } from '../../model/vector-math.ts';
import { projectionOf } from '../../schemes/marginals.ts';
import type { Deadline } from '../../support/deadline.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { tieTolerance } from '../../agent/choice.ts';
import type { Decision } from '../../agent/decision.ts';
import { setAt, type SolvedModel } from '../../agent/epoch.ts';
import { untilOutOfTime } from '../../evaluate/effort.ts';
import { type Visit, visitsOf } from '../../evaluate/visits.ts';
import { EXACT } from '../../agent/monitor.ts';
import { projectedBelief } from '../../monitor/projected.ts';
import type { Percept } from '../../monitor/percept.ts';
import { affordable, fallOf, forwardSelection, type Gain, type SelectionOptions } from './forward-selection.ts';

/** The decisions over which a scheme's effect is followed. */
const PATH_LENGTH = 4;
/** At each belief, the vectors that the best one is compared with. */
const RUNNERS_UP = 8;
/** A step must remove this share of the root's regret. */
const WORTHWHILE_SHARE = 1e-5;

/** They depend on no other stage's scheme, so what they remember serves every budget. */
const lastStageGains = new WeakMap<readonly Visit[], Gain>();

/** A decision of the exact agent, and how far its best vector leads each of the next best. */
interface Contest {
  readonly decision: Decision;
  readonly set: VectorSet;
  readonly leads: readonly { readonly direction: Float64Array; readonly lead: number }[];
  /** What was seen next. Null at the end of a path. */
  readonly percept: Percept | null;
}

/**
 * One scheme for each stage, chosen from the last decision backwards. Stages that the deadline leaves get the latest
 * scheme found. Where exact monitoring is out of reach, all get the root.
 */
export function visitedSchemes(solved: SolvedModel, options: SelectionOptions, deadline: Deadline): Marginal[][] {
  const { model, valueFunction } = solved;
  const { stages } = valueFunction;
  const schemes: Marginal[][] = [];
  let growing: Marginal[] = [];
  untilOutOfTime(() => {
    const visits = visitsOf(solved, EXACT, options.seed ?? 0, deadline) ?? [];
    for (const stage of stages.keys()) {
      const make = (): Gain => worthwhileFall(regretAtStage(solved, visits, stage, schemes));
      const gainOf = stage === 0 ? lookUpOrMake(lastStageGains, visits, make) : make();
      for (growing of forwardSelection(model, gainOf, options, deadline));
      schemes.push(growing);
    }
  });
  return stages.map((_, stage) => schemes[stage] ?? schemes.at(-1) ?? growing);
}

/** `later` holds the schemes of the stages with fewer to go. */
function regretAtStage(
  solved: SolvedModel,
  visits: readonly Visit[],
  stage: number,
  later: readonly Marginal[][],
): (scheme: readonly Marginal[]) => number {
  const { model } = solved;
  const { stages } = solved.valueFunction;
  const blocks = maximum(stages[stage].sets.map(({ blockCount }) => blockCount));
  const starts = visits.filter(({ decision }) => decision.stage === stage);
  const chosen = affordable(model, starts, blocks, model.states.length, PATH_LENGTH * stages.length);
  const paths = chosen.map((visit) => ({ weight: visit.weight, path: pathFrom(solved, visit) }));
  return (scheme) => {
    const schemeAt = (other: number): readonly Marginal[] => (other === stage ? scheme : later[other]);
    return paths.reduce((sum, { weight, path }) => sum + weight * regretAlong(model, path, schemeAt), 0);
  };
}

function worthwhileFall(regretOf: (scheme: readonly Marginal[]) => number): Gain {
  const atRoot = regretOf([]);
  if (atRoot === 0) return () => 0;
  const fall = fallOf((scheme) => regretOf(scheme) / atRoot);
  return (scheme, step) => fall(scheme, step) - WORTHWHILE_SHARE;
}

function pathFrom(solved: SolvedModel, { decision, sequel }: Omit<Visit, 'weight'>, length = PATH_LENGTH): Contest[] {
  const next = length > 1 ? sequel.next : undefined;
  const set = setAt(solved, decision);
  const belief = decision.belief.byColumn(set);
  const [best, ...others] = set.vectors
    .map(({ values }) => ({ values, value: dot(values, belief) }))
    .sort((a, b) => b.value - a.value);
  const leads = others
    .slice(0, RUNNERS_UP)
    .map(({ values, value }) => ({ direction: difference(best.values, values), lead: best.value - value }));
  const contest = { decision, set, leads, percept: next?.percept ?? null };
  return next === undefined ? [contest] : [contest, ...pathFrom(solved, next, length - 1)];
}

/** A smooth stand-in for the loss: a shift counts in full once it is larger than the lead, and little below it. */
function regretAlong(model: Model, path: readonly Contest[], schemeAt: (stage: number) => readonly Marginal[]): number {
  let belief = projectedBelief(path[0].decision.belief.network!);
  let regret = 0;
  for (const { decision, set, leads, percept } of path) {
    belief = belief.simplified(projectionOf(schemeAt(decision.stage)));
    const blocks = belief.byColumn(set);
    for (const { direction, lead } of leads) {
      const shift = Math.abs(dot(direction, blocks) - lead);
      if (shift > tieTolerance(model, set)) regret += shift ** 2 / (shift + lead);
    }
    if (percept !== null) belief = belief.updated(model.actions[decision.action], percept);
  }
  return regret;
}

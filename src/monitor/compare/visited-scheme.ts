// The correlations that bear on decisions at the beliefs that the exact agent really meets. Point-based and imported
// vectors are only good near those beliefs, and have no successors that would carry a correlation to where it is used,
// so the search gives this scheme to every vector before it looks at the worst case.

import type { Marginal } from '../../model/approximation.ts';
import type { VectorSet } from '../../model/value-function.ts';
import { difference, dot, maximum } from '../../model/vector-math.ts';
import { projectionOf } from '../../schemes/marginals.ts';
import type { Deadline } from '../../support/deadline.ts';
import { tieTolerance } from '../agent/choice.ts';
import { setAt, type SolvedModel } from '../agent/moment.ts';
import { untilOutOfTime } from '../loss/effort.ts';
import { exactVisits, type Visit } from '../loss/visits.ts';
import { projectedBelief } from '../monitors/projected.ts';
import { affordable, fallOf, forwardSelection, type SelectionOptions } from './forward-selection.ts';

/** At each belief, the vectors that the best one is compared with. */
const RUNNERS_UP = 8;
/** A step must remove this share of the root's regret. */
const WORTHWHILE_SHARE = 0.00001;

/** A visited belief, and how far its best vector leads each of the next best. */
interface Contest {
  readonly visit: Visit;
  readonly set: VectorSet;
  readonly leads: readonly { readonly direction: Float64Array; readonly lead: number }[];
}

/** At the deadline it gives the scheme so far. Where exact monitoring is out of reach, that is the root. */
export function visitedScheme(solved: SolvedModel, options: SelectionOptions, deadline: Deadline): Marginal[] {
  const { model, valueFunction } = solved;
  const visits = exactVisits(solved, options.seed ?? 0, deadline) ?? [];
  const blocks = maximum(valueFunction.stages.flatMap(({ sets }) => sets.map(({ blockCount }) => blockCount)));
  const contests = affordable(model, visits, blocks, model.states.length).map((visit) => contestAt(solved, visit));
  const regretOf = (scheme: readonly Marginal[]): number =>
    contests.reduce((sum, contest) => sum + contest.visit.weight * regretAt(contest, scheme), 0);

  const atRoot = regretOf([]);
  let scheme: Marginal[] = [];
  if (atRoot === 0) return scheme;
  const fall = fallOf((marginals) => regretOf(marginals) / atRoot);
  const gainOf: typeof fall = (from, step) => Math.max(0, fall(from, step) - WORTHWHILE_SHARE);
  untilOutOfTime(() => {
    for (scheme of forwardSelection(model, gainOf, options, deadline));
  });
  return scheme;
}

function contestAt(solved: SolvedModel, visit: Visit): Contest {
  const set = setAt(solved, visit.decision);
  const belief = visit.decision.belief.distribution(set.partition, set.blockCount);
  const [best, ...others] = set.vectors
    .map(({ values }) => ({ values, value: dot(values, belief) }))
    .sort((a, b) => b.value - a.value);
  const leads = others
    .slice(0, RUNNERS_UP)
    .map(({ values, value }) => ({ direction: difference(best.values, values), lead: best.value - value }));
  return { visit, set, leads };
}

/** A smooth stand-in for the loss: a shift counts in full once it is larger than the lead, and little below it. */
function regretAt({ visit, set, leads }: Contest, scheme: readonly Marginal[]): number {
  const projected = projectedBelief(visit.decision.belief.network!)
    .simplified(projectionOf(scheme))
    .distribution(set.partition, set.blockCount);
  return leads.reduce((sum, { direction, lead }) => {
    const shift = Math.abs(dot(direction, projected) - lead);
    return shift > tieTolerance(set) ? sum + shift ** 2 / (shift + lead) : sum;
  }, 0);
}

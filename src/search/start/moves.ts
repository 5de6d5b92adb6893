// The schemes that a search may go to from a given one. One pair often buys nothing, so pairs also come in groups:
// a whole family, such as the batch with every turbine, or the trail that a correlation took through the network.

import { tieTolerance } from '../../agent/choice.ts';
import { setAt, type SolvedModel } from '../../agent/epoch.ts';
import type { Marginal } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import { transitionOrder, variablesRead } from '../../model/network.ts';
import { relabelled } from '../../model/table-paths.ts';
import { NO_COLUMN, termsOf } from '../../model/value-function.ts';
import { difference, maximum } from '../../model/vector-math.ts';
import { practicalCover } from '../../schemes/junction-tree.ts';
import { isWithin, type SchemeLimits } from '../../schemes/lattice.ts';
import { correlations, keeps } from '../../schemes/marginals.ts';
import { relevanceOf } from '../../schemes/relevance.ts';
import { type Join, pairsWithin, parted, SchemeGraph } from '../../schemes/scheme-graph.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { informationAt } from '../distance/closest-scheme.ts';
import { candidatePairs, forwardSelection } from '../distance/forward-selection.ts';
import type { Scheme } from './ledger.ts';
import type { Misstep, Moment } from './replay.ts';

/** Fewer pairs than this are tried one by one. */
const LEAST_FAMILY = 3;
/** A wrong decision is traced from this many pairs, of at most so many that are weighed, and over so many steps. */
const TRAILS = 3;
const MAX_TRAIL_STARTS = 64;
const MAX_TRAIL_STEPS = 8;
/** In nats. Less is rounding noise. */
const NO_INFORMATION = 1e-12;

export class Moves {
  /** The variables that are worth joining. */
  readonly variables: readonly number[];
  readonly limits: SchemeLimits;
  private readonly solved: SolvedModel;
  private readonly pairs: readonly Marginal[];
  private readonly information: (join: Join) => number;

  constructor(solved: SolvedModel, limits: SchemeLimits, information: (join: Join) => number) {
    this.solved = solved;
    this.limits = limits;
    this.information = information;
    this.variables = relevanceOf(solved.model).withCauses;
    this.pairs = candidatePairs(solved.model, this.variables);
  }

  /** Up to `count` schemes with one more pair, the most informative first. */
  withPair(scheme: Scheme, count: number, deadline: Deadline): Scheme[] {
    const graph = new SchemeGraph(scheme, this.solved.model.states.length);
    const joins = this.pairs.flatMap((pair) => graph.joinOf(pair) ?? []);
    const weighed = joins
      .filter(({ marginal }) => marginal.length <= this.limits.marginal)
      .map((join) => (checkDeadline(deadline), { join, weight: this.information(join) }))
      .sort((a, b) => b.weight - a.weight);
    return weighed.slice(0, count).flatMap(({ join }) => this.extended(scheme, [join.pair]));
  }

  /** What KL would add, given only the variables that matter. */
  filled(scheme: Scheme, deadline: Deadline, pairs = this.pairs, limits = this.limits): Scheme {
    const gainOf = (_: SchemeGraph, join: Join): number => this.information(join);
    let last = scheme;
    for (last of forwardSelection(this.solved.model, { gainOf, limits, pairs, from: scheme }, deadline));
    return last;
  }

  /** Each family as far as it fits: without triples, and with them. */
  *withFamily(scheme: Scheme, deadline: Deadline): Generator<Scheme> {
    const widths = new Set([Math.min(2, this.limits.marginal), this.limits.marginal]);
    for (const marginal of widths)
      for (const pairs of familiesOf(this.solved.model, this.pairs))
        yield this.filled(scheme, deadline, pairs, { ...this.limits, marginal });
  }

  /** For the correlations that bore most on a wrong decision, all the pairs that carried each there. */
  withTrail(scheme: Scheme, misstep: Misstep): Scheme[] {
    const bearing = bearingsOn(this.solved, misstep);
    const bearingOf = ([a, b]: Marginal): number => bearing[a] * bearing[b];
    const dropped = this.pairs
      .filter((pair) => bearingOf(pair) > 0 && !keeps(scheme, pair))
      .sort((a, b) => bearingOf(b) - bearingOf(a));
    return this.strongest(misstep.moment, dropped.slice(0, MAX_TRAIL_STARTS), bearingOf)
      .slice(0, TRAILS)
      .flatMap((pair) => this.extended(scheme, this.trail(misstep.moment, pair)));
  }

  /** The schemes that lack one family. */
  withoutFamily(scheme: Scheme): Scheme[] {
    const pairs = pairsWithin(scheme);
    return familiesOf(this.solved.model, pairs)
      .map((family) => new Set(family))
      .map((family) => correlations(practicalCover(pairs.filter((pair) => !family.has(pair)))))
      .filter((rest) => pairsWithin(rest).length < pairs.length && this.fits(rest));
  }

  /** Each pair that can be parted, with what is left. */
  *withoutPair(scheme: Scheme): Generator<{ pair: Marginal; rest: Scheme }> {
    for (const pair of pairsWithin(scheme)) {
      const rest = parted(scheme, pair);
      if (rest !== null) yield { pair, rest };
    }
  }

  fits(scheme: Scheme): boolean {
    return isWithin(scheme, this.solved.model.states.length, this.limits);
  }

  /** One scheme, or none if the pairs do not fit. */
  private extended(scheme: Scheme, pairs: readonly Marginal[]): Scheme[] {
    const cover = correlations(practicalCover([...scheme, ...pairs]));
    return this.fits(cover) ? [cover] : [];
  }

  private trail(end: Moment, last: Marginal): Marginal[] {
    const trail = [last];
    for (let at = end.before; at !== null && trail.length <= MAX_TRAIL_STEPS; at = at.moment.before) {
      const action = this.solved.model.actions[at.moment.decision.action];
      const [first, second] = trail.at(-1)!.map((variable) =>
        transitionOrder(action, [variable])
          .flatMap((next) => (action.transitions[next] ? variablesRead(action.transitions[next], 'current') : next))
          .filter((parent) => this.variables.includes(parent)),
      );
      const causes = pairsWithin(first.flatMap((a) => second.map((b) => [a, b])));
      const [cause] = this.strongest(at.moment, causes.slice(0, MAX_TRAIL_STARTS));
      if (cause === undefined) break;
      trail.push(cause);
    }
    return trail;
  }

  /** The pairs that are correlated at a moment, the most first. */
  private strongest(
    { decision }: Moment,
    pairs: readonly Marginal[],
    bearingOf: (pair: Marginal) => number = () => 1,
  ): Marginal[] {
    const information = informationAt(this.solved.model, [{ decision, weight: 1 }]);
    return pairs
      .map((pair) => ({ pair, weight: information({ pair, shared: [], marginal: pair }) }))
      .filter(({ weight }) => weight > NO_INFORMATION)
      .sort((a, b) => b.weight * bearingOf(b.pair) - a.weight * bearingOf(a.pair))
      .map(({ pair }) => pair);
  }
}

/** By variable, how much the terms that read it can change the lead of the right vector over its rival. */
function bearingsOn(solved: SolvedModel, { moment: { decision }, rival }: Misstep): Float64Array {
  const set = setAt(solved, decision);
  const lead = difference(set.vectors[decision.executed].values, rival);
  const unit = tieTolerance(solved.model, set);
  const bearings = new Float64Array(solved.model.states.length);
  for (const term of termsOf(set)) {
    const table = relabelled(term, (column) => (column === NO_COLUMN ? 0 : Math.round(lead[column] / unit)));
    const spread = maximum(table.leaves) + maximum(table.leaves.map((leaf) => -leaf));
    for (const variable of variablesRead(table, 'current')) bearings[variable] += spread;
  }
  return bearings;
}

/** Pairs are of one family if their variables' names differ only in their indices, as `Up[1]` and `Up[2]` do. */
function familiesOf({ states }: Model, pairs: readonly Marginal[]): Marginal[][] {
  const stemOf = (variable: number): string => states[variable].name.replace(/(?:[[(]|__|\d).*/s, '');
  const families = new Map<string, Marginal[]>();
  for (const pair of pairs) lookUpOrMake(families, JSON.stringify(pair.map(stemOf).sort()), () => []).push(pair);
  return [...families.values()].filter(({ length }) => length >= LEAST_FAMILY);
}

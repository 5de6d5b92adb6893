// The schemes that a search may go to from a given one. One pair often buys nothing, so pairs also come in groups:
// a whole family, such as the batch with every turbine, or the trail that a correlation took through the network.

import { isFactored, setAt, type SolvedModel } from '../../agent/epoch.ts';
import type { Marginal } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import { transitionOrder, variablesRead } from '../../model/network.ts';
import { tieTolerance } from '../../model/precision.ts';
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
/** The single pairs tried at each step, the most informative first. A factored agent must compile each new scheme. */
const PAIRS_TRIED = 28;
const COMPILED_PAIRS_TRIED = 6;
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
  private readonly pairsTried: number;
  private readonly information: (join: Join) => number;

  constructor(solved: SolvedModel, limits: SchemeLimits, information: (join: Join) => number) {
    this.solved = solved;
    this.limits = limits;
    this.information = information;
    this.pairsTried = isFactored(solved) ? COMPILED_PAIRS_TRIED : PAIRS_TRIED;
    this.variables = relevanceOf(solved.model).withCauses;
    this.pairs = candidatePairs(solved.model, this.variables);
  }

  /** More than can each be tried at a step. */
  get hasManyPairs(): boolean {
    return this.pairs.length > this.pairsTried;
  }

  /** Schemes with one more pair. */
  withPair(scheme: Scheme, deadline: Deadline): Scheme[] {
    const graph = new SchemeGraph(scheme, this.solved.model.states.length);
    const joins = this.pairs.flatMap((pair) => graph.joinOf(pair) ?? []);
    const weighed = joins
      .filter(({ marginal }) => marginal.length <= this.limits.marginal)
      .map((join) => (checkDeadline(deadline), { join, weight: this.information(join) }))
      .sort((a, b) => b.weight - a.weight);
    return weighed.slice(0, this.pairsTried).flatMap(({ join }) => this.extended(scheme, [join.pair]));
  }

  /** What KL would choose, given only the variables that matter. */
  closest(deadline: Deadline): Scheme {
    return this.growth([], this.pairs, this.limits.marginal, deadline).at(-1)!;
  }

  /** The better half of each family, and as much of it as fits in marginals of some width. The informative go first. */
  withFamily(scheme: Scheme, width: number, deadline: Deadline): Scheme[] {
    const strengthOf = (pairs: readonly Marginal[]): number =>
      maximum(pairs.map((pair) => (checkDeadline(deadline), this.informationIn(pair))));
    const families = familiesOf(this.solved.model, this.pairs)
      .map((pairs) => ({ pairs, strength: strengthOf(pairs) }))
      .sort((a, b) => b.strength - a.strength)
      .map(({ pairs }) => pairs);
    return [...families, this.pairs].flatMap((pairs) => {
      const growth = this.growth(scheme, pairs, Math.min(width, this.limits.marginal), deadline);
      return [growth[Math.floor(growth.length / 2)], growth.at(-1)!];
    });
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

  /** The schemes that lack one family, or the less informative half of one. */
  withoutFamily(scheme: Scheme): Scheme[] {
    const pairs = pairsWithin(scheme);
    const weakerHalf = (family: readonly Marginal[]): Marginal[] =>
      family.toSorted((a, b) => this.informationIn(a) - this.informationIn(b)).slice(0, family.length / 2);
    return familiesOf(this.solved.model, pairs)
      .flatMap((family) => [new Set(family), new Set(weakerHalf(family))])
      .map((dropped) => correlations(practicalCover(pairs.filter((pair) => !dropped.has(pair)))))
      .filter((rest) => pairsWithin(rest).length < pairs.length && this.fits(rest));
  }

  /** Pairs that can be parted, with what is left. Of a great many, no single one would show in the loss. */
  *withoutPair(scheme: Scheme): Generator<{ pair: Marginal; rest: Scheme }> {
    const pairs = pairsWithin(scheme);
    for (const pair of pairs.length > 2 * this.pairsTried ? [] : pairs) {
      const rest = parted(scheme, pair);
      if (rest !== null) yield { pair, rest };
    }
  }

  fits(scheme: Scheme): boolean {
    return isWithin(scheme, this.solved.model.states.length, this.limits);
  }

  private informationIn(pair: Marginal): number {
    return this.information({ pair, shared: [], marginal: pair });
  }

  /** The schemes that KL passes as it adds some pairs, from the given one on. */
  private growth(from: Scheme, pairs: readonly Marginal[], width: number, deadline: Deadline): Scheme[] {
    const gainOf = (_: SchemeGraph, join: Join): number => this.information(join);
    const limits = { ...this.limits, marginal: width };
    return [...forwardSelection(this.solved.model, { gainOf, limits, pairs, from }, deadline)];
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

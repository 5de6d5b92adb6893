// Forward selection of a decomposable model (Deshpande, Garofalakis and Jordan 2001). Each step joins two variables
// and their common neighbours in one marginal, and takes the join that gains most for each constraint that it adds.
// Being greedy, it never takes a join back.

import type { Marginal } from '../../model/approximation.ts';
import type { Conditional, Model } from '../../model/model.ts';
import { parentsOf } from '../../schemes/known-variables.ts';
import type { SchemeLimits } from '../../schemes/lattice.ts';
import { contains } from '../../schemes/marginals.ts';
import { addedConstraints, type Join, pairsWithin, SchemeGraph } from '../../schemes/scheme-graph.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';

/** With more variables than this, only those that one table reads or sets are paired. */
const MAX_FREELY_PAIRED = 24;
/** Two joins at once are tried for up to this many pairs. */
const MAX_PAIRS_FOR_LOOKAHEAD = 300;
const NEGLIGIBLE_GAIN = 1e-10;

/** How much better a join makes the scheme. */
export type Gain = (graph: SchemeGraph, join: Join) => number;

export interface Selection {
  readonly gainOf: Gain;
  readonly limits: SchemeLimits;
  /** Those that may be joined. */
  readonly pairs: readonly Marginal[];
  /** By default, the root. */
  readonly from?: readonly Marginal[];
}

/** One join or two, with their gain for each constraint. */
interface Move {
  readonly joins: readonly Join[];
  readonly gain: number;
}

/** Yields each scheme on the way, from the first to the last that gains within the limits. */
export function* forwardSelection(
  { states }: Model,
  { gainOf, limits, pairs, from = [] }: Selection,
  deadline: Deadline,
): Generator<Marginal[]> {
  const graph = new SchemeGraph(from, states.length);
  const movesAmong = (base: SchemeGraph, joins: readonly (Join | null)[]): Move[] =>
    joins.flatMap((join) => {
      if (join === null || join.marginal.length > limits.marginal) return [];
      if (base.constraints + addedConstraints(join) > limits.constraints) return [];
      checkDeadline(deadline);
      return { joins: [join], gain: gainOf(base, join) };
    });
  // A triple can gain where none of its pairs does.
  const widened = ({ joins: [first], gain }: Move): Move[] => {
    const base = new SchemeGraph(graph.after(first), states.length);
    const touching = pairs.filter((pair) => pair.some((variable) => first.marginal.includes(variable)));
    const seconds = touching
      .map((pair) => base.joinOf(pair))
      .filter((join) => join !== null && contains(join.marginal, first.marginal) && base.isPractical(join));
    return movesAmong(base, seconds).map((second) => ({ joins: [first, ...second.joins], gain: gain + second.gain }));
  };

  const open = pairs.map((pair) => graph.joinOf(pair));
  // A join that closes a cycle does so until its variables get new neighbours.
  const blocked = new WeakSet<Join>();
  const isPractical = ({ joins: [join] }: Move): boolean => {
    if (!graph.isPractical(join)) blocked.add(join);
    return !blocked.has(join);
  };
  for (;;) {
    yield graph.marginals;
    const moves = movesAmong(
      graph,
      open.filter((join) => join !== null && !blocked.has(join)),
    );
    const best =
      ranked(moves).find(isPractical) ??
      (pairs.length > MAX_PAIRS_FOR_LOOKAHEAD ? undefined : ranked(moves.filter(isPractical).flatMap(widened))[0]);
    if (best === undefined) return;
    for (const join of best.joins) graph.join(join);
    const changed = best.joins.flatMap(({ pair }) => pair);
    pairs.forEach((pair, at) => {
      if (changed.includes(pair[0]) || changed.includes(pair[1])) open[at] = graph.joinOf(pair);
    });
  }
}

/** Those that gain, the best first. */
function ranked(moves: readonly Move[]): Move[] {
  // Rounded, so that equal moves go to the first pair and not to the noise.
  const rateOf = ({ gain, joins }: Move): number =>
    Math.round(gain / joins.reduce((added, join) => added + addedConstraints(join), 0) / NEGLIGIBLE_GAIN);
  return moves
    .map((move) => ({ move, rate: rateOf(move) }))
    .filter(({ rate }) => rate > 0)
    .sort((a, b) => b.rate - a.rate)
    .map(({ move }) => move);
}

/** The pairs of some variables that a search considers. */
export function candidatePairs({ initial, actions }: Model, variables: readonly number[]): Marginal[] {
  if (variables.length <= MAX_FREELY_PAIRED) return pairsWithin([variables]);
  const wanted = new Set(variables);
  const read = (table: Conditional | null): readonly number[] => (table === null ? [] : parentsOf(table));
  const families = [
    ...variables.flatMap((variable) => {
      const tables = new Set([initial[variable], ...actions.map(({ transitions }) => transitions[variable])]);
      return [...tables].map((table) => [variable, ...read(table)]);
    }),
    ...[...new Set(actions.flatMap(({ sensors }) => sensors))].map(read),
  ];
  const groups = families.map((family) => family.filter((variable) => wanted.has(variable)));
  return pairsWithin(groups.map((group) => group.slice(0, MAX_FREELY_PAIRED)));
}

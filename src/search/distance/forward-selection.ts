// Forward selection of a decomposable model. Each step joins two variables and their common neighbours in one
// marginal, and takes the step that gains most for each constraint that it adds.

import type { Marginal } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import { isPractical } from '../../schemes/junction-tree.ts';
import { childScheme, constraintCount } from '../../schemes/lattice.ts';
import { contains, keeps } from '../../schemes/marginals.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import { workspaceOf } from '../../monitor/inference/workspace.ts';
import { thinned, type Visit } from '../../evaluate/visits.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { BELIEF_OVERHEAD } from '../../evaluate/distances.ts';

/** Beliefs times states that a whole selection may go through, and the fewest and most beliefs that it uses. */
const MAX_COMPARED = 3e7;
const MIN_BELIEFS = 8;
const MAX_BELIEFS = 400;
/** With more variables than this, only those that one table reads or sets are paired. */
const MAX_FREELY_PAIRED = 48;
const NEGLIGIBLE_GAIN = 1e-10;

export interface SelectionOptions {
  /** Counted with one for each state variable. */
  readonly constraints: number;
  /** Variables in one marginal. */
  readonly marginal: number;
  readonly seed?: number;
}

interface Step {
  readonly pair: Marginal;
  readonly shared: Marginal;
  readonly marginal: Marginal;
}

/** One step or two, with their gain, the constraints that they add, and the marginal of the last. */
interface Move {
  readonly scheme: Marginal[];
  readonly gain: number;
  readonly added: number;
  readonly last: Marginal;
}

/** How much better a step makes the scheme. */
export type Gain = (scheme: readonly Marginal[], step: Step) => number;

/** Yields each scheme on the way, from the root to the last that gains within the limits. */
export function* forwardSelection(
  model: Model,
  gainOf: Gain,
  { constraints, marginal }: SelectionOptions,
  deadline: Deadline,
): Generator<Marginal[]> {
  const pairs = candidatePairs(model);
  const movesAfter = ({ scheme, gain, added, last }: Move): Move[] => {
    const room = constraints - constraintCount(scheme, model.states.length);
    return stepsFrom(scheme, pairs)
      .filter((step) => step.marginal.length <= marginal && addedConstraints(step) <= room)
      .filter((step) => contains(step.marginal, last))
      .map((step) => {
        checkDeadline(deadline);
        const sums = { gain: gain + gainOf(scheme, step), added: added + addedConstraints(step) };
        return { ...sums, scheme: childScheme(scheme, step.marginal), last: step.marginal };
      });
  };
  for (let scheme: Marginal[] | undefined = []; scheme !== undefined;) {
    yield scheme;
    const moves: Move[] = movesAfter({ scheme, gain: 0, added: 0, last: [] });
    // A triple can gain where none of its pairs does.
    scheme = bestOf(moves) ?? bestOf(moves.filter((move) => isPractical(move.scheme)).flatMap(movesAfter));
  }
}

function bestOf(moves: readonly Move[]): Marginal[] | undefined {
  // Rounded, so that equal moves go to the first pair and not to the noise.
  const rateOf = ({ gain, added }: Move): number => Math.round(gain / added / NEGLIGIBLE_GAIN);
  return moves
    .filter((move) => rateOf(move) > 0)
    .sort((a, b) => rateOf(b) - rateOf(a))
    .find(({ scheme }) => isPractical(scheme))?.scheme;
}

/** The gain of a step is the fall of an error, which is computed once for each scheme. */
export function fallOf(errorOf: (scheme: readonly Marginal[]) => number): Gain {
  const known = new Map<string, number>();
  const error = (scheme: readonly Marginal[]): number => lookUpOrMake(known, scheme.join(';'), () => errorOf(scheme));
  return (scheme, { marginal }) => {
    const child = childScheme(scheme, marginal);
    return isPractical(child) ? error(scheme) - error(child) : 0;
  };
}

/** As many visits as can be compared in rating every pair for some rounds, each visit with `uses` beliefs of `size` numbers. */
export function affordable(model: Model, visits: readonly Visit[], size: number, rounds: number, uses = 1): Visit[] {
  const pairs = candidatePairs(model).length;
  const perBelief = uses * pairs * Math.max(1, Math.min(rounds, pairs)) * (size + BELIEF_OVERHEAD);
  return thinned(visits, Math.max(MIN_BELIEFS, Math.min(MAX_BELIEFS, Math.floor(MAX_COMPARED / perBelief))));
}

function addedConstraints({ shared }: Step): number {
  return 2 ** shared.length;
}

function candidatePairs(model: Model): Marginal[] {
  const { hidden } = workspaceOf(model);
  const pairs = new Map<string, Marginal>();
  for (const group of hidden.length <= MAX_FREELY_PAIRED ? [hidden] : families(model)) {
    const members = [...new Set(group)]
      .filter((variable) => !model.states[variable].visible)
      .slice(0, MAX_FREELY_PAIRED);
    for (const a of members) for (const b of members) if (a < b) pairs.set(`${a} ${b}`, [a, b]);
  }
  return [...pairs.values()];
}

/** The state variables that each table of the model reads or sets. */
function families({ initial, actions }: Model): number[][] {
  const read = (table: Model['initial'][number] | null): number[] => [
    ...variablesRead(table, 'current'),
    ...variablesRead(table, 'next'),
  ];
  return [
    ...[initial, ...actions.map(({ transitions }) => transitions)].flatMap((tables) =>
      tables.map((table, variable) => [variable, ...read(table)]),
    ),
    ...actions.flatMap(({ sensors }) => sensors.map(read)),
  ];
}

/** Where the common neighbours are not yet kept together, the step would close a cycle. */
function stepsFrom(scheme: readonly Marginal[], pairs: readonly Marginal[]): Step[] {
  const neighbours = new Map<number, Set<number>>();
  for (const marginal of scheme) {
    for (const variable of marginal)
      neighbours.set(variable, new Set([...(neighbours.get(variable) ?? []), ...marginal]));
  }
  return pairs.flatMap((pair) => {
    const [first, second] = pair.map((variable) => neighbours.get(variable) ?? new Set<number>());
    if (first.has(pair[1])) return [];
    const shared = [...first].filter((variable) => second.has(variable)).sort((a, b) => a - b);
    return keeps(scheme, shared) ? [{ pair, shared, marginal: [...pair, ...shared].sort((a, b) => a - b) }] : [];
  });
}

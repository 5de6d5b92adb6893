// Stepwise search among practical schemes, for any rater: forward by the best move, backward while nothing is lost,
// sideways by exchanging a pair, and last through all schemes from the cheapest up. It is anytime, and finds the best
// for certain only where that last scan ends.

import type { Marginal } from '../../model/approximation.ts';
import { keeps } from '../../schemes/marginals.ts';
import { pairsWithin, SchemeGraph } from '../../schemes/scheme-graph.ts';
import { byCost, type Cost, costOf, distinct, type Entry, type Ledger, type Scheme } from './ledger.ts';
import type { Moves } from './moves.ts';
import type { Purse } from './purse.ts';

/** Of the moves from one scheme, this share is rated in full after a brief look at all, and at least so many. */
const SHORTLISTED_SHARE = 0.25;
const LEAST_SHORTLISTED = 3;
/** With more variables, the scan would not get past the single pairs. */
const MAX_SCANNED_VARIABLES = 10;
/** What each phase may take of the work that is left when it begins, so that a long climb leaves some for trimming. */
const SHARE = { families: 0.5, pairs: 0.65, trimming: 0.4, exchanges: 0.6 };

interface Searching {
  readonly ledger: Ledger;
  readonly moves: Moves;
}

/** Improves on the ledger's entries, which include the root. */
export function localSearch(search: Searching, purse: Purse): void {
  const { ledger } = search;
  const isBeatable = (): boolean => ledger.choice().risk > ledger.negligible;
  const root = (part: Purse): Entry => ledger.enter([], part);
  if (isBeatable() && search.moves.hasManyPairs)
    purse.spend(SHARE.families, (part) => climbByFamilies(search, root(part), part));
  if (isBeatable()) purse.spend(SHARE.pairs, (part) => climbByPairs(search, root(part), part));
  purse.spend(SHARE.trimming, (part) => trim(search, part));
  if (isBeatable()) purse.spend(SHARE.exchanges, (part) => exchange(search, part));
  purse.spend(SHARE.trimming, (part) => trim(search, part));
}

/** Families are taken for their whole gain, and in larger marginals only once pairs gain no more. */
function climbByFamilies({ ledger, moves }: Searching, from: Entry, purse: Purse): void {
  let at = from;
  for (const width of new Set([2, moves.limits.marginal])) {
    const movesFrom = ({ scheme }: Entry): Scheme[] => moves.withFamily(scheme, width, purse.deadline);
    at = climb(ledger, at, movesFrom, () => 1, purse);
  }
}

/** Pairs and trails are taken for their gain for each constraint. */
function climbByPairs({ ledger, moves }: Searching, from: Entry, purse: Purse, banned?: Marginal): void {
  const movesFrom = ({ scheme, costliest }: Entry): Scheme[] =>
    [...moves.withPair(scheme, purse.deadline), ...(costliest ? moves.withTrail(scheme, costliest) : [])].filter(
      (next) => banned === undefined || !keeps(next, banned),
    );
  climb(ledger, from, movesFrom, (at, next) => next.constraints - at.constraints, purse);
}

/** Takes the move that gains most for its price, for as long as one gains. */
function climb(
  ledger: Ledger,
  at: Entry,
  movesFrom: (at: Entry) => Scheme[],
  priceOf: (at: Entry, next: Entry) => number,
  purse: Purse,
): Entry {
  if (at.risk <= ledger.negligible) return at;
  const merit = (next: Entry): number => (at.risk - next.risk) / priceOf(at, next);
  const [best] = shortlist(ledger, movesFrom(at), purse)
    .filter(({ risk }) => risk < at.risk - ledger.negligible)
    .sort((a, b) => merit(b) - merit(a) || byCost(a, b));
  return best === undefined ? at : climb(ledger, best, movesFrom, priceOf, purse);
}

/** Rates the promising schemes in full, and drops the clearly worse ones early. */
function shortlist(ledger: Ledger, schemes: readonly Scheme[], purse: Purse): Entry[] {
  const all = distinct(schemes);
  let fresh = all.filter((scheme) => !ledger.has(scheme));
  const places = Math.max(LEAST_SHORTLISTED, Math.ceil(SHORTLISTED_SHARE * fresh.length));
  if (ledger.rater.briefly !== null && fresh.length > places) {
    fresh = fresh
      .map((scheme) => ({ scheme, risk: ledger.rater.briefly!(scheme, purse).risk }))
      .sort((a, b) => a.risk - b.risk)
      .slice(0, places)
      .map(({ scheme }) => scheme);
  }
  return [...all.filter((scheme) => ledger.has(scheme)), ...fresh].map((scheme) => ledger.enter(scheme, purse));
}

/** Drops the families, and then the pairs, that buy nothing or that the allowed risk can do without. */
export function trim({ ledger, moves }: Searching, purse: Purse, allowed = 0): void {
  for (let before: Entry | null = null; before !== ledger.choice(allowed);) {
    before = ledger.choice(allowed);
    for (const rest of moves.withoutFamily(before.scheme)) ledger.enter(rest, purse);
    for (const { rest } of moves.withoutPair(before.scheme)) {
      if (ledger.choice(allowed) !== before) break;
      ledger.enter(rest, purse);
    }
  }
}

function exchange(search: Searching, purse: Purse): void {
  const { ledger, moves } = search;
  for (let before: Entry | null = null; before !== ledger.choice();) {
    before = ledger.choice();
    for (const { pair, rest } of moves.withoutPair(before.scheme)) {
      if (ledger.choice() !== before) break;
      climbByPairs(search, ledger.enter(rest, purse), purse, pair);
    }
  }
}

/** Rates every practical scheme, the cheapest first, until none that is left can be the choice. False if it is not tried. */
export function scan({ ledger, moves }: Searching, purse: Purse): boolean {
  const { model } = ledger;
  if (moves.variables.length > MAX_SCANNED_VARIABLES) return false;
  const pairs = pairsWithin([moves.variables]);
  const met = new Set(['']);
  const waiting: (Cost & { scheme: Scheme })[] = [{ scheme: [], ...costOf(model, []) }];
  let enough = ledger.choice().risk <= ledger.negligible ? ledger.choice() : null;
  // A join never lowers the cost, so the cheapest that waits is the cheapest of all that are left.
  for (let next = waiting.pop(); next !== undefined; next = waiting.sort((a, b) => byCost(b, a)).pop()) {
    if (enough !== null && byCost(next, enough) >= 0) break;
    const entry = ledger.enter(next.scheme, purse);
    if (entry.risk <= ledger.negligible) enough = entry;
    const graph = new SchemeGraph(next.scheme, model.states.length);
    for (const join of pairs.flatMap((pair) => graph.joinOf(pair) ?? [])) {
      const scheme = graph.after(join);
      if (met.has(scheme.join(';')) || !graph.isPractical(join) || !moves.fits(scheme)) continue;
      met.add(scheme.join(';'));
      waiting.push({ scheme, ...costOf(model, scheme) });
    }
  }
  return true;
}

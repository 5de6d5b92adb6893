// What is enough from the model's own start: the scheme within the limits that loses least, and then costs least.
// The network's structure is read first. Then a local search rates schemes by replay, and the real loss decides
// between its best: by enumeration where histories can be listed, and otherwise in a race of paired runs. It needs no
// optimal vectors and lists no states. What it finds is measured, never proved for other initial beliefs.

import { isFactored, type SolvedModel } from '../../agent/epoch.ts';
import { policyWithScheme } from '../../agent/one-scheme.ts';
import type { Marginal } from '../../model/approximation.ts';
import { exactScheme } from '../../schemes/exact-scheme.ts';
import { isWithin, type SchemeLimits } from '../../schemes/lattice.ts';
import { correlations } from '../../schemes/marginals.ts';
import { wideScheme } from '../../schemes/wide-scheme.ts';
import type { Engine } from '../../solve/engine.ts';
import { bestOnMoreRuns, enumeratedEvidence, type Evidence, replayEvidence, roundingOf } from './evidence.ts';
import { costOf, distinct, type Ledger, type Scheme } from './ledger.ts';
import { localSearch, scan } from './local-search.ts';
import type { Purse } from './purse.ts';
import { race } from './race.ts';
import { termSchemes } from './term-schemes.ts';

/** The schemes that go into the race beside the favourite, the root and KL's choice. */
const RUNNERS_UP = 2;

/** What each phase may take of the work that is left when it begins. What it does not use goes to those after it. */
const SHARE = {
  closest: 0.25,
  namedSchemes: 0.3,
  replays: 0.5,
  /** Less, where enumeration follows, or where the race must compile each finalist. */
  replaysBeforeCostlyPhases: 0.35,
  enumeratedFinalists: 0.5,
  /** The rest goes to the scan, which alone can settle the search. */
  enumeratedSearch: 0.4,
  /** The rest goes to the race. */
  moreRuns: 0.8,
};

export interface StartOptions {
  readonly limits: SchemeLimits;
  readonly seed: number;
  /** Schemes to try first, which win a tie. Those beyond the limits are passed over. */
  readonly seeds?: readonly Scheme[];
  /** An exact scheme is kept over a cheaper one that only sampling speaks for, since a requirement rests on it. */
  readonly needsProof?: boolean;
}

/** A search that has ended, with what a further one can build on. */
interface StartSearch {
  /** The cheapest of those that lose least. */
  readonly best: Scheme;
  /** The best is the scheme that the network proves exact. */
  readonly isExact: boolean;
  /** Null where the structure settled it, or the time did not suffice to rate the best. Otherwise it holds the best. */
  readonly evidence: Evidence | null;
  /** The best keeps correlations, and nothing showed that it loses less than keeping none. */
  readonly isUncertain: boolean;
  /** More work would not change it. */
  readonly isSettled: boolean;
}

export function searchFromStart(solved: SolvedModel, options: StartOptions, purse: Purse, engine: Engine): StartSearch {
  const { model } = solved;
  const { limits, seed, needsProof } = options;
  const exact = exactScheme(model, limits);
  const result = (best: Scheme, evidence: Evidence | null, isSettled = false): StartSearch => ({
    best,
    isExact: best.join(';') === exact?.join(';'),
    evidence,
    isUncertain: false,
    isSettled,
  });
  if (exact?.length === 0) return result(exact, null, true);
  const fits = (scheme: Scheme): boolean => isWithin(scheme, model.states.length, limits);
  const seeds = [...(options.seeds ?? []), ...(exact === null ? termSchemes(solved, limits) : [])].filter(fits);
  // Factored vectors are fitted to their own scheme's beliefs, and better beliefs can make them act worse.
  const trained = solved.valueFunction.scheme && correlations(solved.valueFunction.scheme);
  const favourites = [exact, trained].filter((scheme): scheme is Marginal[] => !!scheme && fits(scheme));
  const raced = (schemes: readonly Scheme[], replays: Evidence | null): StartSearch => {
    const finalists = distinct(schemes).map((scheme) => ({
      scheme,
      ...costOf(model, scheme),
      policy: policyWithScheme(solved, scheme),
    }));
    const negligible = replays?.ledger.negligible ?? roundingOf(solved);
    const { winner, beaten } = race(finalists, { seed, negligible, engine }, purse);
    const found = result(winner.scheme, replays?.ledger.has(winner.scheme) ? replays : null);
    const isRootBeaten =
      [...beaten].some(({ scheme }) => scheme.length === 0) ||
      (found.evidence !== null && !isFactored(solved) && beatsRoot(found.evidence.ledger, found.best));
    return { ...found, isUncertain: found.best.length > 0 && !found.isExact && !isRootBeaten };
  };

  const replays = replayEvidence(solved, limits, seed, purse);
  if (replays === null) return exact === null ? raced([...favourites, ...seeds, []], null) : result(exact, null);
  const enumerations = enumeratedEvidence(solved, replays, purse);
  if (enumerations?.ledger.choice().loss === 0) return result([], enumerations, true);

  // An exact scheme is known to be best, so the search then only looks for a cheaper one.
  if (exact !== null) replays.ledger.enter(exact, purse, { loss: 0, risk: 0 });
  const hasRival = exact === null && limits.constraints < Infinity;
  const closest = (hasRival && purse.spend(SHARE.closest, ({ deadline }) => replays.moves.closest(deadline))) || [];
  const onlyReplays = enumerations === null && !isFactored(solved);
  // A short search climbs only a few pairs from the root, so it also starts from all that the network suggests.
  const suggested = onlyReplays && exact === null ? [wideScheme(model, [], 2)].filter(fits) : [];
  const named = [...seeds, ...suggested, closest];
  purse.spend(SHARE.namedSchemes, (part) =>
    [...favourites, ...named].map((scheme) => replays.ledger.enter(scheme, part)),
  );
  localSearch(replays, purse.part(onlyReplays ? SHARE.replays : SHARE.replaysBeforeCostlyPhases));
  const finalists = [...favourites, ...finalistsIn(replays.ledger, [...named, []])];

  if (enumerations !== null) {
    const { ledger } = enumerations;
    purse.spend(SHARE.enumeratedFinalists, (part) =>
      [...seeds, ...finalists].map((scheme) => ledger.enter(scheme, part)),
    );
    localSearch(enumerations, purse.part(SHARE.enumeratedSearch));
    const isSettled = purse.spend(1, (part) => scan(enumerations, part)) ?? false;
    if (ledger.has(finalists[0])) return result(ledger.choice().scheme, enumerations, isSettled);
  }
  if (exact !== null && needsProof) return result(exact, replays);
  const favourite =
    favourites[0] ??
    bestOnMoreRuns(solved, distinct(finalists), seed, replays.ledger.negligible, purse.part(SHARE.moreRuns));
  return raced([favourite, ...finalists], replays);
}

function beatsRoot(ledger: Ledger, scheme: Scheme): boolean {
  return ledger.get(scheme)!.loss < ledger.get([])!.loss - ledger.negligible;
}

/** The ledger's choice first. Then the cheapest that made no more wrong decisions, some runners-up, and those named. */
function finalistsIn(ledger: Ledger, named: readonly Scheme[]): Scheme[] {
  const choice = ledger.choice();
  const { entries } = ledger;
  const cheapest = entries.find(({ loss }) => loss <= choice.loss + ledger.negligible)!;
  const runnersUp =
    choice.risk <= ledger.negligible ? [] : entries.filter((entry) => entry !== choice).sort((a, b) => a.risk - b.risk);
  const finalists = [
    choice,
    cheapest,
    ...runnersUp.slice(0, RUNNERS_UP),
    ...named.flatMap((one) => ledger.get(one) ?? []),
  ];
  return finalists.filter(({ risk }) => risk < Infinity).map(({ scheme }) => scheme);
}

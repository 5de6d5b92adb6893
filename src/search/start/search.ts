// What is enough from the model's own start: the scheme within the limits that loses least, and then costs least.
// The network's structure is read first. Then a local search rates schemes by replay, and the real loss decides
// between its best: by enumeration where histories can be listed, and otherwise in a race of paired runs. It needs no
// optimal vectors and lists no states. What it finds is measured, never proved for other initial beliefs.

import { tieTolerance } from '../../agent/choice.ts';
import { isFactored, type SolvedModel } from '../../agent/epoch.ts';
import type { ReferenceMonitor } from '../../evaluate/measurements.ts';
import { referenceMonitor } from '../../evaluate/reference-monitor.ts';
import { referenceRuns, type RecordedRun, visitsIn } from '../../evaluate/visits.ts';
import type { Marginal } from '../../model/approximation.ts';
import { ordinaryValue } from '../../model/precision.ts';
import { maximum } from '../../model/vector-math.ts';
import { workspaceOf } from '../../monitor/inference/workspace.ts';
import { NO_CORRELATION } from '../../monitor/projected.ts';
import { exactScheme } from '../../schemes/exact-scheme.ts';
import { isWithin, type SchemeLimits } from '../../schemes/lattice.ts';
import { correlations } from '../../schemes/marginals.ts';
import type { Engine } from '../../solve/engine.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import { meanInformation } from '../distance/closest-scheme.ts';
import { costOf, distinct, Ledger, type Scheme } from './ledger.ts';
import { localSearch, scan } from './local-search.ts';
import { Moves } from './moves.ts';
import type { Purse } from './purse.ts';
import { winnerOf } from './race.ts';
import { enumerationRater, EVERY_STAGE, policyWith, replayRater } from './raters.ts';
import { type History, historiesOf, replayed } from './replay.ts';
import { termSchemes } from './term-schemes.ts';

/** The reference runs are few enough for about this many replays of them all. */
const REPLAYS = 100;
const MAX_RUNS = 400;
const LEAST_RUNS = 4;
/** Of the work, for weighing all pairs by their mutual information. It only orders the moves. */
const INFORMATION_SHARE = 0.05;
/** Losses are enumerated if the work suffices for this many schemes. */
const LEAST_ENUMERATIONS = 16;
/** Of the risk of keeping nothing, penalties apart. A scheme must remove more than this to be worth any cost. */
const NEGLIGIBLE_SHARE = 0.002;
/** The same where the reference itself errs, so that small gains in agreeing with it mean nothing. */
const ROUGH_NEGLIGIBLE_SHARE = 0.03;
/** The schemes that go into the race beside the favourite, the root and KL's choice. */
const RUNNERS_UP = 2;

export interface StartOptions {
  readonly limits: SchemeLimits;
  readonly seed: number;
  /** Schemes to try first, which win a tie. Those beyond the limits are passed over. */
  readonly seeds?: readonly Scheme[];
  /** An exact scheme is kept over a cheaper one that only sampling speaks for, since a requirement rests on it. */
  readonly needsProof?: boolean;
}

/** A search that has ended, with what a further one can build on. */
export interface StartSearch {
  /** The cheapest of those that lose least. */
  readonly best: Scheme;
  /** The best is the scheme that the network proves exact. */
  readonly isExact: boolean;
  /** Null where the structure settled it, or the time did not suffice to rate any scheme. */
  readonly evidence: Evidence | null;
  /** More work would not change it. */
  readonly isSettled: boolean;
}

export interface Evidence {
  readonly histories: readonly History[];
  readonly moves: Moves;
  /** It holds the best scheme. */
  readonly ledger: Ledger;
  /** Whether the ledger's losses are exact. */
  readonly isEnumerated: boolean;
}

export function searchFromStart(solved: SolvedModel, options: StartOptions, purse: Purse, engine: Engine): StartSearch {
  const { model } = solved;
  const { limits, seed, needsProof } = options;
  const exact = exactScheme(model, limits);
  const result = (best: Scheme, evidence: Evidence | null, isSettled = false): StartSearch => ({
    best,
    isExact: best.join(';') === exact?.join(';'),
    evidence,
    isSettled,
  });
  if (exact?.length === 0) return result(exact, null, true);
  const fits = (scheme: Scheme): boolean => isWithin(scheme, model.states.length, limits);
  const seeds = [...(options.seeds ?? []), ...(exact === null ? termSchemes(solved, limits) : [])].filter(fits);
  // Factored vectors are fitted to their own scheme's beliefs, and better beliefs can make them act worse.
  const trained = solved.valueFunction.scheme && correlations(solved.valueFunction.scheme);
  const favourites = [exact, trained].filter((scheme): scheme is Marginal[] => !!scheme && fits(scheme));
  const raced = (schemes: readonly Scheme[], negligible: number): Scheme =>
    winnerOf(
      distinct(schemes).map((scheme) => ({
        scheme,
        ...costOf(model, scheme),
        policy: policyWith(solved, () => scheme),
      })),
      { seed, negligible, engine },
      purse,
    ).scheme;

  const replays = replayEvidence(solved, options, purse);
  if (replays === null) return result(exact ?? raced([...favourites, ...seeds, []], roundingOf(solved)), null);
  const enumerations = enumeratedEvidence(solved, replays, purse);
  if (enumerations?.ledger.choice().loss === 0) return result([], enumerations, true);

  // An exact scheme is known to be best, so the search then only looks for a cheaper one.
  if (exact !== null) replays.ledger.enter(exact, purse, { loss: 0, risk: 0 });
  const hasRival = exact === null && limits.constraints < Infinity;
  const closest = (hasRival && purse.spend(0.25, ({ deadline }) => replays.moves.closest(deadline))) || [];
  purse.spend(0.3, (part) => [...favourites, ...seeds, closest].map((scheme) => replays.ledger.enter(scheme, part)));
  localSearch(replays, purse.part(enumerations === null && !isFactored(solved) ? 0.75 : 0.35));
  const finalists = [...favourites, ...finalistsIn(replays.ledger, [...seeds, closest, []])];

  if (enumerations !== null) {
    const { ledger } = enumerations;
    purse.spend(0.5, (part) => [...seeds, ...finalists].map((scheme) => ledger.enter(scheme, part)));
    localSearch(enumerations, purse.part(0.4));
    const isSettled = purse.spend(1, (part) => scan(enumerations, part)) ?? false;
    if (ledger.has(finalists[0])) return result(ledger.choice().scheme, enumerations, isSettled);
  }
  const best = exact !== null && needsProof ? exact : raced(finalists, replays.ledger.negligible);
  return result(best, replays.ledger.has(best) ? replays : null);
}

/** A ledger of replays that holds the root. Null if the time does not suffice for that. */
function replayEvidence(solved: SolvedModel, { limits, seed }: StartOptions, purse: Purse): Evidence | null {
  const { model } = solved;
  const reference = purse.spend(0.5, ({ deadline }) => referenceFor(solved, deadline));
  const runs = reference && purse.spend(0.3, (part) => affordableRuns(solved, seed, purse.left() / REPLAYS, part));
  if (reference === null || runs === null) return null;
  const histories = historiesOf(solved, runs);
  const ledger = new Ledger(model, replayRater(solved, histories, EVERY_STAGE));
  const root = purse.spend(0.5, (part) => ledger.enter([], part));
  if (root === null || root.risk === Infinity) return null;
  const isRough = reference.kind === 'particles' || (reference.kind === 'projected' && !reference.isExact);
  const share = isRough ? ROUGH_NEGLIGIBLE_SHARE : NEGLIGIBLE_SHARE;
  ledger.negligible = Math.max(roundingOf(solved), share * Math.min(root.risk, ordinaryValue(model)));
  const moves = new Moves(solved, limits, meanInformation(model, visitsIn(runs), INFORMATION_SHARE * purse.left()));
  return { histories, moves, ledger, isEnumerated: false };
}

/** A ledger of exact losses that holds the root. Null where histories are too many to list for several schemes. */
function enumeratedEvidence(solved: SolvedModel, replays: Evidence, purse: Purse): Evidence | null {
  if (isFactored(solved)) return null;
  const ledger = new Ledger(solved.model, enumerationRater(solved, EVERY_STAGE), roundingOf(solved));
  const root = purse.spend(1 / LEAST_ENUMERATIONS, (part) => ledger.enter([], part));
  return Number.isFinite(root?.loss) ? { ...replays, ledger, isEnumerated: true } : null;
}

function roundingOf({ model, valueFunction }: SolvedModel): number {
  return maximum(valueFunction.stages.at(-1)!.sets.map((set) => tieTolerance(model, set)));
}

/** All steps of an analysis share the choice, so its work is not counted against the one that happens to ask first. */
function referenceFor(solved: SolvedModel, deadline: Deadline): ReferenceMonitor {
  const workspace = workspaceOf(solved.model);
  const { work } = workspace;
  const reference = referenceMonitor(solved, deadline);
  workspace.work = work;
  return reference;
}

/** As many of the reference agent's runs as a monitor can replay with some work. */
function affordableRuns(solved: SolvedModel, seed: number, workOfReplay: number, purse: Purse): RecordedRun[] {
  const draw = (count: number): RecordedRun[] =>
    referenceRuns(solved, { seed, count, work: purse.left() }, purse.deadline);
  const first = draw(1);
  const before = purse.spent();
  replayed(
    solved,
    historiesOf(solved, first),
    () => NO_CORRELATION,
    () => checkDeadline(purse.deadline),
  );
  const count = Math.floor(workOfReplay / (purse.spent() - before));
  return draw(Math.max(LEAST_RUNS, Math.min(MAX_RUNS, count)));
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

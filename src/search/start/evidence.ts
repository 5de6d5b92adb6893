// What a search from the start rates its schemes on, sized to the work that it has.

import { isFactored, type SolvedModel } from '../../agent/epoch.ts';
import type { ReferenceMonitor } from '../../evaluate/measurements.ts';
import { referenceMonitor } from '../../evaluate/reference-monitor.ts';
import { type RecordedRun, referenceRuns, visitsIn } from '../../evaluate/visits.ts';
import { ordinaryValue, tieTolerance } from '../../model/precision.ts';
import { maximum } from '../../model/vector-math.ts';
import { workspaceOf } from '../../monitor/inference/workspace.ts';
import { NO_CORRELATION } from '../../monitor/projected.ts';
import type { SchemeLimits } from '../../schemes/lattice.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import { meanInformation } from '../distance/closest-scheme.ts';
import { Ledger, type Scheme } from './ledger.ts';
import { Moves } from './moves.ts';
import type { Purse } from './purse.ts';
import { enumerationRater, EVERY_STAGE, replayRater } from './raters.ts';
import { historiesOf, type History, replayed } from './replay.ts';

/** The reference runs are few enough for about this many replays of them all. */
const REPLAYS = 150;
const MAX_RUNS = 400;
const LEAST_RUNS = 4;
/** Losses are enumerated if the work suffices for this many schemes. */
const LEAST_ENUMERATIONS = 16;
/** Of the risk of keeping nothing, penalties apart. A scheme must remove more than this to be worth any cost. */
const NEGLIGIBLE_SHARE = 0.002;
/** The same where the reference itself errs, so that small gains in agreeing with it mean nothing. */
const ROUGH_NEGLIGIBLE_SHARE = 0.03;

/** What each phase may take of the work that is left when it begins. Most take far less, and leave the rest. */
const SHARE = {
  reference: 0.5,
  runs: 0.3,
  root: 0.5,
  /** Weighing all pairs by their mutual information only orders the moves. */
  information: 0.05,
  moreRuns: 0.35,
  /** Replaying the finalists is planned for this share, so that an underestimate still lets them all finish. */
  finalists: 0.5,
};

export interface Evidence {
  readonly histories: readonly History[];
  readonly moves: Moves;
  readonly ledger: Ledger;
  /** Whether the ledger's losses are exact. */
  readonly isEnumerated: boolean;
}

/** A ledger of replays that holds the root. Null if the time does not suffice for that. */
export function replayEvidence(solved: SolvedModel, limits: SchemeLimits, seed: number, purse: Purse): Evidence | null {
  const { model } = solved;
  const reference = purse.spend(SHARE.reference, ({ deadline }) => referenceFor(solved, deadline));
  const runs =
    reference && purse.spend(SHARE.runs, (part) => affordableRuns(solved, seed, purse.left() / REPLAYS, part));
  if (reference === null || runs === null) return null;
  const histories = historiesOf(solved, runs);
  const ledger = new Ledger(model, replayRater(solved, histories, EVERY_STAGE));
  const root = purse.spend(SHARE.root, (part) => ledger.enter([], part));
  if (root === null || root.risk === Infinity) return null;
  const isRough = reference.kind === 'particles' || (reference.kind === 'projected' && !reference.isExact);
  const share = isRough ? ROUGH_NEGLIGIBLE_SHARE : NEGLIGIBLE_SHARE;
  ledger.negligible = Math.max(roundingOf(solved), share * Math.min(root.risk, ordinaryValue(model)));
  const moves = new Moves(solved, limits, meanInformation(model, visitsIn(runs), SHARE.information * purse.left()));
  return { histories, moves, ledger, isEnumerated: false };
}

/** A ledger of exact losses that holds the root. Null where histories are too many to list for several schemes. */
export function enumeratedEvidence(solved: SolvedModel, replays: Evidence, purse: Purse): Evidence | null {
  if (isFactored(solved)) return null;
  const ledger = new Ledger(solved.model, enumerationRater(solved, EVERY_STAGE), roundingOf(solved));
  const root = purse.spend(1 / LEAST_ENUMERATIONS, (part) => ledger.enter([], part));
  return Number.isFinite(root?.loss) ? { ...replays, ledger, isEnumerated: true } : null;
}

/** A few runs can miss a rare mistake, or make too much of one. Replay tells that apart at far less cost than a race. */
export function bestOnMoreRuns(
  solved: SolvedModel,
  finalists: readonly Scheme[],
  seed: number,
  negligible: number,
  purse: Purse,
): Scheme {
  const workOfReplay = (SHARE.finalists * purse.left()) / finalists.length;
  const runs =
    finalists.length > 1
      ? purse.spend(SHARE.moreRuns, (part) => affordableRuns(solved, seed, workOfReplay, part))
      : null;
  if (runs === null) return finalists[0];
  const ledger = new Ledger(solved.model, replayRater(solved, historiesOf(solved, runs), EVERY_STAGE), negligible);
  purse.spend(1, (part) => finalists.map((scheme) => ledger.enter(scheme, part)));
  return ledger.has(finalists[0]) ? ledger.choice().scheme : finalists[0];
}

export function roundingOf({ model, valueFunction }: SolvedModel): number {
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

// Runs branch and bound on one way to monitor. It lowers the bound and raises the worst belief, until the two are close
// enough or the work is used up. Work is counted, so a run without a time limit repeats.

import { BranchAndBound, type Cell } from '../bounds/boxes/branch-and-bound.ts';
import type { Spend } from '../bounds/boxes/work.ts';
import type { WorstBelief } from '../evaluate/measurements.ts';
import { simplified, trialsOf } from '../evaluate/worst-belief.ts';
import { negligibleLoss } from '../model/precision.ts';
import type { Policy } from '../model/value-function.ts';
import { type Deadline, isExpired } from '../support/deadline.ts';
import { TooLargeError, withinLimits } from '../support/errors.ts';
import { WorkCounter } from '../support/work-counter.ts';
import { LIMIT_SHARE } from './requirements.ts';
import { enumeratedLossOf, type Judgement, tightestTotal } from './result.ts';
import { type JudgementChanges, withChanges } from './scheme-step.ts';
import { policyUnder, type SolvedQuestion } from './solved-question.ts';
import type { Turn } from './step.ts';

/** The bound is rounded up to these, since each further digit can cost more than all before it. */
const DIGITS = 3;
/** Past this multiple of the work, even the cell at hand is given up. */
const OVERRUN = 1.5;
/** The worst belief is sought, and the bound shown, after this many cells, and then whenever they have doubled. */
const FIRST_LOOK = 32;
/** The bound falls little until each of the first cells has been split a few times. */
const SPLITS_NEEDED = 4;
/** Each look enumerates losses for a share of these trials, and simplifies its belief with as many again. */
const MAX_TRIALS = 600;
const TRIALS_SHARE = 0.15;
/** For less the belief that is known stays, since it is likely to be the simpler, unless a requirement hangs on it. */
const LEAST_RISE = 2e-3;

export interface Goal {
  /** In multiplications, of which a second has about 3e8. */
  readonly work: number;
  /** Those of requirements. Rounding up never passes one. */
  readonly limits?: readonly number[];
  /** Without this, it goes on until the bound is the worst loss, rounded up. */
  isReached?(judgement: Judgement): boolean;
}

interface Tightening {
  readonly changes: JudgementChanges;
  /** To continue from. Null where that would gain nothing. */
  readonly cells: readonly Cell[] | null;
  /** About the least work that lowers the bound much. */
  readonly workNeeded: number;
}

/** It continues from the turn's earlier result and checkpoint. Where the method does not apply, it changes nothing. */
export function tighten(
  solved: SolvedQuestion,
  given: Judgement,
  turn: Turn<JudgementChanges>,
  goal: Goal,
): Tightening {
  const { engine } = turn;
  const { e, u, residualTerm } = given.totals;
  const policy = policyUnder(solved, given);
  const negligible = negligibleLoss(policy.model, solved.solution.value!);
  let changes = turn.earlier ?? {};
  const current = (): Judgement => withChanges(given, changes);
  const least = (): number => tightestTotal(current().totals);
  const isDone = (): boolean => {
    const reachable = (): number => roundedUp(enumeratedLossOf(current()) + residualTerm) * (1 + LIMIT_SHARE);
    return goal.isReached?.(current()) ?? least() <= Math.max(reachable(), residualTerm + negligible);
  };

  const counter = new WorkCounter(OVERRUN * goal.work, giveWay, engine.deadline);
  let [spent, refined, isStuck] = [0, 0, false];
  const spend: Spend = (work) => {
    spent += work;
    counter.spend(work);
  };
  const known = { e: e ?? u, least: least() - residualTerm, cells: turn.checkpoint as Cell[] | undefined };
  const search = isDone() ? null : withinLimits(() => new BranchAndBound(policy, known, engine, spend));
  if (search === null) return { changes, cells: null, workNeeded: Infinity };
  const firstCells = search.cells.length;

  const lowerBound = (): void => {
    const branchAndBound = roundedUp(search.bound + residualTerm, goal.limits);
    if (branchAndBound < least() * (1 - LIMIT_SHARE)) changes = { ...changes, totals: { branchAndBound } };
  };
  const raiseWorst = (): void => {
    const loss = enumeratedLossOf(current());
    const violations = (goal.limits ?? []).map((limit) => limit * (1 + LIMIT_SHARE) + residualTerm);
    const telling = Math.min(loss * (1 + LEAST_RISE), ...violations.filter((violation) => violation >= loss));
    const worst = worseBelief(policy, search, telling, engine.deadline);
    if (worst !== null) changes = { ...changes, worst };
  };
  withinLimits(() => {
    lowerBound();
    for (let look = FIRST_LOOK; !isStuck && spent < goal.work && !isDone();) {
      isStuck = !search.refine();
      lowerBound();
      if (++refined < look) continue;
      look *= 2;
      raiseWorst();
      turn.publish(changes);
    }
    if (!isDone() && (isStuck || refined >= FIRST_LOOK / 2)) raiseWorst();
  });
  const workNeeded = isExpired(engine.deadline) ? 0 : (SPLITS_NEEDED * firstCells * spent) / refined;
  return { changes, cells: isStuck || isDone() ? null : search.cells, workNeeded };
}

function giveWay(): never {
  throw new TooLargeError('Branch and bound has used up its work.');
}

/** What is above a round figure, or a limit, only by the tolerances stays as it is. */
function roundedUp(value: number, limits: readonly number[] = []): number {
  if (value <= 0) return 0;
  const least = value * (1 - LIMIT_SHARE);
  const nearest = Number(least.toPrecision(DIGITS));
  const unit = 10 ** (Math.floor(Math.log10(least)) + 1 - DIGITS);
  const above = nearest >= least ? nearest : Number((nearest + unit).toPrecision(DIGITS));
  return Math.max(value, Math.min(above, ...limits.filter((limit) => limit >= least)));
}

/** The suspect that loses most by enumeration, made easier to say. Null unless it loses more than `known`. */
function worseBelief(policy: Policy, search: BranchAndBound, known: number, deadline: Deadline): WorstBelief | null {
  const trials = trialsOf(policy, MAX_TRIALS, deadline);
  let worst: WorstBelief | null = null;
  for (const { belief, promise } of [...search.suspects()].toReversed()) {
    const toBeat: number = worst?.loss ?? known;
    if (promise <= toBeat || trials.progress() > TRIALS_SHARE) continue;
    const loss = trials.lossAt(belief);
    if (loss > toBeat) worst = { belief, loss };
  }
  return worst && simplified(worst, (known + worst.loss) / 2, trials);
}

// How much branch and bound each scheme gets: a little always, more where a time limit leaves time over, and more still
// where a requirement hangs on it. What it has at any point is a bound, so it never falls short.

import { isExpired } from '../../support/deadline.ts';
import { oncePer } from '../../support/memo.ts';
import { judgementFor, verdictOn } from '../requirements.ts';
import { enumeratedLossOf, type Judgement, tightestTotal } from '../result.ts';
import { forEach, OWN, type SchemeStep, withChanges } from '../scheme-step.ts';
import type { SolvedQuestion } from '../solved-question.ts';
import type { Step } from '../step.ts';
import { tighten } from '../tightening.ts';

/** About a tenth of a second, a second and a half, and four seconds. */
const FIRST_WORK = 2.5e7;
const FURTHER_WORK = 4e8;
const DECIDING_WORK = 1e9;
/** Time that is left over is taken only while the bound is above this multiple of the worst loss. */
const CLOSE_RATIO = 1.05;

const mayLose = ({ lossless, totals }: Judgement): boolean =>
  totals.guaranteed && !lossless && tightestTotal(totals) > totals.residualTerm;
const isClose = (judgement: Judgement): boolean =>
  tightestTotal(judgement.totals) <= CLOSE_RATIO * enumeratedLossOf(judgement) + judgement.totals.residualTerm;

/** They settle the agent's ties and the variables that are followed, so boxes hold only under the same ones. */
const switchSetsOf = oncePer((vectors: Judgement['vectors']) => vectors.flat(2).map(({ switchSet }) => switchSet));

/** For schemes that are only compared, which may be many. */
export const tighterBoundBriefly: SchemeStep = {
  name: 'the tightest bound',
  phase: 'tightening the bound',
  inputs: (_, { vectors }) => switchSetsOf(vectors),
  appliesTo: mayLose,
  run: (solved, judgement, turn) => tighten(solved, judgement, turn, { work: FIRST_WORK }).changes,
};

export const tighterBound: SchemeStep = {
  ...tighterBoundBriefly,
  run(solved, judgement, turn) {
    const isFirst = turn.checkpoint === undefined;
    const goal = isFirst ? { work: FIRST_WORK } : { work: FURTHER_WORK, isReached: isClose };
    const { changes, cells, workNeeded } = tighten(solved, judgement, turn, goal);
    const goesOn = isFirst ? workNeeded < FURTHER_WORK : isExpired(turn.engine.deadline);
    if (cells !== null && goesOn && !isClose(withChanges(judgement, changes))) {
      turn.saveCheckpoint(cells);
      turn.mayImprove();
    }
    return changes;
  },
};

/** For each scheme with a requirement whose limit lies between its worst loss and its bound. */
export const decidingBound: Step = {
  name: 'the tightest bound for the requirements',
  parts: (solved) =>
    OWN(solved.findings).flatMap((place) => {
      const limits = place.judgement ? openLimits(solved, place.judgement) : [];
      return limits.length === 0 ? [] : forEach(decidingStep(limits), () => [place]).parts!(solved);
    }),
};

function decidingStep(limits: readonly number[]): SchemeStep {
  return {
    ...tighterBoundBriefly,
    name: decidingBound.name,
    inputs: (_, { vectors }) => [limits, switchSetsOf(vectors)],
    run(solved, judgement, turn) {
      const isReached = (now: Judgement): boolean => !limits.some((limit) => isOpen(solved, now, limit));
      const { changes, cells } = tighten(solved, judgement, turn, { work: DECIDING_WORK, limits, isReached });
      if (cells !== null && isExpired(turn.engine.deadline)) turn.saveCheckpoint(cells);
      return changes;
    },
  };
}

/** A limit of 0 is left out: no box of any width brings the bound down to it. */
function openLimits(solved: SolvedQuestion, judgement: Judgement): number[] {
  return solved.problem.requirements
    .filter((requirement) => !requirement.fromStart && judgement === judgementFor(solved, requirement))
    .map(({ maxLoss }) => maxLoss)
    .filter((limit) => limit > 0 && isOpen(solved, judgement, limit));
}

function isOpen(solved: SolvedQuestion, judgement: Judgement, limit: number): boolean {
  return verdictOn(solved, judgement, limit).verdict === 'unproven';
}

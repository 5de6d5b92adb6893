// The steps of each kind of job, in the order in which they run. A step gets its weight's share of the time that is
// left, against the weights of the rows below it, so what one leaves goes to the next.

import { PROJECTED } from '../../agent/monitor.ts';
import { type Depth, DEPTHS } from '../options.ts';
import { canProject, hasSchemesToJudge, leavesOf, type Question, RECOMMENDED } from '../question.ts';
import { forEach, FOUND, OWN, RIVALS, TRADE_OFFS, WRITTEN } from '../scheme-step.ts';
import type { Need, Plan, PlannedStep, Step } from '../step.ts';
import { advisedSchemes, startSearch } from './advice.ts';
import { declaredSchemes, givenScheme, looseness } from './bounds.ts';
import { distancesMoved } from './distances.ts';
import { boundE } from './e-bound.ts';
import { earnings, givenEarnings } from './earnings.ts';
import { evidence, evidenceWhereEnumerated } from './evidence.ts';
import { lastCheck } from './last-check.ts';
import { sourcesOfLoss } from './loss-sources.ts';
import { costOfMonitoring, measuredLoss, monitorSimulation, schemeSimulation } from './loss.ts';
import { neededBudget } from './needed-budget.ts';
import { repair } from './repair.ts';
import { review } from './review.ts';
import { rivalBounds, rivalSchemes } from './rivals.ts';
import { densityTree, worstCaseSearch } from './search.ts';
import { decidingBound, tighterBound, tighterBoundBriefly } from './tighter-bound.ts';
import {
  tradeOffBounds,
  tradeOffRivals,
  tradeOffSchemes,
  tradeOffSearch,
  unlimitedSchemes,
  unlimitedSearch,
} from './trade-offs.ts';
import { verdicts } from './verdicts.ts';
import { visits } from './visits.ts';

/** Half of an ordinary job, and nearly all of one that has no scheme to judge. */
const SOLVING_SHARE = 0.5;
const SOLVING_SHARE_WITHOUT_SCHEMES = 0.9;

const isGivenPointBased = ({ options }: Question): boolean => options.valueFunction?.origin === 'point';
const projects = ({ problem }: Question): boolean => canProject(problem);
const searches = ({ options }: Question): boolean => options.scheme === undefined || options.scheme === RECOMMENDED;
const declares = ({ problem }: Question): boolean => problem.schemes.length > 0;
/** The recommendation is final only after its review, so an export that asks for it needs the losses too. */
const measures = (question: Question): boolean =>
  question.options.depth !== 'schemes' || (question.options.scheme === RECOMMENDED && declares(question));
const wantsTree = (question: Question): boolean => leavesOf(question) !== null;
const requiresOfSearch = ({ problem }: Question): boolean => problem.requirements.some(({ scheme }) => scheme === null);

const hasBlocks: Need['isMet'] = ({ solution }) => solution.valueFunction.origin !== 'factored';

/** For steps that solve LPs over a partition's blocks. */
const onBlocks = (step: Step, reason?: string): Step => ({
  ...step,
  needs: [...(step.needs ?? []), { isMet: hasBlocks, reason: () => reason }],
});

const FINDING_SCHEMES: readonly PlannedStep[] = [
  { step: visits, weight: 6, when: projects },
  { step: worstCaseSearch, weight: 28, when: searches },
  { step: givenScheme, weight: 40, when: (question) => !searches(question) },
];

const ADVISING: readonly PlannedStep[] = [
  { step: startSearch, weight: 34, when: searches },
  { step: advisedSchemes, weight: 8, when: searches },
];

/** `from` is the least depth that asks for a step. A step of weight 0 takes no time. */
const ANALYSIS: readonly (PlannedStep & { readonly from: Depth })[] = [
  { from: 'solve', step: givenEarnings, weight: 10, when: isGivenPointBased },
  ...FINDING_SCHEMES.map((planned) => ({ from: 'schemes' as const, ...planned })),
  { from: 'schemes', step: declaredSchemes, weight: 16, when: declares },
  ...ADVISING.map((planned) => ({ from: 'schemes' as const, ...planned })),
  {
    from: 'schemes',
    step: onBlocks(densityTree, "the factored solver's policies cannot use one"),
    weight: 14,
    when: wantsTree,
  },
  { from: 'schemes', step: looseness, weight: 0 },

  { from: 'losses', step: forEach(costOfMonitoring, OWN), weight: 1 },
  { from: 'schemes', step: forEach(measuredLoss, OWN), weight: 24, when: measures },
  { from: 'schemes', step: review, weight: 0 },
  { from: 'schemes', step: earnings, weight: 6 },
  { from: 'losses', step: forEach(sourcesOfLoss, OWN), weight: 6 },
  { from: 'losses', step: forEach(boundE, OWN), weight: 8 },
  { from: 'losses', step: onBlocks(forEach(evidence, OWN)), weight: 6 },
  { from: 'losses', step: onBlocks(forEach(repair, WRITTEN)), weight: 2 },
  { from: 'losses', step: forEach(tighterBound, OWN), weight: 4 },
  { from: 'losses', step: decidingBound, weight: 4 },
  { from: 'losses', step: lastCheck(OWN), weight: 0 },
  { from: 'schemes', step: verdicts, weight: 0 },
  { from: 'losses', step: neededBudget, weight: 6, when: requiresOfSearch },

  { from: 'rivals', step: rivalSchemes, weight: 5, when: projects },
  { from: 'rivals', step: rivalBounds, weight: 4, when: projects },
  { from: 'rivals', step: forEach(costOfMonitoring, RIVALS), weight: 1, when: projects },
  { from: 'rivals', step: forEach(measuredLoss, RIVALS), weight: 9, when: projects },
  { from: 'rivals', step: forEach(boundE, RIVALS), weight: 2, when: projects },
  { from: 'rivals', step: forEach(tighterBoundBriefly, RIVALS), weight: 1, when: projects },
  { from: 'rivals', step: forEach(distancesMoved, FOUND, RIVALS), weight: 6, when: projects },

  { from: 'tradeOffs', step: unlimitedSearch, weight: 6, when: projects },
  { from: 'tradeOffs', step: unlimitedSchemes, weight: 1, when: projects },
  { from: 'tradeOffs', step: tradeOffSearch, weight: 10, when: projects },
  { from: 'tradeOffs', step: tradeOffSchemes, weight: 3, when: projects },
  { from: 'tradeOffs', step: tradeOffRivals, weight: 5, when: projects },
  { from: 'tradeOffs', step: tradeOffBounds, weight: 4, when: projects },
  { from: 'tradeOffs', step: forEach(costOfMonitoring, TRADE_OFFS), weight: 1, when: projects },
  { from: 'tradeOffs', step: forEach(measuredLoss, TRADE_OFFS), weight: 16, when: projects },
  { from: 'tradeOffs', step: forEach(boundE, TRADE_OFFS), weight: 4, when: projects },
  { from: 'tradeOffs', step: onBlocks(forEach(evidenceWhereEnumerated, TRADE_OFFS)), weight: 5, when: projects },
  { from: 'tradeOffs', step: forEach(tighterBoundBriefly, TRADE_OFFS), weight: 2, when: projects },
  { from: 'rivals', step: lastCheck(RIVALS, TRADE_OFFS), weight: 0 },
];

const SIMULATING_SCHEMES: readonly PlannedStep[] = [
  { step: givenEarnings, weight: 10, when: isGivenPointBased },
  ...FINDING_SCHEMES,
  ...ADVISING,
  { step: forEach(costOfMonitoring, FOUND), weight: 1 },
  { step: forEach(measuredLoss, FOUND), weight: 45 },
  { step: schemeSimulation, weight: 0 },
  { step: forEach(sourcesOfLoss, FOUND), weight: 6 },
  { step: earnings, weight: 6 },
  { step: onBlocks(forEach(evidence, FOUND)), weight: 9 },
  { step: forEach(boundE, FOUND), weight: 6 },
  { step: forEach(tighterBound, FOUND), weight: 3 },
  { step: lastCheck(FOUND), weight: 0 },
];

const SIMULATING_MONITOR: readonly PlannedStep[] = [
  { step: givenEarnings, weight: 1, when: isGivenPointBased },
  { step: monitorSimulation, weight: 10 },
];

export function analysisPlan(question: Question): Plan {
  const depth = DEPTHS.indexOf(question.options.depth ?? 'losses');
  return {
    solvingShare: hasSchemesToJudge(question) ? SOLVING_SHARE : SOLVING_SHARE_WITHOUT_SCHEMES,
    steps: ANALYSIS.filter(({ from }) => DEPTHS.indexOf(from) <= depth),
  };
}

export function simulationPlan({ options }: Question): Plan {
  const isProjected = (options.monitor ?? PROJECTED).kind === 'projected';
  return { solvingShare: SOLVING_SHARE, steps: isProjected ? SIMULATING_SCHEMES : SIMULATING_MONITOR };
}

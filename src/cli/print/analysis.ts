import { type Analysis, isLossy, type Judgement, tightestTotal } from '../../analysis/result.ts';
import { canProject } from '../../analysis/question.ts';
import type { Model } from '../../model/model.ts';
import type { Problem } from '../../model/problem.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import { foundIsRecommended, OBJECTIVES, undeclaredRecommendation } from '../../present/advice.ts';
import { beliefText } from '../../present/conditions.ts';
import {
  boundName,
  costText,
  coverageText,
  isUnclear,
  losesNothing,
  lossBriefly,
  lossText,
  stepBoundName,
  totalsText,
  worstCaseText,
} from '../../present/judgement.ts';
import { boundText, distanceText, numberText } from '../../present/numbers.ts';
import { requirementSummary } from '../../present/requirements.ts';
import {
  approximationBriefly,
  approximationText,
  droppedText,
  keptByStage,
  keptText,
  marginalsBriefly,
} from '../../present/schemes.ts';
import { ONE_DECISION_ONLY } from '../../present/vectors.ts';
import { whySentences } from '../../present/why.ts';
import { countText } from '../../support/words.ts';
import type { Flags } from '../flags.ts';
import { convergenceLines, solutionLines, stageCells, stageHeader, STAGES_LISTED, vectorLines } from './solution.ts';
import { abridged, factLines, type Facts, hanging, tableLines, wrapped } from './table.ts';

const DROPPED_LISTED = 3;

/** What is printed only on request. */
export type Detail = Pick<Flags, 'vectors' | 'bounds'>;

export function analysisLines(problem: Problem, analysis: Analysis, detail: Detail): string[] {
  const { model } = problem;
  const { solution, found, objective, declared, tree, requirements } = analysis;
  const { valueFunction, value } = solution!;
  if (found === null) return [];
  const isSearched = objective !== null;
  const hasSchemes = !isSearched || canProject(problem);
  const judgements = [
    hasSchemes ? titledFound(analysis) : null,
    hasSchemes && !foundIsRecommended(analysis) ? undeclaredRecommendation(analysis) : null,
    ...declared.filter((judgement) => isSearched || judgement?.name !== found.name),
    tree && { ...tree, name: 'Best tree found' },
  ];
  const met = problem.requirements.flatMap((requirement, at) =>
    requirements[at]?.verdict === 'met'
      ? ['', ...hanging(requirementSummary(problem, requirement, requirements[at]))]
      : [],
  );
  return [
    ...(hasSchemes
      ? schemeLines(model, valueFunction, found, isSearched, detail)
      : solutionLines(model, analysis, detail.vectors ?? false)),
    ...(value === null
      ? []
      : judgements.flatMap((judgement) => (judgement ? judgementLines(model, valueFunction, judgement, detail) : []))),
    ...comparisonLines(model, analysis),
    ...met,
  ];
}

/** The search's schemes are named by what they were chosen for. */
export function titledFound({ found, objective }: Analysis): Judgement | null {
  return found && objective ? { ...found, name: `The search's choice for ${OBJECTIVES[objective]}` } : found;
}

function schemeLines(
  model: Model,
  valueFunction: ValueFunction,
  found: Judgement,
  isSearched: boolean,
  { vectors = false, bounds = false }: Detail,
): string[] {
  // Where one scheme serves every stage, the verdict has said it all.
  if (found.approximation !== null && found.hasAllStages && !vectors && !bounds) return [];
  const listed = vectors ? [...valueFunction.stages.keys()].reverse() : [];
  return [
    '',
    ...convergenceLines(valueFunction),
    ...stageLines(model, valueFunction, found, isSearched, bounds),
    ...(valueFunction.origin === 'factored' && (vectors || bounds) ? wrapped(ONE_DECISION_ONLY) : []),
    ...listed.flatMap((stage) => vectorLines(model, valueFunction, stage, found)),
  ];
}

function stageLines(
  model: Model,
  valueFunction: ValueFunction,
  found: Judgement,
  isSearched: boolean,
  withBounds: boolean,
): string[] {
  const { stages } = valueFunction;
  const kept = isSearched && found.hasAllStages ? keptByStage(found) : null;
  const rows = stages.map((stage, at) => [
    ...stageCells(stage),
    ...(withBounds ? [boundText(found.stageBounds[at])] : []),
    ...(kept === null ? [] : [keptText(model, kept[at])]),
  ]);
  return tableLines(
    [
      ...stageHeader(stages),
      ...(withBounds ? [stepBoundName(valueFunction)] : []),
      ...(kept === null ? [] : ['The search keeps']),
    ],
    abridged(rows, STAGES_LISTED),
  );
}

export function judgementLines(
  model: Model,
  valueFunction: ValueFunction,
  judgement: Judgement,
  { bounds }: Detail,
): string[] {
  const { totals, isTotalTelling, lossless, loss, cost } = judgement;
  const verdict = totals.guaranteed
    ? lossless
      ? ': lossless'
      : losesNothing(loss)
        ? `: loses nothing from this start, and at most ${boundText(tightestTotal(totals))} from any`
        : `: ${isLossy(judgement) ? 'lossy, by' : 'may lose'} at most ${boundText(tightestTotal(totals))}`
    : '';
  const measured = { 'Measured loss': loss && lossText(loss) };
  const stated = {
    [boundName(judgement)]: worstCaseText(judgement),
    [`All ${boundName(judgement).toLowerCase()}s`]: bounds && isTotalTelling && totalsText(totals),
  };
  return [
    '',
    ...hanging(titleOf(model, judgement) + verdict),
    ...factLines({
      ...(totals.guaranteed ? { ...stated, ...measured } : { ...measured, ...stated }),
      Coverage: coverageText(judgement),
      // How it could lose would only distract where it is not seen to.
      ...((losesNothing(loss) || isUnclear(loss)) && !bounds ? {} : weaknesses(model, valueFunction, judgement)),
      Monitoring: cost && costText(cost),
    }),
  ];
}

function weaknesses(model: Model, valueFunction: ValueFunction, judgement: Judgement): Facts {
  const { worst, repair } = judgement;
  const dropped = droppedText(model, judgement.dropped, DROPPED_LISTED);
  return {
    Why: whySentences(model, valueFunction, judgement)?.join(' '),
    'Risky to drop': dropped,
    'To lose nothing': repair && `keep ${marginalsBriefly(model, repair)}`,
    'Worst belief found':
      worst && worst.loss > 0 && `loses ${numberText(worst.loss)}: ${beliefText(model, worst.belief)}`,
  };
}

function titleOf(model: Model, { name, approximation }: Judgement): string {
  if (approximation === null) return `${name}, a scheme for each vector`;
  const text = approximationBriefly(model, approximation);
  return name === approximationText(model, approximation) ? text : `${name} = ${text}`;
}

function comparisonLines(model: Model, { found, rivals }: Analysis): string[] {
  if (found === null || rivals.length === 0) return [];
  const rows = [{ ...found, name: 'The search' }, ...rivals.map(({ judgement }) => judgement)].map(
    ({ name, approximation, distances, totals, isTotalTelling, loss, cost }) => [
      name,
      ...(['kl', 'l1', 'l2'] as const).map((measure) => (distances ? distanceText(distances[measure]) : '-')),
      isTotalTelling ? boundText(tightestTotal(totals)) : '-',
      cost ? countText(cost.numbers) : '-',
      loss ? lossBriefly(loss) : '-',
      approximation?.kind === 'projection' ? marginalsBriefly(model, approximation.marginals) : 'as above',
    ],
  );
  const header = ['Chosen by', 'KL', 'L1', 'L2', boundName(found), 'Numbers', 'Measured loss', 'Scheme'];
  return [
    '',
    'Choices at the same budget. KL, L1 and L2 say how far each moves a belief, on average:',
    ...tableLines(header, rows),
  ];
}

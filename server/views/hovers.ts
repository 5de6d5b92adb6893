import type { Judgement } from '../../src/analysis/result.ts';
import { canProject } from '../../src/analysis/question.ts';
import { overlap } from '../../src/language/lsp/documents.ts';
import { keptMarginals, type Marginal } from '../../src/model/approximation.ts';
import type { Model } from '../../src/model/model.ts';
import { vectorCount } from '../../src/model/value-function.ts';
import { foundIsRecommended, OBJECTIVES } from '../../src/present/advice.ts';
import {
  boundName,
  costText,
  coverageText,
  losesNothing,
  lossText,
  worstCaseText,
} from '../../src/present/judgement.ts';
import { sentences } from '../../src/present/lists.ts';
import { numberText } from '../../src/present/numbers.ts';
import { requirementSummary } from '../../src/present/requirements.ts';
import {
  approximationBriefly,
  droppedBriefly,
  droppedText,
  keptByStage,
  keptText,
  marginalsBriefly,
} from '../../src/present/schemes.ts';
import { columnCount, columnsTitle, modelText } from '../../src/present/solution.ts';
import { caveatsOf, needsNotes, standingOf } from '../../src/present/standing.ts';
import { schemeSummary } from '../../src/present/summaries.ts';
import { verdictOf } from '../../src/present/verdict.ts';
import { whyQuestion, whySentences } from '../../src/present/why.ts';
import { correlations } from '../../src/schemes/marginals.ts';
import type { Span } from '../../src/support/finding.ts';
import { countText } from '../../src/support/words.ts';
import { type ModelRecord, type Results, resultsOf } from '../models/record.ts';
import { actionHover } from './action-hover.ts';
import { withGlossaryLinks } from './glossary-links.ts';
import { bold, facts, line, list, type Markdown, paragraphs, text } from './markdown.ts';
import { stageTable } from './stage-table.ts';
import { NOT_ANALYZED, OUTDATED, standingSentences, valueChange } from './status.ts';

const MARGINALS_LISTED = 4;
const DROPPED = 'Dropped correlations that can matter at some belief';
const UNPROVED = 'nothing is proved about it, since the model is not solved exactly';
const NOTES_IN_REPORT = 'The report has notes on how this was computed.';
const GLOSSARY_COMMAND = 'The command "fpomdp glossary" explains the words.';

function droppedCell(model: Model, marginals: readonly Marginal[]): string {
  return marginals.length === 0 ? 'nothing' : droppedBriefly(model, marginals, MARGINALS_LISTED);
}

/** The one bound, beside what really happens. */
function lossFacts(judgement: Judgement): Markdown {
  const { hasAllStages, loss, worst, cost } = judgement;
  if (!hasAllStages) return text('There is no verdict, since the model is not solved.');
  return facts({
    ...(judgement.isTotalTelling ? { [boundName(judgement)]: worstCaseText(judgement) } : { 'Worst start': UNPROVED }),
    'Measured loss': loss && lossText(loss),
    'Worst belief found': worst && `loses ${numberText(worst.loss)}`,
    Coverage: coverageText(judgement),
    Monitoring: cost && costText(cost),
  });
}

function whyItLoses({ problem, analysis }: Results, judgement: Judgement): Markdown | null {
  const explanation = whySentences(problem.model, analysis.solution!.valueFunction, judgement);
  return explanation && line(bold(whyQuestion(judgement)), text(sentences(...explanation)));
}

function modelHover(results: Results, _: readonly number[], record: ModelRecord): Markdown {
  const { problem, analysis } = results;
  const { model } = problem;
  const { stages } = analysis.solution!.valueFunction;
  const found = canProject(problem) && analysis.found;
  const kept = found ? keptByStage(found) : [];
  const { tree, objective } = analysis;
  const change = valueChange(record);
  const isVaried = !!found && objective !== null && !foundIsRecommended(analysis);
  return paragraphs(
    list(verdictOf(model, analysis).map(({ lead, rest }) => line(bold(`${lead}:`), text(rest)))),
    change !== null && text(`Since the last edit of the model: ${change}.`),
    text(`${modelText(model)}.`),
    stageTable(stages, {
      Vectors: (stage) => countText(vectorCount(stages[stage])),
      [columnsTitle(stages[0])]: (stage: number) => countText(columnCount(stages[stage])),
      'The search keeps': isVaried && found.hasAllStages && ((stage) => keptText(model, kept[stage], MARGINALS_LISTED)),
    }),
    isVaried && text(`The search's schemes, in this table, are chosen for ${OBJECTIVES[objective]}:`),
    isVaried && lossFacts(found),
    found && !losesNothing(found.loss) && whyItLoses(results, found),
    tree && line(bold('Best density tree'), text(`${approximationBriefly(model, tree.approximation!)}.`)),
    tree && text(schemeSummary(model, { ...tree, name: 'It' })),
  );
}

function schemeHover(results: Results, [scheme]: readonly number[]): Markdown | null {
  const { problem, analysis } = results;
  const judgement = analysis.declared[scheme];
  if (!judgement) return null;
  const { dropped } = judgement;
  return paragraphs(
    lossFacts(judgement),
    whyItLoses(results, judgement),
    dropped.flat().length > 0 &&
      stageTable(analysis.solution!.valueFunction.stages, {
        [DROPPED]: (stage) => droppedCell(problem.model, dropped[stage]),
      }),
  );
}

function requirementHover({ problem, analysis }: Results, [at]: readonly number[]): Markdown | null {
  const result = analysis.requirements[at];
  return result ? text(requirementSummary(problem, problem.requirements[at], result)) : null;
}

function variableHover({ problem, analysis }: Results, variables: readonly number[]): Markdown | null {
  const { model } = problem;
  const { found, recommended, declared, solution } = analysis;
  if (model.states[variables[0]].visible) return text('The agent sees it, so no scheme needs to keep it.');
  if (!canProject(problem)) return text('It is the only hidden variable, so it has no correlation to keep or drop.');
  if (!found?.hasAllStages) return null;
  const members = new Set(variables);
  const withIt = (byStage: readonly (readonly Marginal[])[]): Marginal[][] =>
    byStage.map((marginals) => marginals.filter((marginal) => marginal.some((variable) => members.has(variable))));
  const [kept, beyond] = [keptByStage(found), found.dropped].map(withIt);
  const advised = recommended?.approximation && withIt([correlations(keptMarginals(recommended.approximation))])[0];
  const isVaried = !foundIsRecommended(analysis) && kept.flat().length > 0;
  const losers = declared.flatMap((judgement) => {
    const dropped = judgement && droppedText(model, withIt(judgement.dropped), 1);
    return dropped ? [text(`${judgement.name} drops ${dropped}.`)] : [];
  });
  const isNeedless = found.lossless && kept.flat().length === 0;
  return paragraphs(
    text(isNeedless ? 'No correlation with it needs to be kept.' : adviceOn(model, advised)),
    (isVaried || beyond.flat().length > 0) &&
      stageTable(solution!.valueFunction.stages, {
        'The search keeps': isVaried && ((stage) => keptText(model, kept[stage], MARGINALS_LISTED)),
        [DROPPED]: beyond.flat().length > 0 && ((stage) => droppedCell(model, beyond[stage])),
      }),
    ...losers,
  );
}

function adviceOn(model: Model, kept: readonly Marginal[] | null | undefined): string {
  if (!kept) return 'No scheme is recommended yet.';
  const what = kept.length === 0 ? 'no correlation with it' : marginalsBriefly(model, kept, MARGINALS_LISTED);
  return `The recommended scheme keeps ${what}.`;
}

/** Each takes the indices of all that share the name: one, or the members of a family. */
const HOVERS = {
  model: modelHover,
  schemes: schemeHover,
  actions: actionHover,
  states: variableHover,
  requirements: requirementHover,
} as const;

function contentsOf(
  record: ModelRecord,
  kind: keyof typeof HOVERS,
  members: readonly number[],
  isOurs: boolean,
): Markdown {
  const results = resultsOf(record);
  if (results === null) return text(record.state === 'outdated' ? OUTDATED : NOT_ANALYZED);
  const { analysis } = results;
  const contents = analysis.solution && HOVERS[kind](results, members, record);
  // The caveats, and an end that is normal, are told once, on the model.
  const isQuiet = kind !== 'model' && standingOf(analysis).isWhole;
  const standing = isQuiet ? [] : standingSentences(analysis, isOurs || kind !== 'model');
  const pointer =
    kind === 'model' &&
    (isOurs ? !needsNotes(analysis) && caveatsOf(analysis).length > 0 && NOTES_IN_REPORT : GLOSSARY_COMMAND);
  const markdown = paragraphs(contents, text(sentences(...standing, pointer)));
  return isOurs ? withGlossaryLinks(markdown, results.problem) : markdown;
}

/** What the analysis says about the thing that is declared at an offset. Our own extension has a report and a glossary. */
export function hoverAt(
  record: ModelRecord,
  offset: number,
  isOurs: boolean,
): { markdown: Markdown; span: Span } | null {
  const { sources } = record.source.reading;
  if (sources === null) return null;
  for (const kind of Object.keys(HOVERS) as (keyof typeof HOVERS)[]) {
    const spans = [sources[kind]].flat();
    const span = spans.find((candidate) => overlap(candidate, { start: offset, end: offset }));
    if (span === undefined) continue;
    const members = [...spans.keys()].filter((index) => spans[index].start === span.start);
    const markdown = contentsOf(record, kind, members, isOurs);
    return markdown === '' ? null : { markdown, span };
  }
  return null;
}

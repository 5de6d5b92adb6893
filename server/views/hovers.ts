import type { Judgement } from '../../src/analysis/result.ts';
import { canProject } from '../../src/analysis/question.ts';
import { overlap } from '../../src/language/lsp/documents.ts';
import type { Marginal } from '../../src/model/approximation.ts';
import { jointSize, type Model } from '../../src/model/model.ts';
import { vectorCount } from '../../src/model/value-function.ts';
import { OBJECTIVES } from '../../src/present/advice.ts';
import { costText, lossText, verdictText, worstCaseText } from '../../src/present/judgement.ts';
import { boundText, numberText, percentText } from '../../src/present/numbers.ts';
import { approximationText, keptByStage, marginalsBriefly, marginalsByStageText } from '../../src/present/schemes.ts';
import { blockCount, modelText } from '../../src/present/solution.ts';
import { ONE_DECISION_ONLY } from '../../src/present/terms.ts';
import { whySentences } from '../../src/present/why.ts';
import type { Span } from '../../src/support/finding.ts';
import { countText } from '../../src/support/words.ts';
import { type ModelRecord, type Results, resultsOf } from '../models/record.ts';
import { actionHover } from './action-hover.ts';
import { bold, facts, line, type Markdown, paragraphs, text } from './markdown.ts';
import { stageTable } from './stage-table.ts';
import { boundName, NOT_ANALYZED, OUTDATED, sentences, STANDINGS } from './status.ts';

const MARGINALS_LISTED = 4;

function marginalsCell(model: Model, marginals: readonly Marginal[]): string {
  return marginals.length === 0 ? 'nothing' : marginalsBriefly(model, marginals, MARGINALS_LISTED);
}

/** What is guaranteed and what really happens, side by side. */
function lossFacts(judgement: Judgement): Markdown {
  const { totals, hasAllStages, loss, worst, cost, coverage } = judgement;
  if (!hasAllStages) return text('There is no verdict, since the model is not solved.');
  return facts({
    [totals.guaranteed ? 'Guaranteed' : 'Worst case']: worstCaseText(judgement),
    'Measured loss': loss && lossText(loss),
    'From the worst initial belief found': worst && numberText(worst.loss),
    Analysed: coverage < 1 ? `${percentText(coverage)} of the policy's visits` : null,
    Monitoring: cost && costText(cost),
  });
}

function whyItLoses({ problem, analysis }: Results, judgement: Judgement): Markdown | null {
  const explanation = whySentences(problem.model, analysis.solution!.valueFunction, judgement);
  return explanation && line(bold('Why does this lose?'), text(sentences(...explanation)));
}

function modelHover(results: Results): Markdown {
  const { problem, analysis } = results;
  const { model } = problem;
  const { stages, origin } = analysis.solution!.valueFunction;
  const found = canProject(problem) && analysis.found;
  const kept = found ? keptByStage(found) : [];
  const { tree } = analysis;
  return paragraphs(
    text(`${modelText(model)}.`),
    found && analysis.objective && text(`The search's schemes are chosen for ${OBJECTIVES[analysis.objective]}.`),
    stageTable(stages, {
      Vectors: (stage) => countText(vectorCount(stages[stage])),
      ...(origin === 'factored'
        ? { Terms: (stage) => countText(blockCount(stages[stage])) }
        : {
            'Blocks of states': (stage) =>
              `${countText(blockCount(stages[stage]))} of ${countText(jointSize(model.states))}`,
          }),
      ...(found && {
        Keep: found.hasAllStages && ((stage: number) => marginalsCell(model, kept[stage])),
        [boundName(found)]: (stage: number) => boundText(found.stageBounds[stage]),
      }),
    }),
    found && lossFacts(found),
    found && whyItLoses(results, found),
    tree &&
      line(bold('Best density tree'), text(`${approximationText(model, tree.approximation!)}: ${verdictText(tree)}.`)),
  );
}

function schemeHover(results: Results, [scheme]: readonly number[]): Markdown | null {
  const { problem, analysis } = results;
  const judgement = analysis.declared[scheme];
  if (!judgement) return null;
  const { stageBounds, dropped } = judgement;
  return paragraphs(
    lossFacts(judgement),
    stageTable(analysis.solution!.valueFunction.stages, {
      [boundName(judgement)]: (stage: number) => boundText(stageBounds[stage]),
      'Dropped, though it matters':
        dropped.flat().length > 0 && ((stage) => marginalsCell(problem.model, dropped[stage])),
    }),
    analysis.solution!.valueFunction.origin === 'factored' && text(ONE_DECISION_ONLY),
    whyItLoses(results, judgement),
  );
}

function variableHover({ problem, analysis }: Results, variables: readonly number[]): Markdown | null {
  const { model } = problem;
  const { found, declared, solution } = analysis;
  if (model.states[variables[0]].visible) return text('The agent sees it, so no scheme needs to keep it.');
  // Where there is nothing to project, a note says so.
  if (!found?.hasAllStages || !canProject(problem)) return null;
  const members = new Set(variables);
  const withIt = (byStage: readonly (readonly Marginal[])[]): Marginal[][] =>
    byStage.map((marginals) => marginals.filter((marginal) => marginal.some((variable) => members.has(variable))));
  const [kept, beyond] = [keptByStage(found), found.dropped].map(withIt);
  const losers = declared.flatMap((judgement) => {
    const dropped = judgement && marginalsByStageText(model, withIt(judgement.dropped), '', 1);
    return dropped ? [text(`${judgement.name} drops ${dropped}.`)] : [];
  });
  const none = found.lossless ? 'No correlation with it needs to be kept.' : 'The search keeps no correlation with it.';
  return paragraphs(
    [kept, beyond].flat(2).length === 0
      ? text(none)
      : stageTable(solution!.valueFunction.stages, {
          'Correlations to keep': (stage) => marginalsCell(model, kept[stage]),
          'Dropped for some vectors': beyond.flat().length > 0 && ((stage) => marginalsCell(model, beyond[stage])),
        }),
    ...losers,
  );
}

/** Each takes the indices of all that share the name: one, or the members of a family. */
const HOVERS = { model: modelHover, schemes: schemeHover, actions: actionHover, states: variableHover } as const;

function contentsOf(record: ModelRecord, kind: keyof typeof HOVERS, members: readonly number[]): Markdown {
  const results = resultsOf(record);
  if (results === null) return text(record.state === 'outdated' ? OUTDATED : NOT_ANALYZED);
  const { solution, status, notes } = results.analysis;
  const contents = solution && HOVERS[kind](results, members);
  // On the model, its diagnostic says this.
  return paragraphs(contents, kind !== 'model' && text(sentences(STANDINGS[status].sentence, ...notes)));
}

/** What the analysis says about the thing that is declared at an offset. */
export function hoverAt(record: ModelRecord, offset: number): { markdown: Markdown; span: Span } | null {
  const { sources } = record.source.reading;
  if (sources === null) return null;
  for (const kind of Object.keys(HOVERS) as (keyof typeof HOVERS)[]) {
    const spans = [sources[kind]].flat();
    const span = spans.find((candidate) => overlap(candidate, { start: offset, end: offset }));
    if (span === undefined) continue;
    const members = [...spans.keys()].filter((index) => spans[index].start === span.start);
    const markdown = contentsOf(record, kind, members);
    return markdown === '' ? null : { markdown, span };
  }
  return null;
}

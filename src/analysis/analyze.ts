import type { Engine } from '../solve/engine.ts';
import type { Problem } from '../model/problem.ts';
import { compareWithRivals, traceTradeOffs } from './comparison.ts';
import { judgeScheme } from './judgement.ts';
import { type Measure, withDistances, withEBounds, withEvidence, withLoss, withRepair } from './measure-step.ts';
import type { AnalysisOptions } from './options.ts';
import { Progress, type UpdateListener } from './progress.ts';
import { neededBudget, verdictOn } from './requirements.ts';
import type { Analysis, Judgement } from './result.ts';
import { findSchemes, searchedTree } from './search-step.ts';
import { solveStep } from './solve-step.ts';
import { beginStudy, canProject, type Study } from './study.ts';

const DEPTHS = ['solve', 'schemes', 'losses', 'rivals', 'tradeOffs'] as const;

/** Runs the whole pipeline on the calling thread, and tells `onUpdate` each field that changes. */
export function analyze(
  problem: Problem,
  options: AnalysisOptions,
  engine: Engine,
  onUpdate: UpdateListener = () => {},
): Analysis {
  const reaches = (depth: (typeof DEPTHS)[number]): boolean =>
    DEPTHS.indexOf(options.depth ?? 'losses') >= DEPTHS.indexOf(depth);
  const progress = new Progress(engine, onUpdate);
  progress.update({ declared: problem.schemes.map(() => null), requirements: problem.requirements.map(() => null) });
  const leaves = options.budget?.leaves ?? problem.budget.leaves;
  const hasLittleToJudge =
    !canProject(problem) && problem.schemes.length === 0 && leaves === null && options.scheme === undefined;
  const solved = solveStep(problem.model, options, !reaches('schemes') ? 1 : hasLittleToJudge ? 0.9 : 0.55, progress);
  if (solved === null) return progress.finish();
  progress.update({ solution: solved.solution });
  if (!reaches('schemes')) return progress.finish();

  const study = beginStudy(problem, options, solved, progress);
  // What the steps so far may take of the time that is left, so that the comparisons get the rest.
  const part = reaches('rivals') && canProject(problem) ? 0.6 : 1;
  findSchemes(study, part * (reaches('losses') ? 0.45 : 0.7));
  problem.schemes.forEach((scheme, index) => {
    const judgement = judgeScheme(study, scheme, (part * 0.5) / (problem.schemes.length - index));
    progress.update({ declared: progress.analysis.declared.with(index, judgement) });
  });
  if (leaves !== null) progress.update({ tree: searchedTree(study, leaves, part * 0.4) });
  noteLooseness(study);

  // Without the first stages there is no agent to run.
  const isWhole = solved.solution.value !== null;
  if (reaches('losses') && isWhole) {
    refine(study, withLoss, part * 0.7);
    refine(study, withEBounds, part * 0.5);
    refine(study, withEvidence, part * 0.5);
    refine(study, withRepair, part * 0.3);
  }
  checkRequirements(study, reaches('losses') ? part * 0.8 : 0);
  if (reaches('rivals') && isWhole && canProject(problem)) {
    progress.update({ found: withDistances(study, progress.analysis.found!, 0.1) });
    compareWithRivals(study, progress.analysis.found!, reaches('tradeOffs') ? 0.3 : 0.95);
    if (reaches('tradeOffs')) traceTradeOffs(study, progress.analysis.found!);
  }
  return progress.finish();
}

/** Applies a measure to every judgement so far, which divide `share` between them. */
function refine(study: Study, measure: Measure, share: number): void {
  const { progress } = study;
  const { found, tree, declared } = progress.analysis;
  let left = declared.length + (tree === null ? 1 : 2);
  const refined = (judgement: Judgement): Judgement => measure(study, judgement, share / left--);
  progress.update({ found: refined(found!) });
  declared.forEach((judgement, index) => {
    progress.update({ declared: progress.analysis.declared.with(index, refined(judgement!)) });
  });
  if (tree !== null) progress.update({ tree: refined(tree) });
}

/** `share` is for finding budgets that would meet those that fail. */
function checkRequirements(study: Study, share: number): void {
  const { problem, options, progress } = study;
  const { found, declared } = progress.analysis;
  const requirements = problem.requirements.map(({ scheme, maxLoss }) => {
    if (scheme !== null) return verdictOn(study, declared[scheme]!, maxLoss);
    return options.scheme === undefined ? verdictOn(study, found!, maxLoss) : null;
  });
  progress.update({ requirements });
  problem.requirements.forEach(({ scheme, maxLoss }, index) => {
    const verdict = requirements[index];
    if (share === 0 || scheme !== null || verdict === null || verdict.verdict === 'met' || verdict.bound === null)
      return;
    const budget = neededBudget(study, maxLoss, share / (requirements.length - index));
    progress.update({ requirements: progress.analysis.requirements.with(index, { ...verdict, neededBudget: budget }) });
  });
}

function noteLooseness({ progress }: Study): void {
  const { found, tree, declared } = progress.analysis;
  const isLoose = (judgement: Judgement | null): boolean =>
    judgement?.vectors.flat(2).some(({ loose }) => loose) ?? false;
  if ([found, tree, ...declared].some(isLoose)) {
    progress.note(
      'Some pairs of vectors were taken to switch, because time ran out or equations were dropped to make their LP ' +
        'fit. That can only make the figures looser.',
    );
  }
}

import { MOST_DROPPED } from '../analysis/judgement.ts';
import type { Judgement } from '../analysis/result.ts';
import { type Approximation, keptMarginals, type Marginal, type TreeNode } from '../model/approximation.ts';
import type { Model } from '../model/model.ts';
import { correlations, maximalMarginals } from '../schemes/marginals.ts';
import { oncePer } from '../support/memo.ts';
import { counted } from '../support/words.ts';
import { type Collapsed, collapsedMarginals, collapsedNames } from './families.ts';
import { countToShow, moreText, runsOf } from './lists.ts';

/** How a name is written. Text for people leaves it as it is; text for a model file must quote some. */
export type Spelling = (name: string) => string;

const MARGINALS_LISTED = 6;
const VARIABLES_LISTED = 8;
const RUNS_LISTED = 6;
const LONGEST_TERSE = 48;
/** A tree is cut to about the length that so many marginals would have. */
const TREE_LENGTH_PER_MARGINAL = 30;

const asItIs: Spelling = (name) => name;

export function marginalText(model: Model, marginal: Marginal, spell: Spelling = asItIs): string {
  return `{${marginal.map((variable) => spell(model.states[variable].name)).join(', ')}}`;
}

/** In full, as after the `=` of a declaration. */
export function schemeText(model: Model, marginals: readonly Marginal[], spell: Spelling = asItIs): string {
  return (
    correlations(marginals)
      .map((marginal) => marginalText(model, marginal, spell))
      .join(' ') || '{}'
  );
}

/** Some of the texts, and the number of things that the others stand for. */
function abridged(items: readonly Collapsed[], limit: number, separator: string): string {
  const texts = items.map(({ text }) => text);
  const count = countToShow(texts, limit);
  return (
    texts.slice(0, count).join(separator) + moreText(items.slice(count).reduce((sum, item) => sum + item.count, 0))
  );
}

/** A table has the same scheme in thousands of rows. */
const collapsedIn = oncePer((model: Model) =>
  oncePer((marginals: readonly Marginal[]): Collapsed[] => {
    const names = (marginal: Marginal): string[] => marginal.map((variable) => model.states[variable].name);
    const texts = marginals.map((marginal) => `{${abridged(collapsedNames(names(marginal)), VARIABLES_LISTED, ', ')}}`);
    // Two marginals that are cut short can look alike without being so.
    const areWhole = texts.every((text) => !text.endsWith(' more}') && !text.includes('..'));
    return areWhole ? collapsedMarginals(texts) : texts.map((text) => ({ text, count: 1 }));
  }),
);

/** For reading only: in the order given, with families collapsed and long lists cut short. */
export function marginalsBriefly(model: Model, marginals: readonly Marginal[], limit = MARGINALS_LISTED): string {
  const items = collapsedIn(model)(marginals);
  return abridged(items, limit, items.length < marginals.length ? ', ' : ' ') || '{}';
}

export function approximationBriefly(model: Model, approximation: Approximation, limit = MARGINALS_LISTED): string {
  if (approximation.kind === 'projection')
    return marginalsBriefly(model, correlationsOf(approximation.marginals), limit);
  const text = approximationText(model, approximation);
  const longest = limit * TREE_LENGTH_PER_MARGINAL;
  return text.length <= longest ? text : `${text.slice(0, longest)}…`;
}

const correlationsOf = oncePer(correlations);

/** `23 pairs`, or `4 groups`. */
export function marginalCountText(marginals: readonly Marginal[]): string {
  const arePairs = marginals.every(({ length }) => length === 2);
  return counted(marginals.length, arePairs ? 'pair' : 'group');
}

/** For a narrow column: the scheme if it is short or has one marginal, and otherwise its size. */
export function approximationTersely(model: Model, approximation: Approximation): string {
  const text = approximationBriefly(model, approximation, 2);
  const marginals = correlationsOf(keptMarginals(approximation));
  return text.length <= LONGEST_TERSE || marginals.length <= 1 ? text : `${marginalCountText(marginals)} of variables`;
}

/** Only the weightiest dropped marginals are known, so the others are not counted. */
export function droppedBriefly(model: Model, marginals: readonly Marginal[], limit: number): string {
  const text = marginalsBriefly(model, marginals, limit);
  const shown = text.replace(/ and [\d,]+ more$/, '');
  return shown === text && marginals.length < MOST_DROPPED ? text : `${shown} among others`;
}

/** In full, as after the `=` of a declaration. A linear map has no syntax. */
export function approximationText(model: Model, approximation: Approximation, spell: Spelling = asItIs): string {
  if (approximation.kind === 'projection') return schemeText(model, approximation.marginals, spell);
  if (approximation.kind === 'linear') return `a linear map of ${counted(approximation.matrix.length, 'state')}`;
  return `tree ${treeText(model, approximation.root, spell)}`;
}

function treeText(model: Model, node: TreeNode, spell: Spelling): string {
  if (node === null) return 'leaf';
  const { name, values } = model.states[node.variable];
  const valueText = (value: string): string => (/^(true|false|-?\d+)$/.test(value) ? value : spell(value));
  const branches = node.children.flatMap((child, value) =>
    child === null ? [] : [`${valueText(values[value])} => ${treeText(model, child, spell)}`],
  );
  return branches.length === 0 ? spell(name) : `${spell(name)} { ${branches.join(', ')} }`;
}

function distinct(marginals: readonly Marginal[]): Marginal[] {
  return [...new Map(marginals.map((marginal) => [marginal.join(), marginal])).values()];
}

/** What a scheme drops at any stage, though it can change a decision. */
export function droppedAtAll({ dropped }: Judgement): Marginal[] {
  return maximalMarginals(distinct(dropped.flat()));
}

/** By stage, the marginals that some vector keeps. */
export function keptByStage({ vectors }: Judgement): Marginal[][] {
  return vectors.map((sets) => {
    const marginals = sets.flat().flatMap(({ approximation }) => keptMarginals(approximation));
    return maximalMarginals(distinct(marginals));
  });
}

/** Neighbouring stages, by index, about which the same is said. */
export interface StageRun {
  readonly first: number;
  readonly last: number;
  readonly text: string;
}

export function stageRuns(texts: readonly string[]): StageRun[] {
  const runs = runsOf(texts.keys(), (stage, before) => texts[stage] === texts[before]);
  return runs.map((run) => ({ first: run[0], last: run.at(-1)!, text: texts[run[0]] }));
}

/** `4`, `1 to 3`: the stages to go of a run. */
export function runText({ first, last }: StageRun): string {
  return first === last ? `${first + 1}` : `${first + 1} to ${last + 1}`;
}

/** `{F3, F4} with 1 to 3 stages to go; {FM, F3} with 4 to go`. Empty texts are left out, and a single stage is not named. */
function byStageText(texts: readonly string[]): string {
  if (texts.length === 1) return texts[0];
  const runs = stageRuns(texts).filter(({ text }) => text !== '');
  const phrases = runs.map((run, at) => {
    const unit = at > 0 ? '' : run.last === 0 ? ' stage' : ' stages';
    return `${run.text} with ${runText(run)}${unit} to go`;
  });
  const count = countToShow(phrases, RUNS_LISTED);
  return phrases.slice(0, count).join('; ') + (count < phrases.length ? '; more at other stages' : '');
}

export function keptText(model: Model, marginals: readonly Marginal[], limit = MARGINALS_LISTED): string {
  return marginals.length === 0 ? 'nothing' : marginalsBriefly(model, marginals, limit);
}

export function keptByStageText(model: Model, judgement: Judgement): string {
  return byStageText(keptByStage(judgement).map((marginals) => keptText(model, marginals)));
}

/** Empty if no stage drops any. */
export function droppedText(model: Model, byStage: readonly (readonly Marginal[])[], limit: number): string {
  return byStageText(
    byStage.map((marginals) => (marginals.length === 0 ? '' : droppedBriefly(model, marginals, limit))),
  );
}

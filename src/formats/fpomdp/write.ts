import type { Approximation, TreeNode } from '../../model/approximation.ts';
import type { Problem } from '../../model/problem.ts';
import { FpomdpError, TooLargeError } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { quoteName } from '../../support/names.ts';
import { grouped } from '../../support/words.ts';
import { numberText, refuseLength, type Written } from '../writing/output.ts';
import { actionBlocks, initialBlock } from './blocks.ts';
import type { Page } from './expressions.ts';
import { type Spelling, type Vocabulary, vocabularyOf } from './vocabulary.ts';

const MOST_CASES = 8;

export function writeFpomdp(problem: Problem): Written {
  const { model } = problem;
  // The rows of a table count as one token, and are read far faster, so a long model is written as tables alone.
  for (const [mostCases, mostTokens] of [
    [MOST_CASES, LIMITS.tokens / 3],
    [0, LIMITS.tokens],
  ]) {
    const notes: string[] = [];
    const text = print(problem, { vocabulary: vocabularyOf(model, notes), definitions: [], mostCases }, notes);
    if (text.length > LIMITS.characters) refuseLength(LIMITS.characters);
    if (tokenCount(text) <= mostTokens) return { text, notes };
  }
  throw new TooLargeError(
    `The file would have more than the ${grouped(LIMITS.tokens)} names, numbers and signs that .fpomdp allows outside of tables.`,
  );
}

function tokenCount(text: string): number {
  const outsideTables = text.replace(/\btable (\(.*\)) \{\n[^]*?\n *\}/g, 'table $1 rows');
  return outsideTables.match(/"(?:[^"\\]|\\.)*"|[\p{L}\p{M}\p{N}_]+(?:\.\d+)?|=>|==|\S/gu)!.length;
}

function print(problem: Problem, page: Page, notes: string[]): string {
  const { model } = problem;
  const { vocabulary } = page;
  const header = [`model ${quoteName(model.name)}`];
  if (model.horizon !== null) header.push(`horizon ${model.horizon}`);
  else if (model.discount === 1) {
    notes.push(
      'The model has discount 1 and no horizon. Add a horizon to the new file, or pass --horizon when you use it.',
    );
    header.push('// With discount 1, this model needs a horizon.');
  }
  header.push(`discount ${numberText(model.discount)}`);
  const declarations = [
    ...declarationsOf(vocabulary.states, (variable) => (model.states[variable].visible ? 'visible state' : 'state')),
    ...declarationsOf(vocabulary.observations, () => 'observation'),
  ];
  const blocks = [...initialBlock(model, page), ...actionBlocks(model, page)];
  const paragraphs = [
    header.join('\n'),
    declarations.join('\n'),
    ...page.definitions,
    ...blocks,
    questionsOf(problem, vocabulary).join('\n'),
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}

const LONGEST_NAME_LIST = 80;

/** Neighbours of the same kind and type share a line. */
function declarationsOf(variables: readonly Spelling[], kindOf: (variable: number) => string): string[] {
  const lines: { kind: string; names: string; type: string }[] = [];
  variables.forEach(({ name, type }, variable) => {
    const [last, kind] = [lines.at(-1), kindOf(variable)];
    if (last?.kind === kind && last.type === type && last.names.length + name.length < LONGEST_NAME_LIST)
      last.names += `, ${name}`;
    else lines.push({ kind, names: name, type });
  });
  return lines.map(({ kind, names, type }) => `${kind} ${names}: ${type}`);
}

function questionsOf({ schemes, budget, requirements }: Problem, vocabulary: Vocabulary): string[] {
  return [
    ...schemes.map(
      ({ name, approximation }) => `scheme ${quoteName(name)} = ${schemeText(name, approximation, vocabulary)}`,
    ),
    ...Object.entries(budget).flatMap(([kind, limit]) => (limit === null ? [] : `budget ${kind} ${limit}`)),
    ...requirements.map(
      ({ scheme, maxLoss, fromStart }) =>
        `require loss${scheme === null ? '' : `(${quoteName(schemes[scheme].name)})`}${fromStart ? ' from start' : ''} <= ${numberText(maxLoss)}`,
    ),
  ];
}

function schemeText(name: string, approximation: Approximation, { states }: Vocabulary): string {
  if (approximation.kind === 'linear')
    throw new FpomdpError(`The scheme ${name} is a linear map, which .fpomdp cannot say.`);
  if (approximation.kind === 'projection') {
    return (
      approximation.marginals
        .map((marginal) => `{${marginal.map((variable) => states[variable].name).join(', ')}}`)
        .join(' ') || '{}'
    );
  }
  const treeText = (node: TreeNode): string => {
    if (node === null) return 'leaf';
    const { name: variable, values } = states[node.variable];
    const splits = node.children.flatMap((child, value) =>
      child === null ? [] : `${values[value]} => ${treeText(child)}`,
    );
    return splits.length === 0 ? variable : `${variable} { ${splits.join(', ')} }`;
  };
  return `tree ${treeText(approximation.root)}`;
}

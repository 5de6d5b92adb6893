// <CondProb> and <Func>: what they define, from which parents, and their tables by action.

import type { Conditional } from '../../model/model.ts';
import { type SlotKind, slotVariable } from '../../model/slot.ts';
import type { Table } from '../../model/table.ts';
import { LIMITS } from '../../support/limits.ts';
import { suggestion } from '../../support/names.ts';
import { listed, quote } from '../../support/words.ts';
import { type Axis, kindOf } from '../reading/axis.ts';
import { conditionalFromDiagram, networkFromFactors, type Weights } from '../reading/diagram-tables.ts';
import {
  conditionalFromEntries,
  numbersFromEntries,
  rewardFromEntries,
  type TableContext,
} from '../reading/entry-tables.ts';
import { type DiagramContext, evaluate, locate, refusingOversize } from '../reading/expression.ts';
import { refuse, refuseSize } from '../reading/findings.ts';
import type { Word } from '../reading/token-stream.ts';
import { readDag } from './dag.ts';
import { readEntries } from './entries.ts';
import { excuseForeign } from './foreign.ts';
import { axisNamed, type Variables } from './variables.ts';
import { checkAttributes, childrenOf, type Element, required, spanOf, tagOf, wordsOf } from './xml.ts';

export interface PomdpxContext extends TableContext, DiagramContext {
  readonly variables: Variables;
}

export interface Section {
  readonly name: string;
  /** What its <Var> must be, and how the file names that. */
  readonly defines: SlotKind;
  readonly definesInWords: string;
  readonly reads: readonly (SlotKind | 'action')[];
  readonly readsInWords: string;
}

interface Block {
  readonly names: readonly Word[];
  readonly parents: readonly Word[];
  readonly parameter: Element;
  readonly isDiagram: boolean;
}

export function readBlock(element: Element, { findings }: PomdpxContext): Block {
  const children = childrenOf(element, ['Var', 'Parent', 'Parameter'], findings, excuseForeign);
  const variable = required(children, 'Var', element);
  const names = wordsOf(variable);
  const parents = wordsOf(required(children, 'Parent', element));
  const parameter = required(children, 'Parameter', element);
  if (names.length === 0) refuse('empty-list', '<Var> needs the name of a variable.', tagOf(variable));
  refuseSize('variables in one table', names.length + parents.length, LIMITS.depth, tagOf(element));
  checkAttributes(parameter, ['type'], findings);
  const type = parameter.attributes.type?.trim().toUpperCase() ?? 'TBL';
  if (type !== 'TBL' && type !== 'DD')
    refuse('syntax', `A parameter's type is "TBL" or "DD", not ${quote(type)}.`, tagOf(parameter));
  const hasNoParents = parents.length === 1 && parents[0].text === 'null';
  return { names, parents: hasNoParents ? [] : parents, parameter, isDiagram: type === 'DD' };
}

export function definedBy({ names }: Block, section: Section, { variables }: PomdpxContext): Axis[] {
  return names.map((word) => {
    const axis = axisNamed(variables, word.text, word);
    if (kindOf(axis) === section.defines) return axis;
    const isState = kindOf(axis) === 'current' || kindOf(axis) === 'next';
    const twin = isState && section.defines !== 'observation' && variables[section.defines][slotVariable(axis.slot)];
    const hint = twin ? ` Did you mean ${twin.name}?` : '';
    return refuse(
      'wrong-variable',
      `<${section.name}> defines ${section.definesInWords}, and ${axis.name} is none.${hint}`,
      word,
    );
  });
}

function parentsOf(block: Block, defined: readonly Axis[], variables: Variables): Axis[] {
  const seen = new Set(defined);
  return block.parents.map((word) => {
    const axis = axisNamed(variables, word.text, word);
    if (defined.includes(axis)) refuse('cycle', `${axis.name} cannot be its own parent.`, word);
    if (seen.has(axis)) refuse('duplicate', `${axis.name} is listed twice in <Parent>.`, word);
    seen.add(axis);
    return axis;
  });
}

function byName(axes: readonly Axis[]): Map<string, Axis> {
  return new Map(axes.map((axis) => [axis.name, axis]));
}

/** One table for each defined variable, with action slots at its top. Null after an error. */
export function readConditionals(
  block: Block,
  defined: readonly Axis[],
  section: Section,
  context: PomdpxContext,
): Conditional[] | null {
  const { findings, variables } = context;
  const { errorCount } = findings;
  const parents = parentsOf(block, defined, variables);
  const forbidden = parents.findIndex((axis) => !section.reads.includes(kindOf(axis)));
  if (forbidden >= 0) {
    const message = `${defined[0].name} cannot depend on ${parents[forbidden].name}: in <${section.name}>, parents are ${section.readsInWords}.`;
    refuse('parent', message, block.parents[forbidden]);
  }
  const tables = (block.isDiagram ? fromDiagram : fromEntries)(block, parents, defined, context);
  return findings.errorCount > errorCount ? null : tables;
}

function subjectOf(defined: readonly Axis[]): string {
  return `probabilities of ${listed(defined.map(({ name }) => name))}`;
}

function fromEntries(
  block: Block,
  parents: readonly Axis[],
  defined: readonly Axis[],
  context: PomdpxContext,
): Conditional[] | null {
  const { findings, store } = context;
  const { errorCount } = findings;
  const entries = readEntries(block.parameter, parents, defined, findings);
  if (findings.errorCount > errorCount) return null;
  const subject = subjectOf(defined);
  const [span] = block.names;
  if (defined.length === 1) {
    return [
      conditionalFromEntries({ subject, parents, variable: defined[0], entries, spanOfMissing: () => span }, context),
    ];
  }
  return refusingOversize(context, span, () => {
    const joint = store.fromTable(numbersFromEntries([...parents, ...defined], entries, context), (weight) =>
      store.constant(weight),
    );
    return networkFromFactors([joint], defined, { subject, rows: 'exact', locate: () => span }, context);
  });
}

function fromDiagram(
  block: Block,
  parents: readonly Axis[],
  defined: readonly Axis[],
  context: PomdpxContext,
): Conditional[] {
  const dag = readDag(block.parameter, byName([...parents, ...defined]), context.variables, context.findings);
  const weights: Weights = { subject: subjectOf(defined), rows: 'exact', locate: (values) => locate(dag, values) };
  return refusingOversize(context, dag, () => {
    const diagram = evaluate(dag, context);
    if (defined.length > 1) return networkFromFactors([diagram], defined, weights, context);
    return [conditionalFromDiagram(diagram, defined[0], weights, context)];
  });
}

/** It may hold spaces. */
export function rewardName({ names }: Block): string {
  return names.map(({ text }) => text).join(' ');
}

/** With action slots at its top. */
export function readReward(block: Block, context: PomdpxContext): Table<number> {
  const { variables, findings, store } = context;
  const name = rewardName(block);
  if (!variables.rewards.has(name)) {
    const declared = [...variables.rewards.keys()];
    const hint = suggestion(name, declared) || ` <Variable> declares ${listed(declared) || 'none'}.`;
    refuse('unknown-name', `There is no <RewardVar> ${quote(name)}.${hint}`, block.names[0]);
  }
  const parents = parentsOf(block, [], variables);
  if (!block.isDiagram) return rewardFromEntries(parents, readEntries(block.parameter, parents, [], findings), context);
  const dag = readDag(block.parameter, byName(parents), variables, findings);
  return refusingOversize(context, spanOf(block.parameter), () => store.toTable(evaluate(dag, context)));
}

import { certainly, type Conditional, jointSize } from '../../model/model.ts';
import { constantTable, type Table } from '../../model/table.ts';
import { LIMITS } from '../../support/limits.ts';
import { splitByAction } from '../reading/assemble.ts';
import type { Axis } from '../reading/axis.ts';
import { refuse, refuseSize } from '../reading/findings.ts';
import {
  definedBy,
  type PomdpxContext,
  readBlock,
  readConditionals,
  readReward,
  rewardName,
  type Section,
} from './functions.ts';
import { childrenOf, type Element, tagOf } from './xml.ts';

export const INITIAL: Section = {
  name: 'InitialStateBelief',
  defines: 'current',
  definesInWords: "a state variable's vnamePrev",
  reads: ['current'],
  readsInWords: "other state variables' vnamePrev",
};

export const TRANSITIONS: Section = {
  name: 'StateTransitionFunction',
  defines: 'next',
  definesInWords: "a state variable's vnameCurr",
  reads: ['action', 'current', 'next'],
  readsInWords: 'actions and state variables',
};

export const SENSORS: Section = {
  name: 'ObsFunction',
  defines: 'observation',
  definesInWords: 'an observation variable',
  reads: ['action', 'next'],
  readsInWords: "actions and state variables' vnameCurr",
};

/** A table for each of the variables, with action slots at its top. After an error they are of no use. */
export function readSection(
  element: Element | undefined,
  section: Section,
  wanted: readonly Axis[],
  context: PomdpxContext,
): Conditional[] {
  const { findings } = context;
  const { errorCount } = findings;
  const tables = new Map<Axis, Conditional | undefined>();
  for (const child of element ? childrenOf(element, ['CondProb'], findings) : []) {
    findings.attempt(() => {
      const block = readBlock(child, context);
      const defined = definedBy(block, section, context);
      defined.forEach((axis, at) => {
        if (tables.has(axis)) refuse('duplicate', `${axis.name} has a <CondProb> already.`, block.names[at]);
        tables.set(axis, undefined);
      });
      readConditionals(block, defined, section, context)?.forEach((table, at) => tables.set(defined[at], table));
    });
  }
  // A block that could not be read may be the one that seems to be missing.
  const missing =
    findings.errorCount > errorCount ? [] : wanted.filter((axis) => !tables.has(axis) && axis.values.length > 1);
  for (const { name, span } of missing)
    findings.error('missing-table', `<${section.name}> has no <CondProb> for ${name}.`, span);
  return wanted.map((axis) => tables.get(axis) ?? constantTable(certainly(0)));
}

/** By term, and then by action. */
export function readRewards(element: Element | undefined, context: PomdpxContext): Table<number>[][] {
  const { findings, variables, spend } = context;
  if (element === undefined) return [];
  const terms = childrenOf(element, ['Func'], findings);
  refuseSize(
    'reward terms over all actions',
    terms.length * jointSize(variables.actions),
    LIMITS.tables,
    tagOf(element),
  );
  const unset = new Map(variables.rewards);
  const readTerm = (child: Element): Table<number> => {
    const block = readBlock(child, context);
    unset.delete(rewardName(block));
    return readReward(block, context);
  };
  const tables = terms.flatMap((child) => findings.attempt(() => readTerm(child)) ?? []);
  for (const [name, span] of findings.errorCount === 0 && terms.length > 0 ? unset : []) {
    findings.warn('no-reward', `No <Func> defines ${name}, so this reward is always 0.`, span);
  }
  return tables.map((table) => splitByAction(table, variables.actions, spend));
}

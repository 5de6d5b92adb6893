// A decision diagram as a list of rules of which the first that matches wins, as in `case` and in `table`.

import type { Slot } from '../../model/slot.ts';
import type { Table, TableNode, TableRef } from '../../model/table.ts';
import { lookUpOrMake } from '../../support/memo.ts';

export interface Test {
  readonly slot: Slot;
  readonly values: readonly number[];
}

export interface Rule {
  readonly tests: readonly Test[];
  readonly result: TableRef;
}

export interface RuleStyle {
  /** Whether an inner node is written as a result, by its name. */
  readonly isNamed: (node: TableRef) => boolean;
  /** Whether values that lead to the same child share a rule. */
  readonly joinsValues: boolean;
  /** Among equally common children, the one at this value needs no test. */
  readonly lastResort: (slot: Slot) => number;
}

/** The child that most values lead to, which needs no test, and the others. */
function branchesOf(
  { slot, children }: TableNode,
  style: RuleStyle,
): { common: TableRef; others: { child: TableRef; values: number[] }[] } {
  const groups = new Map<TableRef, number[]>();
  children.forEach((child, value) => lookUpOrMake(groups, child, () => []).push(value));
  let common = children[style.lastResort(slot)];
  for (const [child, values] of groups) if (values.length > groups.get(common)!.length) common = child;
  const others = style.joinsValues
    ? [...groups].map(([child, values]) => ({ child, values }))
    : children.map((child, value) => ({ child, values: [value] }));
  return { common, others: others.filter(({ child }) => child !== common) };
}

/** At least the length of `rulesOf` at the root, found without listing the rules, which can be exponentially many. */
export function ruleCount({ nodes, root }: Table<unknown>, style: RuleStyle): number {
  const counts: number[] = [];
  const countAt = (ref: TableRef): number => (ref < 0 || style.isNamed(ref) ? 1 : counts[ref]);
  for (const node of nodes) {
    const { common, others } = branchesOf(node, style);
    counts.push(others.reduce((sum, { child }) => sum + countAt(child), countAt(common)));
  }
  return countAt(root);
}

/** Where values are joined, the last rule has no test. */
export function rulesOf({ nodes }: Table<unknown>, root: TableRef, style: RuleStyle): Rule[] {
  const rules: Rule[] = [];
  const isResult = (ref: TableRef): boolean => ref < 0 || (ref !== root && style.isNamed(ref));
  /** `otherwise` is the result that later rules give wherever the tests hold, if they all give the same. */
  const visit = (ref: TableRef, tests: readonly Test[], otherwise: TableRef | null): void => {
    if (isResult(ref)) {
      if (ref !== otherwise) rules.push({ tests, result: ref });
      return;
    }
    const { common, others } = branchesOf(nodes[ref], style);
    const { slot, children } = nodes[ref];
    if (!style.joinsValues && others.length === children.length - 1) {
      // A wildcard that stands for one value reads worse than that value.
      return children.forEach((child, value) => visit(child, [...tests, { slot, values: [value] }], otherwise));
    }
    for (const { child, values } of others)
      visit(child, [...tests, { slot, values }], isResult(common) ? common : null);
    visit(common, tests, otherwise);
  };
  visit(root, [], null);
  return rules;
}

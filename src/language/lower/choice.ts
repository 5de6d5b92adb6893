import { type AstNode, AstUtils } from 'langium';
import type { Diagram } from '../../model/diagram-store.ts';
import { completeCase } from '../fixes.ts';
import * as ast from '../generated/ast.ts';
import { propertySpan } from '../syntax/spans.ts';
import { STEPS } from '../work.ts';
import { type Lowering, markTaken, type Site } from './context.ts';
import { evaluate } from './evaluate.ts';
import { PatternRun } from './patterns.ts';
import { Fault, joinAll } from './values.ts';

/** The selector's value where no guard is true. */
const NONE = -1;
/** With no more than these, looking for patterns among the guards does not pay. */
const FEW_BRANCHES = 3;

/** Where each branch is the first whose guard is true, as its position. */
export function selectorOf(site: Site, choice: ast.Choice): Diagram {
  const { diagrams, lowering } = site;
  const selectors: Diagram[] = [];
  const run = choice.branches.length > FEW_BRANCHES ? new PatternRun(site) : undefined;
  for (const [position, { guard }] of choice.branches.entries()) {
    if (guard !== undefined && run?.add(guard, position)) continue;
    selectors.push(...(run?.close(NONE) ?? []));
    const holds = guard === undefined ? diagrams.of(true) : evaluate(site, guard);
    selectors.push(diagrams.map(holds, (isTrue: boolean) => (isTrue ? position : NONE)));
    const verdict = diagrams.valueOf(holds);
    if (choice.kind === 'case' && guard !== undefined && verdict !== undefined && isTunable(lowering, guard)) {
      // With other constants, the branches that this guard rules out may be the ones that are taken.
      const last = verdict ? choice.branches.length - 1 : position;
      lowering.work.spend(Math.floor(STEPS.listItem * (last - position)));
      for (let spared = position; spared <= last; spared++) markTaken(lowering, choice, spared);
    }
    if (verdict === true) break;
  }
  selectors.push(...(run?.close(NONE) ?? []));
  return joinAll(selectors, (left, right) => diagrams.combineWithFaults(left, right, (a, b) => (a === NONE ? b : a)));
}

const tunables = new WeakMap<AstNode, boolean>();

/** Whether it uses a constant, a parameter or a definition, or an index whose range does. */
function isTunable(lowering: Lowering, node: AstNode): boolean {
  if (!tunables.has(node)) {
    const meaning = ast.isReference(node) ? lowering.bindings.meanings.get(node) : undefined;
    const parts = ast.isIndex(meaning) ? [meaning.domain] : AstUtils.streamContents(node).toArray();
    const isNamed = ast.isConstant(meaning) || ast.isParameter(meaning) || ast.isDefinition(meaning);
    tunables.set(node, isNamed || parts.some((part) => isTunable(lowering, part)));
  }
  return tunables.get(node)!;
}

/** What the choice gives at a value of its selector. */
export function branchAt(site: Site, choice: ast.Choice, position: number): ast.Expression | Fault {
  markTaken(site.lowering, choice, position);
  if (position !== NONE) return choice.branches[position].value;
  const describe = (when: string): string => `No branch of this case applies${when}.`;
  return (
    choice.otherwise ?? new Fault('incomplete-case', propertySpan(choice, 'kind'), describe, () => completeCase(choice))
  );
}

export function evaluateChoice(site: Site, choice: ast.Choice): Diagram {
  return site.diagrams.select(selectorOf(site, choice), (position: number) => {
    const branch = branchAt(site, choice, position);
    return branch instanceof Fault ? site.diagrams.of(branch) : evaluate(site, branch);
  });
}

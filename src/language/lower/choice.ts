import type { Diagram } from '../../model/diagram-store.ts';
import { completeCase } from '../fixes.ts';
import type * as ast from '../generated/ast.ts';
import { propertySpan } from '../syntax/spans.ts';
import { markTaken, type Site } from './context.ts';
import { evaluate } from './evaluate.ts';
import { Fault, joinAll } from './values.ts';

/** The selector's value where no guard is true. */
const NONE = -1;

/** Where each branch is the first whose guard is true, as its position. */
export function selectorOf(site: Site, { branches }: ast.Choice): Diagram {
  const { diagrams } = site;
  const selectors: Diagram[] = [];
  for (const [position, { guard }] of branches.entries()) {
    const holds = guard === undefined ? diagrams.of(true) : evaluate(site, guard);
    selectors.push(diagrams.map(holds, (isTrue: boolean) => (isTrue ? position : NONE)));
    if (diagrams.valueOf(holds) === true) break;
  }
  return joinAll(selectors, (left, right) => diagrams.combineAll(left, right, (a, b) => (a === NONE ? b : a)));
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

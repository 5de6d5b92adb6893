import { AstUtils } from 'langium';
import { describeCycle, findCycle } from '../../support/cycles.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { Issues } from '../findings.ts';
import * as ast from '../generated/ast.ts';
import { nameSpan } from '../syntax/spans.ts';
import type { Bindings } from './bind.ts';

/** Whether no constant, definition or type depends on itself. */
export function checkRecursion({ meanings }: Bindings, issues: Issues): boolean {
  const uses = new Map<unknown, ast.Reference[]>();
  const ownerOf = (node: unknown): unknown => (ast.isVariable(node) ? node.$container : node);
  for (const reference of meanings.keys()) {
    const owner = AstUtils.getContainerOfType(reference, ast.isDeclaration);
    lookUpOrMake(uses, owner, () => []).push(reference);
  }
  const cycle = findCycle(uses.keys(), (owner) => (uses.get(owner) ?? []).map((use) => ownerOf(meanings.get(use))));
  if (cycle === null) return true;
  const steps = cycle.map((owner, at) =>
    uses.get(cycle.at(at - 1))!.find((use) => ownerOf(meanings.get(use)) === owner)!,
  );
  const story = describeCycle(
    steps.map(({ name }) => name),
    'uses',
  );
  issues.add('recursion', nameSpan(steps[0]), `A declaration cannot depend on itself, but ${story}.`);
  return false;
}

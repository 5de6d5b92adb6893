// Finds the named values that make sense at a place, from what the place is compared with, assigned to or indexes.

import type { AstNode } from 'langium';
import { LIMITS } from '../../support/limits.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import * as ast from '../generated/ast.ts';
import { localsAt, type Names } from './names.ts';

export interface Choices {
  /** Whose values they are, for messages. */
  readonly owner: string;
  readonly names: ReadonlySet<string>;
}

const nameSets = new WeakMap<ast.Enumeration, ReadonlySet<string>>();

/** The variable whose values a domain borrows, as in `observation Growl: Door`. */
export function borrowedVariable(domain: ast.Domain | undefined, { globals }: Names): ast.Variable | undefined {
  if (!ast.isRange(domain) || domain.to !== undefined || !ast.isReference(domain.from)) return undefined;
  const declaration = globals.get(domain.from.name);
  return ast.isVariable(declaration) ? declaration : undefined;
}

/** The domain that is written out, past those that borrow it. */
function writtenDomain(domain: ast.Domain | undefined, names: Names): ast.Domain | undefined {
  // Bounded, since a cycle is reported only after names are bound.
  for (let step = 0; step < LIMITS.nesting; step++) {
    const lender = borrowedVariable(domain, names);
    if (lender === undefined) break;
    domain = lender.$container.domain;
  }
  return domain;
}

export function choicesIn(owner: string, domain: ast.Domain | undefined, names: Names): Choices | undefined {
  const written = writtenDomain(domain, names);
  if (!ast.isEnumeration(written) || written.members[0]?.name === undefined) return undefined;
  return {
    owner,
    names: lookUpOrMake(nameSets, written, () => new Set(written.members.flatMap(({ name }) => name ?? []))),
  };
}

/** The values that a variable or an index can take, if they are named ones. */
export function choicesOf(node: AstNode | undefined, names: Names): Choices | undefined {
  if (!ast.isReference(node)) return undefined;
  const declaration = localsAt(node).find(({ name }) => name === node.name) ?? names.globals.get(node.name);
  if (ast.isIndex(declaration)) return choicesIn(node.name, declaration.domain, names);
  return ast.isVariable(declaration) ? choicesIn(node.name, declaration.$container.domain, names) : undefined;
}

export function expectedChoices(node: AstNode, names: Names): Choices | undefined {
  const outer = node.$container as ast.Expression | ast.Assignment | ast.Branch | ast.Weight | undefined;
  const role = node.$containerProperty;
  switch (outer?.$type) {
    case 'Assignment':
      return choicesOf(outer.target, names);
    case 'Group':
    case 'Choice':
    case 'Weights':
      return expectedChoices(outer, names);
    case 'Branch':
    case 'Weight':
      return role === 'value' || role === 'key' ? expectedChoices(outer, names) : undefined;
    case 'Membership':
      return role === 'domain' ? choicesOf(outer.element, names) : undefined;
    case 'Chain':
      return isEquality(outer) ? choicesOf(outer.operands[1 - node.$containerIndex!], names) : undefined;
    case 'Reference': {
      if (role === 'arguments') return outer.name === 'uniform' ? expectedChoices(outer, names) : undefined;
      const family = names.globals.get(outer.name);
      if (!ast.isVariable(family)) return undefined;
      return choicesIn(`the index of ${family.name}`, family.indices[node.$containerIndex!], names);
    }
    default:
      return undefined;
  }
}

export function isEquality({ operators }: ast.Chain): boolean {
  return operators[0] === '==' || operators[0] === '!=';
}

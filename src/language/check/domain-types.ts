import { replacement } from '../findings.ts';
import type * as ast from '../generated/ast.ts';
import type { Scalar } from '../syntax/rows.ts';
import { spanOf } from '../syntax/spans.ts';
import { borrowedVariable } from './choices.ts';
import { expectType, type Type, type Typing } from './types.ts';

export function scalarOf({ name, negative, number, truth }: ast.Literal): Scalar {
  if (number !== undefined) return negative ? 0 - number : number;
  return name ?? truth === 'true';
}

export function typeOfScalar(value: Scalar): Type {
  if (typeof value === 'string') return 'name';
  return typeof value === 'number' ? 'number' : 'bool';
}

/** The type of the domain's values, without checking the domain. */
export function valueType(typing: Typing, domain: ast.Domain): Type {
  if (domain.$type === 'Booleans') return 'bool';
  if (domain.$type === 'Enumeration') return typeOfScalar(scalarOf(domain.members[0]));
  if (domain.to !== undefined) return 'number';
  const lender = borrowedVariable(domain, typing.bindings);
  return lender === undefined ? 'unknown' : valueType(typing, lender.$container.domain);
}

export function typeOfDomain(typing: Typing, domain: ast.Domain): Type {
  const { issues, bindings } = typing;
  const type = valueType(typing, domain);
  if (domain.$type === 'Enumeration') checkMembers(typing, domain, type);
  else if (domain.$type === 'Range' && domain.to !== undefined) checkRange(typing, domain);
  else if (domain.$type === 'Range' && borrowedVariable(domain, bindings) === undefined) {
    const isUnknown = domain.from.$type === 'Reference' && !bindings.meanings.has(domain.from);
    const message = 'This must be bool, a range such as 1..N, a set such as {low, high}, or the name of a variable.';
    if (!isUnknown) issues.add('type', spanOf(domain), message);
  }
  return type;
}

export function checkRange(typing: Typing, { from, to }: ast.Range): void {
  expectType(typing, from, 'number');
  if (to !== undefined) expectType(typing, to, 'number');
}

function checkMembers({ issues, work }: Typing, set: ast.Enumeration, type: Type): void {
  const { members } = set;
  work.spend(members.length);
  if (
    members.length === 2 &&
    members
      .map(({ truth }) => truth)
      .sort()
      .join() === 'false,true'
  ) {
    return issues.add('type', spanOf(set), 'This type is written bool.', replacement(spanOf(set), 'bool'));
  }
  const numbers = new Set<Scalar>();
  for (const member of members) {
    const value = scalarOf(member);
    if (typeof value === 'boolean') {
      issues.add('type', spanOf(member), `Write bool for true and false, or "${value}" for a value of that name.`);
    } else if (typeOfScalar(value) !== type && type !== 'bool') {
      issues.add(
        'type',
        spanOf(member),
        'A set holds either names or numbers. Put a number in quotes to make it a name.',
      );
    } else if (typeof value === 'number') {
      if (!Number.isFinite(value)) issues.add('non-finite', spanOf(member), 'This number is too large to be finite.');
      if (numbers.has(value)) issues.add('duplicate', spanOf(member), `${value} is already in this set.`);
      numbers.add(value);
    }
  }
}

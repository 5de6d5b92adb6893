// What can be known of a domain without an instance: its types, its fluents, and a definition for each that needs one.

import { quote } from '../../../support/words.ts';
import { type Findings, refuse } from '../../reading/findings.ts';
import type { DomainBlock, Equation, Expression, FluentDeclaration, Name, Role } from '../syntax/tree.ts';
import { declareTypes, find, isNamed, refuseRepeat, type Type } from './types.ts';

export interface Fluent {
  readonly name: Name;
  readonly role: Role;
  readonly parameters: readonly Type[];
  readonly range: Type;
  readonly default: Expression | null;
}

export interface Domain {
  readonly block: DomainBlock;
  readonly types: ReadonlyMap<string, Type>;
  readonly fluents: ReadonlyMap<string, Fluent>;
  readonly cpfs: ReadonlyMap<Fluent, Equation>;
}

export function isIntermediate({ role }: Fluent): boolean {
  return role === 'interm-fluent' || role === 'derived-fluent';
}

export function declareDomain(block: DomainBlock, findings: Findings): Domain {
  const types = declareTypes(block.types, findings);
  const fluents = new Map<string, Fluent>();
  for (const declaration of block.fluents) {
    findings.attempt(() => {
      refuseRepeat(fluents, declaration.name, 'fluent');
      fluents.set(declaration.name.text, declareFluent(declaration, types));
    });
  }
  const cpfs = new Map<Fluent, Equation>();
  for (const cpf of block.cpfs) cpfs.set(find(fluents, cpf.target.name, 'fluent'), cpf);
  return { block, types, fluents, cpfs };
}

function declareFluent(declaration: FluentDeclaration, types: Domain['types']): Fluent {
  const parameters = declaration.parameters.map((name) => {
    const type = find(types, name, 'type');
    if (!isNamed(type))
      refuse('type', `A parameter is an object or a value of an enumeration, not ${quote(name.text)}.`, name);
    return type;
  });
  return { ...declaration, parameters, range: find(types, declaration.range, 'type') };
}

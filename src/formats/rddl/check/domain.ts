// What can be known of a domain without an instance: its types, its fluents, and a well-typed definition for each
// fluent that needs one.

import { quote } from '../../../support/words.ts';
import { type Findings, refuse } from '../../reading/findings.ts';
import type { DomainBlock, Equation, Expression, FluentDeclaration, Name, Role } from '../syntax/tree.ts';
import { checkArity, type ObjectUse, type Scope, TypeChecker } from './expressions.ts';
import { BOOL, declareTypes, find, isNamed, literalOf, REAL, refuseRepeat, type Type } from './types.ts';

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
  readonly objectUses: readonly ObjectUse[];
}

export function isIntermediate({ role }: Fluent): boolean {
  return role === 'interm-fluent' || role === 'derived-fluent';
}

function needsDefinition({ role }: Fluent): boolean {
  return role !== 'non-fluent' && role !== 'action-fluent';
}

/** Null if it has errors. An instance may add conditions of termination. */
export function checkDomain(
  block: DomainBlock,
  terminations: readonly Expression[],
  findings: Findings,
): Domain | null {
  const types = declareTypes(block.types, findings);
  const fluents = new Map<string, Fluent>();
  for (const declaration of block.fluents) {
    findings.attempt(() => {
      refuseRepeat(fluents, declaration.name, 'fluent');
      fluents.set(declaration.name.text, declareFluent(declaration, types));
    });
  }
  // Every use of what could not be declared would be an error too.
  if (findings.errorCount > 0) return null;

  const checker = new TypeChecker({ types, fluents });
  const cpfs = new Map<Fluent, Equation>();
  let isMisnamed = false;
  for (const cpf of block.cpfs) {
    isMisnamed ||= !fluents.has(cpf.target.name.text);
    findings.attempt(() => {
      const fluent = find(fluents, cpf.target.name, 'fluent');
      if (cpfs.has(fluent)) refuse('duplicate', `${quote(fluent.name.text)} is defined twice.`, cpf.target.name);
      cpfs.set(fluent, cpf);
      checker.expect(cpf.value, fluent.range, parametersOf(cpf, fluent));
    });
  }
  for (const fluent of fluents.values()) {
    findings.attempt(() => checkFluent(fluent, checker, isMisnamed || cpfs.has(fluent)));
  }
  const { reward } = block;
  if (reward === undefined)
    findings.error('missing-reward', 'The domain has no reward. Add one, such as "reward = 0;".', block.name);
  else findings.attempt(() => checker.expect(reward, REAL, new Map()));
  for (const condition of [...block.constraints, ...block.terminations, ...terminations]) {
    findings.attempt(() => checker.expect(condition, BOOL, new Map()));
  }
  return findings.errorCount > 0 ? null : { block, types, fluents, cpfs, objectUses: checker.objectUses };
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

function checkFluent(fluent: Fluent, checker: TypeChecker, isDefined: boolean): void {
  const { name, role, range } = fluent;
  if (range === REAL && role !== 'non-fluent' && !isIntermediate(fluent)) {
    refuse(
      'unsupported',
      `The ${role} ${quote(name.text)} is real-valued, and only finite models can be read. Use bool, int or an enumeration.`,
      name,
    );
  }
  if (needsDefinition(fluent) && !isDefined) {
    refuse('missing-cpf', `The ${role} ${quote(name.text)} has no definition in cpfs.`, name);
  }
  if (fluent.default === null) {
    if (role === 'action-fluent')
      refuse('missing-value', `The action-fluent ${quote(name.text)} needs a default.`, name);
  } else if (isNamed(range)) checker.expect(fluent.default, range, new Map());
  else literalOf(fluent.default, range);
}

/** Checks the left-hand side of a definition. */
function parametersOf({ target }: Equation, fluent: Fluent): Scope {
  const { name, role } = fluent;
  if (!needsDefinition(fluent))
    refuse('role', `The ${role} ${quote(name.text)} cannot be defined in cpfs.`, target.name);
  if (target.isPrimed !== (role === 'state-fluent')) {
    const spelling = target.isPrimed ? `without a prime, as ${name.text}` : `with a prime, as ${name.text}'`;
    refuse('role', `The ${role} ${quote(name.text)} is defined ${spelling}.`, target.name);
  }
  checkArity(fluent, target);
  const scope = new Map<string, Type>();
  target.operands.forEach((operand, at) => {
    if (operand.kind !== 'variable')
      refuse('syntax', 'A definition holds for all objects, so write a variable such as ?x here.', operand);
    refuseRepeat(scope, operand, 'variable');
    scope.set(operand.text, fluent.parameters[at]);
  });
  return scope;
}

// An instance's objects and facts, checked against its domain. From here on every value is a number.

import { lookUpOrMake } from '../../../support/memo.ts';
import { suggestion } from '../../../support/names.ts';
import { counted, quote } from '../../../support/words.ts';
import { type Findings, refuse } from '../../reading/findings.ts';
import type { Equation, Expression, InstanceBlock, ObjectList, Role } from '../syntax/tree.ts';
import type { Domain, Fluent } from './domain.ts';
import { find, isNamed, lineage, numberOfMember, refuseRepeat, type Type } from './types.ts';

/** Objects and members are numbered from here, clear of members such as `@3`, which are their own numbers. */
const FIRST_CODE = 1e9;

export class Instance {
  readonly domain: Domain;
  private readonly codes = new Map<string, number>();
  private readonly names = new Map<number, string>();
  private readonly members = new Map<Type, Map<string, number>>();
  private readonly facts = new Map<Fluent, Map<string, number>>();

  constructor(domain: Domain, blocks: readonly InstanceBlock[], findings: Findings) {
    this.domain = domain;
    for (const type of domain.types.values()) for (const member of type.members ?? []) this.enrol(member, type);
    for (const { objects } of [domain.block, ...blocks]) {
      for (const list of objects) findings.attempt(() => this.addObjects(list));
    }
    if (findings.errorCount > 0) return;
    for (const { nonFluents, initialState } of blocks) {
      for (const fact of nonFluents) findings.attempt(() => this.state(fact, 'non-fluent'));
      for (const fact of initialState) findings.attempt(() => this.state(fact, 'state-fluent'));
    }
  }

  /** By name, the values of a type of objects or an enumeration, in the order of their declaration. */
  membersOf(type: Type): Map<string, number> {
    return lookUpOrMake(this.members, type, () => new Map());
  }

  codeOf(object: string): number | undefined {
    return this.codes.get(object);
  }

  nameOf(value: number, type: Type): string {
    return type.kind === 'bool' ? String(value !== 0) : (isNamed(type) && this.names.get(value)) || String(value);
  }

  /** Such as `running(c1)`. */
  groundName({ name, parameters }: Fluent, objects: readonly number[]): string {
    if (objects.length === 0) return name.text;
    return `${name.text}(${objects.map((object, at) => this.nameOf(object, parameters[at])).join()})`;
  }

  /** A non-fluent's value, a state fluent's first value, or the value of an action fluent that is not set. */
  valueOf(fluent: Fluent, objects: readonly number[]): number {
    const stated = this.facts.get(fluent)?.get(objects.join());
    if (stated !== undefined) return stated;
    if (fluent.default !== null) return this.constant(fluent.default, fluent.range);
    const name = this.groundName(fluent, objects);
    return refuse('missing-value', `${name} has no default, and the instance gives it no value.`, fluent.name);
  }

  private enrol(name: string, type: Type): void {
    const code = lookUpOrMake(this.codes, name, () => numberOfMember(name) ?? FIRST_CODE + this.codes.size);
    this.names.set(code, name);
    for (const including of lineage(type)) this.membersOf(including).set(name, code);
  }

  private addObjects({ type: name, objects }: ObjectList): void {
    const type = find(this.domain.types, name, 'type');
    if (type.kind !== 'object') refuse('type', `${quote(name.text)} is not a type of objects.`, name);
    const listed = new Set<string>();
    for (const object of objects) {
      refuseRepeat(listed, object, 'object');
      listed.add(object.text);
      this.enrol(object.text, type);
    }
  }

  private state({ target, value }: Equation, role: Role): void {
    const fluent = find(this.domain.fluents, target.name, 'fluent');
    if (fluent.role !== role || target.isPrimed) {
      const section = role === 'non-fluent' ? 'non-fluents' : 'init-state';
      refuse(
        'role',
        `Only a ${role}, without a prime, can be set in ${section}. ${quote(fluent.name.text)} is declared as ${fluent.role}.`,
        target.name,
      );
    }
    checkArity(fluent, target);
    const objects = target.operands.map((operand, at) => this.constant(operand, fluent.parameters[at]));
    lookUpOrMake(this.facts, fluent, () => new Map()).set(objects.join(), this.constant(value, fluent.range));
  }

  private constant(value: Expression, type: Type): number {
    if (!isNamed(type)) return literalOf(value, type);
    if (value.kind !== 'reference' || value.operands.length > 0)
      refuse('type', `Expected a value of type ${type.name}.`, value);
    const members = this.membersOf(type);
    const { text } = value.name;
    // pyRDDLGym lets an instance write a member without its "@", and an object with one.
    const code = members.get(text) ?? members.get(text.startsWith('@') ? text.slice(1) : `@${text}`);
    return (
      code ??
      refuse('unknown-name', `${quote(text)} is not of type ${type.name}.${suggestion(text, members.keys())}`, value)
    );
  }
}

export function literalOf(value: Expression, type: Type): number {
  if (value.kind === 'literal') {
    if (type.kind === 'real' || (type.kind === 'int' ? Number.isInteger(value.value) : value.type === 'bool'))
      return value.value;
  }
  const expected = type.kind === 'bool' ? 'true or false' : type.kind === 'int' ? 'a whole number' : 'a number';
  return refuse('type', `Expected ${expected}, since the fluent is of type ${type.name}.`, value);
}

export function checkArity({ name, parameters }: Fluent, use: Equation['target']): void {
  if (use.operands.length === parameters.length) return;
  const types = parameters.length === 0 ? '' : ` (${parameters.map((type) => type.name).join(', ')})`;
  refuse(
    'arity',
    `${quote(name.text)} takes ${counted(parameters.length, 'argument')}${types}, not ${use.operands.length}.`,
    use,
  );
}

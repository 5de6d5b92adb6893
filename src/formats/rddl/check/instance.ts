// An instance's objects and facts, checked against its domain. From here on every value is a number.

import type { Span } from '../../../support/finding.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import { suggestion } from '../../../support/names.ts';
import { quote } from '../../../support/words.ts';
import { type Findings, refuse } from '../../reading/findings.ts';
import type { Equation, Expression, InstanceBlock, Name, ObjectList, Role } from '../syntax/tree.ts';
import type { Domain, Fluent } from './domain.ts';
import { checkArity, checkCoverage, type ObjectUse } from './expressions.ts';
import { find, isNamed, lineage, literalOf, numberOfMember, refuseRepeat, type Type } from './types.ts';

/** Objects and members are numbered from here, clear of members such as `@3`, which are their own numbers. */
const FIRST_CODE = 1e9;

/** A value that the instance states. */
export interface Fact {
  readonly value: number;
  readonly span: Span;
}

/** pyRDDLGym lets a member be written without its "@", and an object with one. */
function eitherSpelling(codes: ReadonlyMap<string, number>, name: string): number | undefined {
  return codes.get(name) ?? codes.get(name.startsWith('@') ? name.slice(1) : `@${name}`);
}

export class Instance {
  readonly domain: Domain;
  readonly name: Name;
  /** By spelling without "@". */
  private readonly codes = new Map<string, number>();
  private readonly members = new Map<Type, Map<string, number>>();
  private readonly names = new Map<Type, Map<number, string>>();
  private readonly facts = new Map<Fluent, Map<string, Fact>>();

  /** A later block's facts replace those of an earlier one. */
  constructor(domain: Domain, blocks: readonly InstanceBlock[], findings: Findings) {
    this.domain = domain;
    this.name = blocks.at(-1)!.name;
    for (const type of domain.types.values()) for (const member of type.members ?? []) this.enrol(member, type);
    for (const { objects } of [domain.block, ...blocks]) {
      for (const list of objects) findings.attempt(() => this.addObjects(list));
    }
    if (findings.errorCount > 0) return;
    for (const { nonFluents, initialState } of blocks) {
      for (const fact of nonFluents) findings.attempt(() => this.addFact(fact, 'non-fluent'));
      for (const fact of initialState) findings.attempt(() => this.addFact(fact, 'state-fluent'));
    }
  }

  /** By name, the values of a type of objects or an enumeration, in the order of their declaration. */
  membersOf(type: Type): Map<string, number> {
    return lookUpOrMake(this.members, type, () => new Map());
  }

  /** Of an object or member that the checks have found. */
  codeOf(name: string): number {
    return this.codes.get(name.replace('@', ''))!;
  }

  /** All values of a type that is not numeric. */
  valuesOf(type: Type): number[] {
    return type.kind === 'bool' ? [0, 1] : [...this.membersOf(type).values()];
  }

  nameOf(value: number, type: Type): string {
    return type.kind === 'bool' ? String(value !== 0) : (this.names.get(type)?.get(value) ?? String(value));
  }

  /** Such as `running(c1)`. */
  groundName({ name, parameters }: Fluent, objects: readonly number[]): string {
    if (objects.length === 0) return name.text;
    return `${name.text}(${objects.map((object, at) => this.nameOf(object, parameters[at])).join()})`;
  }

  factAbout(fluent: Fluent, objects: readonly number[]): Fact | undefined {
    return this.facts.get(fluent)?.get(objects.join());
  }

  /** For what the instance does not state: a non-fluent, the start of a state fluent, or an action fluent. */
  defaultOf(fluent: Fluent, objects: readonly number[]): number {
    if (fluent.default !== null) return this.constant(fluent.default, fluent.range);
    const name = this.groundName(fluent, objects);
    return refuse('missing-value', `${name} has no default, and this instance gives it no value.`, this.name);
  }

  checkUse({ type, names, coversAll, span }: ObjectUse): void {
    const members = this.membersOf(type);
    if (coversAll) return checkCoverage(new Set(names), members.keys(), span);
    const [name] = names;
    if (eitherSpelling(members, name) !== undefined) return;
    const advice = suggestion(name, [...members.keys(), ...this.domain.fluents.keys()]);
    refuse(
      'unknown-name',
      `${quote(name)} is not a fluent, nor an object of type ${type.name} in ${this.name.text}.${advice}`,
      span,
    );
  }

  addFact({ target, value }: Equation, role: Role): void {
    const fluent = find(this.domain.fluents, target.name, 'fluent');
    if (fluent.role !== role) {
      const section = role === 'non-fluent' ? 'non-fluents' : 'init-state';
      refuse(
        'role',
        `Only a ${role} can be set in ${section}, and ${quote(fluent.name.text)} is declared as ${fluent.role}.`,
        target.name,
      );
    }
    if (target.isPrimed) refuse('role', 'An instance sets values without a prime.', target);
    checkArity(fluent, target);
    const objects = target.operands.map((operand, at) => this.constant(operand, fluent.parameters[at]));
    const fact = { value: this.constant(value, fluent.range), span: { start: target.start, end: value.end } };
    lookUpOrMake(this.facts, fluent, () => new Map()).set(objects.join(), fact);
  }

  private enrol(name: string, type: Type): void {
    const bare = name.replace('@', '');
    const code = lookUpOrMake(this.codes, bare, () => numberOfMember(name) ?? FIRST_CODE + this.codes.size);
    for (const including of lineage(type)) {
      this.membersOf(including).set(name, code);
      lookUpOrMake(this.names, including, () => new Map()).set(code, name);
    }
  }

  private addObjects({ type: name, objects }: ObjectList): void {
    const type = find(this.domain.types, name, 'type');
    if (type.kind !== 'object') refuse('type', `${quote(name.text)} is not a type of objects.`, name);
    const listed = new Set<string>();
    for (const object of objects) {
      const text = object.text.replace('@', '');
      refuseRepeat(listed, { ...object, text }, 'object');
      listed.add(text);
      this.enrol(text, type);
    }
  }

  private constant(value: Expression, type: Type): number {
    if (!isNamed(type)) return literalOf(value, type);
    if (value.kind !== 'reference' || value.operands.length > 0)
      refuse('type', `Expected a value of type ${type.name}.`, value);
    const members = this.membersOf(type);
    const { text } = value.name;
    const code = eitherSpelling(members, text);
    if (code !== undefined) return code;
    const noun = type.kind === 'object' ? 'an object' : 'a value';
    return refuse(
      'unknown-name',
      `${quote(text)} is not ${noun} of type ${type.name}.${suggestion(text, members.keys())}`,
      value,
    );
  }
}

import { suggestion } from '../../../support/names.ts';
import { quote } from '../../../support/words.ts';
import { type Findings, refuse } from '../../reading/findings.ts';
import type { Expression, Name, TypeDeclaration } from '../syntax/tree.ts';

export interface Type {
  readonly name: string;
  readonly kind: 'bool' | 'int' | 'real' | 'enum' | 'object';
  /** Of an enumeration, with their `@`. Objects belong to an instance. */
  readonly members?: ReadonlySet<string>;
  /** The type of objects that includes this one. */
  readonly parent?: Type;
}

export const BOOL: Type = { name: 'bool', kind: 'bool' };
export const INT: Type = { name: 'int', kind: 'int' };
export const REAL: Type = { name: 'real', kind: 'real' };

export function isNamed(type: Type): boolean {
  return type.kind === 'enum' || type.kind === 'object';
}

/** The number that a member such as `@3` stands for in arithmetic. */
export function numberOfMember(member: string): number | undefined {
  return /^@(?:0|-?[1-9]\d{0,8})$/.test(member) ? Number(member.slice(1)) : undefined;
}

/** The type and those that include it. */
export function lineage(type: Type): Type[] {
  const types = [type];
  for (let above = type.parent; above !== undefined; above = above.parent) types.push(above);
  return types;
}

/** Looks a name up, or refuses it with the nearest that is known. */
export function find<Item>(known: ReadonlyMap<string, Item>, name: Name, what: string): Item {
  const item = known.get(name.text);
  if (item !== undefined) return item;
  return refuse('unknown-name', `There is no ${what} ${quote(name.text)}.${suggestion(name.text, known.keys())}`, name);
}

export function refuseRepeat(known: { has(name: string): boolean }, name: Name, what: string): void {
  if (known.has(name.text)) refuse('duplicate', `The ${what} ${quote(name.text)} is declared twice.`, name);
}

export function declareTypes(declarations: readonly TypeDeclaration[], findings: Findings): Map<string, Type> {
  const types = new Map([BOOL, INT, REAL].map((type) => [type.name, type]));
  const parents = new Map<{ -readonly [Key in keyof Type]: Type[Key] }, Name>();
  for (const { name, definition } of declarations) {
    findings.attempt(() => {
      refuseRepeat(types, name, 'type');
      const members = new Set<string>();
      const type: Type = Array.isArray(definition)
        ? { name: name.text, kind: 'enum', members }
        : { name: name.text, kind: 'object' };
      types.set(name.text, type);
      if (!Array.isArray(definition)) return void (definition.text !== 'object' && parents.set(type, definition));
      for (const member of definition) {
        refuseRepeat(members, member, 'value');
        members.add(member.text);
      }
    });
  }
  for (const [type, name] of parents) {
    findings.attempt(() => {
      const parent = find(types, name, 'type');
      if (parent.kind !== 'object') refuse('type', `${quote(name.text)} is not a type of objects.`, name);
      if (lineage(parent).includes(type)) refuse('cycle', `The type ${quote(type.name)} includes itself.`, name);
      type.parent = parent;
    });
  }
  return types;
}

/** The value of a constant that is given for a fluent of type bool, int or real. */
export function literalOf(constant: Expression, type: Type): number {
  if (constant.kind === 'literal') {
    const { value } = constant;
    if (type === REAL || (type === INT ? Number.isInteger(value) : constant.type === 'bool')) return value;
  }
  const expected = type === BOOL ? 'true or false' : type === INT ? 'a whole number' : 'a number';
  return refuse('type', `Expected ${expected}, since the fluent is of type ${type.name}.`, constant);
}

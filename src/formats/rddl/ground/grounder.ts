// Grounding: puts objects in the place of variables, and the values of non-fluents in the place of their names.

import type { Span } from '../../../support/finding.ts';
import { LIMITS } from '../../../support/limits.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import { refuse, refuseSize } from '../../reading/findings.ts';
import { type Fluent, isIntermediate } from '../check/domain.ts';
import type { Fact, Instance } from '../check/instance.ts';
import type { Type } from '../check/types.ts';
import { FOLDS, OPERATIONS } from '../operations.ts';
import type { Aggregate, Call, Discrete, Expression, Name, Reference, Role, Switch } from '../syntax/tree.ts';
import { filtersOf } from './filters.ts';
import { type Atom, type Formula, type Formulas, isFalse, type Placed } from './formula.ts';

/** The object that each variable stands for. */
type Scope = Map<string, number>;

export class Grounder {
  readonly instance: Instance;
  readonly formulas: Formulas;
  /** The number that was read last, if the instance states it. It is the likely cause when a constant is wrong. */
  private suspect: Fact | undefined;
  private readonly atoms = new Map<Fluent, Map<string, Atom>>();
  private readonly filters = new Map<Aggregate, Expression[][]>();

  constructor(instance: Instance, formulas: Formulas) {
    this.instance = instance;
    this.formulas = formulas;
  }

  /** In the order of the declarations, with the last parameter changing fastest. */
  atomsIn(role: Role): Atom[] {
    const { instance } = this;
    const atoms: Atom[] = [];
    for (const fluent of instance.domain.fluents.values()) {
      if (fluent.role !== role) continue;
      const count = fluent.parameters.reduce((product, type) => product * instance.membersOf(type).size, 1);
      const limit = role === 'action-fluent' ? LIMITS.actions : LIMITS.variables;
      refuseSize(`ground ${role}s, up to ${fluent.name.text}`, atoms.length + count, limit, instance.name);
      this.forEachTuple(fluent.parameters, (objects) => void atoms.push(this.atom(fluent, [...objects])));
    }
    return atoms;
  }

  /** The right-hand side of the atom's conditional probability function. */
  definitionOf({ name, fluent, objects }: Atom): Placed {
    const { target, value } = this.instance.domain.cpfs.get(fluent)!;
    const place = { subject: target.isPrimed ? name.replace(/\(|$/, "'$&") : name, span: target.name };
    this.formulas.work.place = place;
    const variables = target.operands.map((operand) => (operand.kind === 'variable' ? operand.text : ''));
    return { ...place, formula: this.ground(value, new Map(variables.map((variable, at) => [variable, objects[at]]))) };
  }

  /** An expression without free variables. */
  closed(expression: Expression, subject: string): Placed & { readonly suspect?: Span } {
    this.formulas.work.place = { subject, span: expression };
    this.suspect = undefined;
    const formula = this.ground(expression, new Map());
    return { formula, subject, span: expression, suspect: this.suspectSpan() };
  }

  private suspectSpan(): Span | undefined {
    return this.suspect?.span;
  }

  private ground(expression: Expression, scope: Scope): Formula {
    this.formulas.work.spend(1);
    switch (expression.kind) {
      case 'literal':
        return this.formulas.constant(expression.value);
      case 'variable':
        return this.formulas.constant(scope.get(expression.text)!);
      case 'reference':
        return this.reference(expression, scope);
      case 'call':
        return this.call(expression, scope);
      case 'aggregate':
        return this.aggregate(expression, scope);
      case 'switch':
        return this.switch(expression, scope);
      case 'discrete':
        return this.discrete(expression, scope);
    }
  }

  private atom(fluent: Fluent, objects: readonly number[]): Atom {
    const atoms = lookUpOrMake(this.atoms, fluent, () => new Map<string, Atom>());
    return lookUpOrMake(atoms, objects.join(), () => ({
      name: this.instance.groundName(fluent, objects),
      fluent,
      objects,
    }));
  }

  /** Stops when `visit` returns true. `admits` hears of each object as it is chosen, and can pass it over. */
  private forEachTuple(
    types: readonly Type[],
    visit: (objects: readonly number[]) => boolean | void,
    admits = (_at: number, _object: number): boolean => true,
  ): void {
    const objects: number[] = [];
    const extend = (at: number): boolean => {
      if (at === types.length) return visit(objects) === true;
      for (objects[at] of this.instance.membersOf(types[at]).values()) {
        this.formulas.work.spend(1);
        if (admits(at, objects[at]) && extend(at + 1)) return true;
      }
      return false;
    };
    extend(0);
  }

  private reference({ name, isPrimed, operands }: Reference, scope: Scope): Formula {
    const { instance, formulas } = this;
    const fluent = instance.domain.fluents.get(name.text);
    if (fluent === undefined) return formulas.constant(instance.codeOf(name.text));
    const given = operands.map((operand) => this.ground(operand, scope));
    // An argument that is itself a fluent chooses among the atoms.
    const choose = (objects: number[]): Formula => {
      for (let at = objects.length; at < given.length; at++) {
        const argument = given[at];
        if (argument.kind === 'constant') objects.push(argument.value);
        else return this.byMember(argument, fluent.parameters[at], (member) => choose([...objects, member]));
      }
      if (fluent.role !== 'non-fluent')
        return formulas.atom(this.atom(fluent, objects), isPrimed || isIntermediate(fluent));
      const fact = instance.factAbout(fluent, objects);
      if (fluent.range.kind !== 'bool') this.suspect = fact;
      return formulas.constant(fact?.value ?? instance.defaultOf(fluent, objects));
    };
    return choose([]);
  }

  private byMember(selector: Formula, type: Type, branchFor: (member: number) => Formula): Formula {
    const members = this.instance.valuesOf(type);
    this.formulas.work.spend(members.length);
    return this.formulas.select(selector, members.slice(0, -1), (position) => branchFor(members[position]));
  }

  private call({ name, operands }: Call, scope: Scope): Formula {
    const { formulas } = this;
    const at = (position: number): Formula => this.ground(operands[position], scope);
    if (name.text === 'if') return formulas.select(at(0), [0], (position) => at(2 - position));
    if (name.text === 'KronDelta' || name.text === 'DiracDelta') return at(0);
    const operation = OPERATIONS.get(name.text);
    if (operation === undefined) return this.draw(name, [], () => operands.map((_, position) => at(position)));
    const grounded: Formula[] = [];
    for (let position = 0; position < operands.length; position++) {
      const operand = at(position);
      if (operand.kind === 'constant') {
        if (operand.value === operation.absorbing) return operand;
        if (name.text === '=>' && position === 0 && operand.value === 0) return formulas.constant(1);
      }
      grounded.push(operand);
    }
    return formulas.operation(name.text, grounded);
  }

  /** If its parameters are constants, a draw is placed at the instance's number that they come from. */
  private draw(name: Name, values: readonly number[], groundParameters: () => Formula[]): Formula {
    this.suspect = undefined;
    const parameters = groundParameters();
    const isConstant = parameters.every(({ kind }) => kind === 'constant');
    const { start, end } = (isConstant && this.suspectSpan()) || name;
    return this.formulas.draw({ text: name.text, start, end, isConstant }, values, parameters);
  }

  private aggregate(aggregate: Aggregate, outer: Scope): Formula {
    const { name, bindings, body } = aggregate;
    const { formulas, instance } = this;
    const fold = FOLDS.get(name.text);
    const absorbing = fold === undefined ? undefined : OPERATIONS.get(fold)!.absorbing;
    const types = bindings.map(({ type }) => instance.domain.types.get(type.text)!);
    const groundParts = (): Formula[] => {
      const scope = new Map(outer);
      const parts: Formula[] = [];
      const filters = lookUpOrMake(this.filters, aggregate, () => filtersOf(aggregate, instance.domain));
      const admits = (at: number, object: number): boolean => {
        scope.set(bindings[at].variable.text, object);
        return !filters[at].some((filter) => isFalse(this.ground(filter, scope)));
      };
      const add = (): boolean => {
        const part = this.ground(body, scope);
        parts.push(part);
        return part.kind === 'constant' && part.value === absorbing;
      };
      this.forEachTuple(types, add, admits);
      return parts;
    };
    if (fold !== undefined) {
      const parts = groundParts();
      const total = formulas.operation(fold, parts);
      return name.text === 'avg' ? formulas.operation('/', [total, formulas.constant(parts.length)]) : total;
    }
    const members = instance.valuesOf(types[0]);
    if (members.length === 0)
      refuse('empty-list', `${name.text} has nothing to choose from: the instance has no ${types[0].name}.`, name);
    return name.text.startsWith('arg')
      ? this.firstBest(name, members, groundParts())
      : this.draw(name, members, groundParts);
  }

  /** `argmin` or `argmax`. */
  private firstBest(name: Name, members: readonly number[], parts: readonly Formula[]): Formula {
    const { formulas } = this;
    const best = formulas.operation(name.text.slice('arg'.length), parts);
    if (best.isRandom)
      refuse('unsupported', `${name.text} over draws is not supported. Make them an interm-fluent.`, name);
    const positions = parts.map((part, at) =>
      formulas.ifThenElse(
        formulas.operation('==', [part, best]),
        formulas.constant(at),
        formulas.constant(parts.length),
      ),
    );
    const keys = [...members.keys()].slice(0, -1);
    return formulas.select(formulas.operation('min', positions), keys, (at) => formulas.constant(members[at]));
  }

  private switch({ selector, arms }: Switch, scope: Scope): Formula {
    const fallback = arms.find(({ label }) => label === null) ?? arms.at(-1)!;
    const cases = arms.filter((arm) => arm !== fallback && arm.label !== null);
    const keys = cases.map(({ label }) => this.label(label!, scope));
    return this.formulas.select(this.ground(selector, scope), keys, (position) =>
      this.ground((cases[position] ?? fallback).value!, scope),
    );
  }

  private discrete({ name, arms }: Discrete, scope: Scope): Formula {
    const { formulas } = this;
    const values = arms.map(({ label }) => this.label(label!, scope));
    return this.draw(name, values, () => {
      const stated = arms.map(({ value }) => value && this.ground(value, scope));
      const rest = (): Formula => {
        const others = formulas.operation(
          '+',
          stated.filter((weight) => weight !== null),
        );
        return formulas.operation('+', [formulas.constant(1), formulas.operation('-', [others])]);
      };
      return stated.map((weight) => weight ?? rest());
    });
  }

  private label(label: Expression, scope: Scope): number {
    const formula = this.ground(label, scope);
    return formula.kind === 'constant' ? formula.value : refuse('type', 'A case must be a constant.', label);
  }
}

// Grounding: puts objects in the place of variables, and the values of non-fluents in the place of their names.

import { lookUpOrMake } from '../../../support/memo.ts';
import { refuse } from '../../reading/findings.ts';
import { type Fluent, isIntermediate } from '../check/domain.ts';
import type { Instance } from '../check/instance.ts';
import { find, type Type } from '../check/types.ts';
import { FOLDS, OPERATIONS } from '../operations.ts';
import type { Aggregate, Call, Discrete, Expression, Reference, Switch } from '../syntax/tree.ts';
import type { Atom, Formula, Formulas } from './formula.ts';

/** The object that each variable stands for. */
type Scope = Map<string, number>;

export class Grounder {
  readonly instance: Instance;
  readonly formulas: Formulas;
  private readonly atoms = new Map<Fluent, Map<string, Atom>>();

  constructor(instance: Instance, formulas: Formulas) {
    this.instance = instance;
    this.formulas = formulas;
  }

  /** With the last parameter changing fastest. */
  atomsOf(fluent: Fluent): Atom[] {
    const atoms: Atom[] = [];
    this.forEachTuple(fluent.parameters, (objects) => void atoms.push(this.atom(fluent, [...objects])));
    return atoms;
  }

  /** The right-hand side of the atom's conditional probability function. */
  definitionOf({ fluent, objects }: Atom): Formula {
    const { target, value } = this.instance.domain.cpfs.get(fluent)!;
    const variables = target.operands.map((operand) => (operand.kind === 'variable' ? operand.text : ''));
    const formula = this.ground(value, new Map(variables.map((variable, at) => [variable, objects[at]])));
    return formula;
  }

  ground(expression: Expression, scope: Scope = new Map()): Formula {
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

  /** Stops when `visit` returns true. */
  private forEachTuple(types: readonly Type[], visit: (objects: readonly number[]) => boolean | void): void {
    const objects: number[] = [];
    const extend = (at: number): boolean => {
      this.formulas.work.spend(1);
      if (at === types.length) return visit(objects) === true;
      for (objects[at] of this.instance.membersOf(types[at]).values()) if (extend(at + 1)) return true;
      return false;
    };
    extend(0);
  }

  private reference({ name, isPrimed, operands }: Reference, scope: Scope): Formula {
    const { instance, formulas } = this;
    const fluent = instance.domain.fluents.get(name.text);
    if (fluent === undefined) {
      const code = instance.codeOf(name.text) ?? instance.codeOf(name.text.slice(1));
      return formulas.constant(code ?? refuse('unknown-name', `The instance has no object "${name.text}".`, name));
    }
    const given = operands.map((operand) => this.ground(operand, scope));
    // An argument that is itself a fluent chooses among the atoms.
    const choose = (objects: number[]): Formula => {
      for (let at = objects.length; at < given.length; at++) {
        const argument = given[at];
        if (argument.kind === 'constant') objects.push(argument.value);
        else {
          const members = [...instance.membersOf(fluent.parameters[at]).values()];
          return formulas.select(argument, members.slice(0, -1), (position) => choose([...objects, members[position]]));
        }
      }
      if (fluent.role === 'non-fluent') return formulas.constant(instance.valueOf(fluent, objects));
      return formulas.atom(this.atom(fluent, objects), isPrimed || isIntermediate(fluent));
    };
    return choose([]);
  }

  private call({ name, operands }: Call, scope: Scope): Formula {
    const { formulas } = this;
    const at = (position: number): Formula => this.ground(operands[position], scope);
    if (name.text === 'if') return formulas.select(at(0), [0], (position) => at(2 - position));
    if (name.text === 'KronDelta' || name.text === 'DiracDelta') return at(0);
    const operation = OPERATIONS.get(name.text);
    const grounded: Formula[] = [];
    for (let position = 0; position < operands.length; position++) {
      const operand = at(position);
      if (operand.kind === 'constant') {
        if (operand.value === operation?.absorbing) return operand;
        if (name.text === '=>' && position === 0 && operand.value === 0) return formulas.constant(1);
      }
      grounded.push(operand);
    }
    return operation === undefined ? formulas.draw(name, [], grounded) : formulas.operation(name.text, grounded);
  }

  private aggregate({ name, bindings, body }: Aggregate, outer: Scope): Formula {
    const { formulas, instance } = this;
    const fold = FOLDS.get(name.text);
    const absorbing = fold === undefined ? undefined : OPERATIONS.get(fold)!.absorbing;
    const types = bindings.map(({ type }) => find(instance.domain.types, type, 'type'));
    const scope = new Map(outer);
    const parts: Formula[] = [];
    this.forEachTuple(types, (objects) => {
      bindings.forEach(({ variable }, at) => scope.set(variable.text, objects[at]));
      const part = this.ground(body, scope);
      parts.push(part);
      return part.kind === 'constant' && part.value === absorbing;
    });
    if (fold !== undefined) {
      const total = formulas.operation(fold, parts);
      return name.text === 'avg' ? formulas.operation('/', [total, formulas.constant(parts.length)]) : total;
    }
    return formulas.draw(name, [...instance.membersOf(types[0]).values()], parts);
  }

  private switch({ selector, arms }: Switch, scope: Scope): Formula {
    const fallback = arms.find(({ label }) => label === null) ?? arms.at(-1)!;
    const cases = arms.filter((arm) => arm !== fallback);
    const keys = cases.map(({ label }) => this.label(label!, scope));
    return this.formulas.select(this.ground(selector, scope), keys, (position) =>
      this.ground((cases[position] ?? fallback).value!, scope),
    );
  }

  private discrete({ name, arms }: Discrete, scope: Scope): Formula {
    const { formulas } = this;
    const stated = arms.map(({ value }) => value && this.ground(value, scope));
    const rest = (): Formula => {
      const others = formulas.operation(
        '+',
        stated.filter((weight) => weight !== null),
      );
      return formulas.operation('+', [formulas.constant(1), formulas.operation('-', [others])]);
    };
    const values = arms.map(({ label }) => this.label(label!, scope));
    return formulas.draw(
      name,
      values,
      stated.map((weight) => weight ?? rest()),
    );
  }

  private label(label: Expression, scope: Scope): number {
    const formula = this.ground(label, scope);
    return formula.kind === 'constant' ? formula.value : refuse('type', 'A case must be a constant.', label);
  }
}

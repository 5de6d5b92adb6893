// The types of expressions. It needs no instance, so it leaves a note wherever the domain names an object.

import type { Span } from '../../../support/finding.ts';
import { suggestion } from '../../../support/names.ts';
import { counted, listed, quote } from '../../../support/words.ts';
import { refuse } from '../../reading/findings.ts';
import { FOLDS, OPERATIONS } from '../operations.ts';
import { DISTRIBUTIONS } from '../syntax/expressions.ts';
import type { Aggregate, Arm, Call, Expression, Reference, Switch } from '../syntax/tree.ts';
import type { Domain, Fluent } from './domain.ts';
import { BOOL, find, INT, isNamed, lineage, numberOfMember, REAL, refuseRepeat, type Type } from './types.ts';

/** The type of each variable. */
export type Scope = ReadonlyMap<string, Type>;

/** What the instance must bear out: that the names are objects of the type and, for a `switch`, all of them. */
export interface ObjectUse {
  readonly type: Type;
  readonly names: readonly string[];
  readonly coversAll: boolean;
  readonly span: Span;
}

const NUMBERS = [BOOL, INT, REAL];
const DRAWS = new Map([
  ['Bernoulli', { operands: 1, type: BOOL }],
  ['Binomial', { operands: 2, type: INT }],
]);
const CHOICES = ['argmin', 'argmax', 'Discrete', 'UnnormDiscrete'];

/** Members such as `@3` count as whole numbers. */
function asNumber(type: Type): Type | undefined {
  if (!isNamed(type)) return type;
  for (const member of type.members ?? ['']) if (numberOfMember(member) === undefined) return undefined;
  return INT;
}

function fits(type: Type, wanted: Type): boolean {
  if (isNamed(wanted)) return lineage(type).includes(wanted);
  const number = asNumber(type);
  return number !== undefined && NUMBERS.indexOf(number) <= NUMBERS.indexOf(wanted);
}

function mismatch(type: Type, wanted: string, span: Span): never {
  refuse('type', `Expected ${wanted}, but this is of type ${type.name}.`, span);
}

export function checkArity({ name, parameters }: Fluent, use: Reference): void {
  if (use.operands.length === parameters.length) return;
  const types = parameters.length === 0 ? '' : ` (${parameters.map((type) => type.name).join(', ')})`;
  refuse(
    'arity',
    `${quote(name.text)} takes ${counted(parameters.length, 'argument')}${types}, not ${use.operands.length}.`,
    use,
  );
}

export class TypeChecker {
  readonly objectUses: ObjectUse[] = [];
  private readonly domain: Pick<Domain, 'types' | 'fluents'>;

  constructor(domain: Pick<Domain, 'types' | 'fluents'>) {
    this.domain = domain;
  }

  expect(expression: Expression, wanted: Type, scope: Scope): void {
    const type = this.typeOf(expression, scope, wanted);
    if (!fits(type, wanted))
      mismatch(type, wanted === REAL ? 'a number' : `a value of type ${wanted.name}`, expression);
  }

  /** The hint tells the type of an object, or of a member that several enumerations have. */
  private typeOf(expression: Expression, scope: Scope, hint?: Type): Type {
    switch (expression.kind) {
      case 'literal':
        return this.domain.types.get(
          expression.type === 'real' && Number.isInteger(expression.value) ? 'int' : expression.type,
        )!;
      case 'variable':
        return find(scope, expression, 'variable');
      case 'reference':
        return this.reference(expression, scope, hint);
      case 'call':
        return this.call(expression, scope, hint);
      case 'aggregate':
        return this.aggregate(expression, scope);
      case 'switch':
        return this.switch(expression, scope, hint);
      case 'discrete': {
        const type = find(this.domain.types, expression.type, 'type');
        this.labels(expression.arms, type, scope);
        for (const { value } of expression.arms) if (value !== null) this.number(value, scope);
        return type;
      }
    }
  }

  private number(expression: Expression, scope: Scope): Type {
    const type = this.typeOf(expression, scope);
    return asNumber(type) ?? mismatch(type, 'a number or a truth value', expression);
  }

  /** Whether it names an object or a member. */
  private isConstant(expression: Expression): expression is Reference {
    if (expression.kind !== 'reference') return false;
    return expression.operands.length === 0 && !expression.isPrimed && !this.domain.fluents.has(expression.name.text);
  }

  /** The type that all of them have. Constants go last, since the others tell what they are. */
  private common(expressions: readonly Expression[], scope: Scope, hint?: Type): Type {
    let common: Type | undefined;
    for (const expression of expressions.toSorted((a, b) => Number(this.isConstant(a)) - Number(this.isConstant(b)))) {
      const type = this.typeOf(expression, scope, hint !== undefined && isNamed(hint) ? hint : common);
      const earlier: Type = common ?? type;
      common =
        [...lineage(earlier), ...NUMBERS].find((wider) => fits(earlier, wider) && fits(type, wider)) ??
        mismatch(type, `a value of type ${earlier.name}, like the others`, expression);
    }
    return common!;
  }

  private reference(reference: Reference, scope: Scope, hint?: Type): Type {
    const { name, isPrimed, operands } = reference;
    if (this.isConstant(reference)) {
      if (hint?.kind === 'object') {
        this.objectUses.push({ type: hint, names: [name.text], coversAll: false, span: name });
        return hint;
      }
      if (name.text.startsWith('@') || hint?.members?.has(`@${name.text}`)) return this.member(reference, hint);
    }
    const fluent = find(this.domain.fluents, name, 'fluent');
    if (fluent.role === 'observ-fluent') {
      refuse('role', `${quote(name.text)} is an observation, which no expression may read.`, name);
    }
    if (isPrimed && fluent.role !== 'state-fluent') {
      refuse(
        'role',
        `Only a state-fluent has a next value, and ${quote(name.text)} is declared as ${fluent.role}.`,
        name,
      );
    }
    checkArity(fluent, reference);
    operands.forEach((operand, at) => this.expect(operand, fluent.parameters[at], scope));
    return fluent.range;
  }

  private member({ name }: Reference, hint?: Type): Type {
    const types = hint?.kind === 'enum' ? [hint] : [...this.domain.types.values()];
    const type = types.find(({ members }) => members?.has(name.text) || members?.has(`@${name.text}`));
    if (type !== undefined) return type;
    const advice = suggestion(
      name.text,
      types.flatMap(({ members = [] }) => [...members]),
    );
    const owner = hint?.kind === 'enum' ? `the type ${hint.name}` : 'any enumeration';
    return refuse('unknown-name', `${quote(name.text)} is not a value of ${owner}.${advice}`, name);
  }

  private call(call: Call, scope: Scope, hint?: Type): Type {
    const { name, operands } = call;
    const takes = (count: number): void => {
      if (operands.length !== count)
        refuse('arity', `${name.text} takes ${counted(count, 'argument')}, not ${operands.length}.`, call);
    };
    if (name.text === 'if') {
      this.number(operands[0], scope);
      return this.common(operands.slice(1), scope, hint);
    }
    if (name.text === 'KronDelta' || name.text === 'DiracDelta') {
      takes(1);
      return this.typeOf(operands[0], scope, hint);
    }
    if (name.text === '==' || name.text === '~=') {
      this.common(operands, scope);
      return BOOL;
    }
    if (DISTRIBUTIONS.has(name.text)) {
      const draw = DRAWS.get(name.text) ?? refuseDistribution(call);
      takes(draw.operands);
      for (const operand of operands) this.number(operand, scope);
      return draw.type;
    }
    const { result, identity, operands: count } = find(OPERATIONS, name, 'function');
    if (identity === undefined) takes(count);
    return this.resultOf(
      result,
      operands.map((operand) => this.number(operand, scope)),
    );
  }

  private resultOf(result: string, operands: readonly Type[]): Type {
    return result !== 'number' ? this.domain.types.get(result)! : operands.includes(REAL) ? REAL : INT;
  }

  private aggregate({ name, bindings, body }: Aggregate, outer: Scope): Type {
    const isChoice = CHOICES.includes(name.text);
    const fold = isChoice ? null : OPERATIONS.get(find(FOLDS, name, 'aggregate'))!;
    const own = new Map<string, Type>();
    for (const { variable, type: typeName } of bindings) {
      const type = find(this.domain.types, typeName, 'type');
      if (!isNamed(type)) mismatch(type, 'a type of objects or an enumeration', typeName);
      refuseRepeat(own, variable, 'variable');
      own.set(variable.text, type);
    }
    const type = this.number(body, new Map([...outer, ...own]));
    if (fold !== null) return name.text === 'avg' ? REAL : this.resultOf(fold.result, [type]);
    if (own.size > 1) refuse('arity', `${name.text} runs over one variable.`, bindings[1].variable);
    return [...own.values()][0];
  }

  private switch({ selector, arms }: Switch, scope: Scope, hint?: Type): Type {
    const type = this.typeOf(selector, scope);
    const names = this.labels(arms, type, scope);
    if (arms.every(({ label }) => label !== null)) {
      if (type.kind === 'object') this.objectUses.push({ type, names: [...names], coversAll: true, span: selector });
      else checkCoverage(names, type.members ?? (type === BOOL ? ['false', 'true'] : ['other numbers']), selector);
    }
    return this.common(
      arms.map(({ value }) => value!),
      scope,
      hint,
    );
  }

  private labels(arms: readonly Arm[], type: Type, scope: Scope): Set<string> {
    const names = new Set<string>();
    for (const { label } of arms) {
      if (label === null) continue;
      this.expect(label, type, scope);
      if (label.kind !== 'literal' && !this.isConstant(label)) continue;
      const text = label.kind === 'literal' ? String(type === BOOL ? label.value === 1 : label.value) : label.name.text;
      if (names.has(text)) refuse('duplicate', `The case ${text} is listed twice.`, label);
      names.add(text);
    }
    return names;
  }
}

export function checkCoverage(cases: ReadonlySet<string>, values: Iterable<string>, selector: Span): void {
  const missing = [...values].filter(
    (value) => ![value, `@${value}`, value.replace('@', '')].some((name) => cases.has(name)),
  );
  if (missing.length > 0)
    refuse('missing-case', `This switch has no case for ${listed(missing, 'or')}, and no default.`, selector);
}

function refuseDistribution({ name }: Call): never {
  const values = /^(?:Poisson|Geometric|NegativeBinomial)$/.test(name.text)
    ? 'has infinitely many values'
    : 'is continuous';
  refuse(
    'unsupported',
    `The distribution ${name.text} ${values}, and only finite models can be read. Use Bernoulli, Binomial or Discrete.`,
    name,
  );
}

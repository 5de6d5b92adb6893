import type { Diagram } from '../../model/diagram-store.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { BUILTINS } from '../builtins.ts';
import type * as ast from '../generated/ast.ts';
import type { Scalar } from '../syntax/rows.ts';
import { STEPS } from '../work.ts';
import { applyFunction, arithmetic, evaluateAggregate, evaluateChain } from './operators.ts';
import { evaluateChoice } from './choice.ts';
import { constantOf, valuesAt } from './constants.ts';
import type { Scope, Site } from './context.ts';
import {
  evaluateBernoulli,
  evaluateBinomial,
  evaluatePoisson,
  evaluateUniform,
  evaluateWeights,
} from './distributions.ts';
import { evaluateTable } from './plain-table.ts';
import { Fault, finite, joinAll } from './values.ts';
import { readVariable } from './variables.ts';

/** The expression's value at every joint value of the variables that it reads. Its types are already checked. */
export function evaluate(site: Site, node: ast.Expression): Diagram {
  const { diagrams } = site;
  site.lowering.work.spend(STEPS.expression);
  switch (node.$type) {
    case 'Numeral':
      return diagrams.of(finite(node.value, node));
    case 'Truth':
      return diagrams.of(node.value === 'true');
    case 'Group':
      return evaluate(site, node.value);
    case 'Prefix': {
      const operand = evaluate(site, node.operand);
      if (!isNegation(node)) return operand;
      if (node.operators[0] === 'not') return diagrams.map(operand, (value: boolean) => !value);
      return applyFunction(site, node, operand, (value) => 0 - value);
    }
    case 'Chain':
      return evaluateChain(site, node);
    case 'Membership':
      return evaluateMembership(site, node);
    case 'Choice':
      return evaluateChoice(site, node);
    case 'Weights':
      return evaluateWeights(site, node);
    case 'Aggregate':
      return evaluateAggregate(site, node);
    case 'PlainTable':
      return evaluateTable(site, node);
    case 'Reference':
      return evaluateReference(site, node);
  }
}

export function isNegation({ operators }: ast.Prefix): boolean {
  return operators.filter((operator) => operator !== '+').length % 2 === 1;
}

function evaluateMembership(site: Site, { element, domain }: ast.Membership): Diagram {
  const tested = evaluate(site, element);
  if (domain.$type === 'Range' && domain.to !== undefined) {
    const { diagrams } = site;
    const above = diagrams.combine(
      tested,
      evaluate(site, domain.from),
      (a: number, b: number) => a >= b && a % 1 === 0,
    );
    const below = diagrams.combine(tested, evaluate(site, domain.to), (a: number, b: number) => a <= b);
    return diagrams.combine(above, below, (a: boolean, b: boolean) => a && b);
  }
  const values = valuesAt(site, domain);
  if (values instanceof Fault) return site.diagrams.of(values);
  site.lowering.work.spend(values.length);
  const members = new Set(values);
  return site.diagrams.map(tested, (value: Scalar) => members.has(value));
}

function evaluateReference(site: Site, reference: ast.Reference): Diagram {
  const { diagrams, lowering } = site;
  const meaning = lowering.bindings.meanings.get(reference)!;
  if (typeof meaning === 'string') return evaluateBuiltin(site, reference);
  switch (meaning.$type) {
    case 'Literal':
      return diagrams.of(meaning.name);
    case 'Constant':
      return diagrams.of(constantOf(site, meaning));
    case 'Variable':
      return readVariable(site, reference);
    case 'Definition':
      return evaluateCall(site, reference, meaning);
    default: {
      let scope = site.scope!;
      while (scope.declaration !== meaning) scope = scope.outer!;
      return 'value' in scope ? diagrams.of(scope.value) : scope.diagram;
    }
  }
}

/** The site inside a definition, and a key that is equal for calls with equal results. */
export function enter(site: Site, call: ast.Reference, definition: ast.Definition): { inside: Site; key: string } {
  const primed = site.primed || call.primed;
  const values = call.arguments.map((argument) => evaluate({ ...site, primed }, argument));
  const scope = definition.parameters.reduce<Scope>(
    (outer, declaration, at) => ({ declaration, diagram: values[at], outer }),
    null,
  );
  return { inside: { ...site, scope, primed }, key: `${primed}:${values.join()}` };
}

function evaluateCall(site: Site, call: ast.Reference, definition: ast.Definition): Diagram {
  const { inside, key } = enter(site, call, definition);
  const known = site.calls.get(definition) ?? new Map<string, Diagram>();
  site.calls.set(definition, known);
  return lookUpOrMake(known, key, () => evaluate(inside, definition.value));
}

function evaluateBuiltin(site: Site, call: ast.Reference): Diagram {
  if (call.name === 'bernoulli') return evaluateBernoulli(site, call.arguments[0]);
  if (call.name === 'binomial') return evaluateBinomial(site, call);
  if (call.name === 'poisson') return evaluatePoisson(site, call.arguments[0]);
  if (call.name === 'uniform') return evaluateUniform(site, call);
  const compute = BUILTINS.get(call.name)!.compute!;
  const values = call.arguments.map((argument) => evaluate(site, argument));
  if (values.length === 1) return applyFunction(site, call, values[0], (value) => compute(value, NaN));
  return joinAll(values, (left, right) => arithmetic(site, call, left, right, compute));
}

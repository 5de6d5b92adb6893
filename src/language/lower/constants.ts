// What must be known before any variable is: constants, ranges and the turns of loops. Null follows a reported error.

import { LIMITS } from '../../support/limits.ts';
import { grouped, listed } from '../../support/words.ts';
import { borrowedVariable } from '../check/choices.ts';
import { scalarOf } from '../check/domain-types.ts';
import { LimitError } from '../findings.ts';
import type * as ast from '../generated/ast.ts';
import type { Scalar } from '../syntax/rows.ts';
import { spanOf } from '../syntax/spans.ts';
import { STEPS } from '../work.ts';
import type { Domain, Lowering, Scope, Site } from './context.ts';
import { evaluate } from './evaluate.ts';
import { report, siteFor } from './line.ts';
import { Fault } from './values.ts';

/** Within a line, a mistake in a range is a value like any other fault, since a guard may rule it out. */
export function constantAt(site: Site, node: ast.Expression): Scalar | Fault {
  const value = site.diagrams.valueOf(evaluate(site, node));
  if (value !== undefined) return value as Scalar | Fault;
  return new Fault('not-constant', spanOf(node), () => 'This must be constant, but it depends on a variable.');
}

export function wholeNumberAt(site: Site, node: ast.Expression): number | Fault {
  const value = constantAt(site, node) as number | Fault;
  if (value instanceof Fault || Number.isSafeInteger(value)) return value;
  const complaint = Number.isInteger(value) ? 'is too large to count to' : 'is not a whole number';
  return new Fault('type', spanOf(node), (when) => `${value} ${complaint}${when}.`);
}

/** Runs a task that needs only constants, and reports its fault. */
export function settle<Result>(lowering: Lowering, scope: Scope, task: (site: Site) => Result | Fault): Result | null {
  const site = siteFor(lowering, 'constant', scope);
  const result = task(site);
  if (!(result instanceof Fault)) return result;
  report(site, result);
  return null;
}

export function numberOf(lowering: Lowering, node: ast.Expression): number | null {
  return lowering.work.at(node, () => settle(lowering, null, (site) => constantAt(site, node) as number | Fault));
}

export function constantOf(site: Site, constant: ast.Constant): Scalar | Fault {
  const { lowering } = site;
  if (!lowering.constants.has(constant)) {
    lowering.constants.set(constant, constantAt(siteFor(lowering, 'constant', null), constant.value));
  }
  return lowering.constants.get(constant)!;
}

export function valuesAt(site: Site, node: ast.Domain): readonly Scalar[] | Fault {
  if (node.$type === 'Booleans') return [false, true];
  if (node.$type === 'Enumeration') {
    site.lowering.work.spend(node.members.length);
    return node.members.map(scalarOf);
  }
  if (node.to === undefined) {
    const domain = domainOf(site.lowering, borrowedVariable(node, site.lowering.bindings)!.$container.domain);
    return domain instanceof Fault ? domain : domain.values;
  }
  const [from, to] = [wholeNumberAt(site, node.from), wholeNumberAt(site, node.to)];
  if (from instanceof Fault) return from;
  if (to instanceof Fault) return to;
  const length = Math.max(0, to - from + 1);
  if (length > LIMITS.values) {
    throw new LimitError(
      `The range ${from}..${to} passes the limit of ${grouped(LIMITS.values)} values.`,
      spanOf(node),
    );
  }
  site.lowering.work.spend(length);
  return Array.from({ length }, (_, at) => from + at);
}

/** Of a variable, or of the index of a family. */
export function domainOf(lowering: Lowering, node: ast.Domain): Domain | Fault {
  if (!lowering.domains.has(node)) {
    const values = valuesAt(siteFor(lowering, 'constant', null), node);
    if (values instanceof Fault) return values;
    lowering.work.spend(STEPS.constant * values.length);
    lowering.domains.set(node, { values, positions: new Map(values.map((value, at) => [value, at])) });
  }
  return lowering.domains.get(node)!;
}

export function describeValues({ values }: Domain): string {
  const isRange = values.length > 2 && values.every((value, at) => value === Number(values[0]) + at);
  if (values.length === 0) return 'none';
  return isRange ? `${values[0]}..${values.at(-1)}` : listed(values.map(String));
}

/** The scope of each turn, the last index fastest. Without a loop there is one turn. */
export function turnsAt(site: Site, loop: ast.Loop | undefined): Scope[] | Fault {
  let turns = [site.scope];
  for (const declaration of loop?.indices ?? []) {
    const inner: Scope[] = [];
    for (const outer of turns) {
      const values = valuesAt({ ...site, scope: outer }, declaration.domain);
      if (values instanceof Fault) return values;
      site.lowering.work.spend(STEPS.turn * (1 + values.length));
      for (const value of values) inner.push({ declaration, value, outer });
    }
    turns = inner;
  }
  const filter = loop?.filter;
  if (filter === undefined) return turns;
  const verdicts = turns.map((scope) => constantAt({ ...site, scope }, filter));
  return verdicts.find((verdict) => verdict instanceof Fault) ?? turns.filter((_, at) => verdicts[at]);
}

export function turnsOf(lowering: Lowering, scope: Scope, loop: ast.Loop | undefined): Scope[] {
  if (loop === undefined) return [scope];
  return lowering.work.at(loop, () => settle(lowering, scope, (site) => turnsAt(site, loop))) ?? [];
}

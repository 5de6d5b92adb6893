// Splits a reward into terms that add up. Their sum as one diagram can be exponentially larger.

import type { Diagram } from '../../model/diagram-store.ts';
import * as ast from '../generated/ast.ts';
import { STEPS } from '../work.ts';
import { branchAt, selectorOf } from './choice.ts';
import { turnsAt } from './constants.ts';
import type { Site } from './context.ts';
import { enter, evaluate, isNegation } from './evaluate.ts';
import { arithmetic, OPERATIONS } from './operators.ts';
import { Fault, joinAll } from './values.ts';

export function negated({ diagrams }: Site, terms: readonly Diagram[]): Diagram[] {
  return terms.map((term) => diagrams.map(term, (value: number) => 0 - value));
}

export function termsOf(site: Site, node: ast.Expression): Diagram[] {
  if (!mayBeSum(site, node)) return [evaluate(site, node)];
  const terms = split(site, node);
  site.lowering.work.spend(STEPS.expression + terms.length);
  return terms;
}

const sums = new WeakMap<ast.Expression, boolean>();

/** Anything else is evaluated whole, where a definition that is used many times is evaluated once. */
function mayBeSum(site: Site, node: ast.Expression): boolean {
  if (!sums.has(node)) {
    const isSum = ast.isChain(node) ? '+-'.includes(node.operators[0]) : ast.isAggregate(node) && node.kind === 'sum';
    sums.set(node, isSum || partsOf(site, node).some((part) => mayBeSum(site, part)));
  }
  return sums.get(node)!;
}

/** The parts whose terms become the node's own. */
function partsOf(site: Site, node: ast.Expression): ast.Expression[] {
  if (ast.isGroup(node)) return [node.value];
  if (ast.isPrefix(node)) return [node.operand];
  if (ast.isChain(node)) return node.operators[0] === '^' ? [] : node.operands;
  if (ast.isChoice(node))
    return [...node.branches.map(({ value }) => value), ...(node.otherwise ? [node.otherwise] : [])];
  const meaning = ast.isReference(node) ? site.lowering.bindings.meanings.get(node) : undefined;
  return ast.isDefinition(meaning) ? [meaning.value] : [];
}

function split(site: Site, node: ast.Expression): Diagram[] {
  switch (node.$type) {
    case 'Prefix':
      return isNegation(node) ? negated(site, termsOf(site, node.operand)) : termsOf(site, node.operand);
    case 'Chain':
      if (!'+-'.includes(node.operators[0])) return splitProduct(site, node);
      return node.operands.flatMap((operand, at) =>
        node.operators[at - 1] === '-' ? negated(site, termsOf(site, operand)) : termsOf(site, operand),
      );
    case 'Aggregate': {
      const turns = turnsAt(site, node.loop);
      if (turns instanceof Fault) return [site.diagrams.of(turns)];
      return turns.flatMap((scope) => termsOf({ ...site, scope }, node.value));
    }
    case 'Choice':
      return splitChoice(site, node);
    case 'Reference': {
      const definition = site.lowering.bindings.meanings.get(node) as ast.Definition;
      return termsOf(enter(site, node, definition).inside, definition.value);
    }
    default:
      return termsOf(site, (node as ast.Group).value);
  }
}

function total(site: Site, node: ast.Expression, terms: readonly Diagram[]): Diagram {
  return joinAll([site.diagrams.of(0), ...terms], (a, b) => arithmetic(site, node, a, b, OPERATIONS['+']));
}

/** Multiplies out the factor with the most terms, as in `0.5 * sum(...) / N`. */
function splitProduct(site: Site, chain: ast.Chain): Diagram[] {
  const { operands, operators } = chain;
  const factors = operands.map((operand, at) =>
    operators[at - 1] === '/' ? [evaluate(site, operand)] : termsOf(site, operand),
  );
  const widest = factors.reduce((best, terms, at) => (terms.length > factors[best].length ? at : best), 0);
  const wholes = factors.map((terms, at) => (at === widest ? null : total(site, chain, terms)));
  return factors[widest].map((term) => {
    site.lowering.work.spend(operators.length);
    return operators.reduce(
      (left, operator, at) => arithmetic(site, chain, left, wholes[at + 1] ?? term, OPERATIONS[operator as '*' | '/']),
      wholes[0] ?? term,
    );
  });
}

/** The k-th term of the choice is the k-th term of whichever branch is taken, or 0 if that has fewer. */
function splitChoice(site: Site, choice: ast.Choice): Diagram[] {
  const { diagrams } = site;
  const selector = selectorOf(site, choice);
  const branches = new Map<number, Diagram[]>();
  let count = 1;
  for (const position of diagrams.toTable<number | Fault>(selector).leaves) {
    if (position instanceof Fault) continue;
    const branch = branchAt(site, choice, position);
    branches.set(position, branch instanceof Fault ? [diagrams.of(branch)] : termsOf(site, branch));
    count = Math.max(count, branches.get(position)!.length);
  }
  return Array.from({ length: count }, (_, k) =>
    diagrams.select(selector, (position: number) => branches.get(position)![k] ?? diagrams.of(0)),
  );
}

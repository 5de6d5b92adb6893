import type { AstNode } from 'langium';
import type { Diagram } from '../../model/diagram-store.ts';
import type * as ast from '../generated/ast.ts';
import { spanOf } from '../syntax/spans.ts';
import { turnsAt } from './constants.ts';
import type { Site } from './context.ts';
import { evaluate } from './evaluate.ts';
import { calculate, type Calculation, type Operand, plus } from './random-numbers.ts';
import { Fault, joinAll } from './values.ts';

export const OPERATIONS = {
  '+': plus,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
} as const satisfies Record<string, Calculation>;

const COMPARISONS: Readonly<Record<string, (a: number, b: number) => boolean>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

export function arithmetic(site: Site, node: AstNode, left: Diagram, right: Diagram, operation: Calculation): Diagram {
  return site.diagrams.combine(left, right, (a: Operand, b: Operand) => calculate(site, node, a, b, operation));
}

export function applyFunction(
  site: Site,
  node: AstNode,
  operand: Diagram,
  compute: (value: number) => number,
): Diagram {
  return site.diagrams.map(operand, (value: Operand) => calculate(site, node, value, 0, compute));
}

/** `and` is decided by a false, and `or` by a true. What follows the decision does not count, faults included. */
function decide(site: Site, decisive: boolean, operands: readonly (() => Diagram)[]): Diagram {
  const { diagrams } = site;
  const values = [diagrams.of(!decisive)];
  for (const operand of operands) {
    values.push(operand());
    if (diagrams.valueOf(values.at(-1)!) === decisive) break;
  }
  return joinAll(values, (left, right) => diagrams.combineWithFaults(left, right, (a, b) => (a === !decisive ? b : a)));
}

export function evaluateChain(site: Site, chain: ast.Chain): Diagram {
  const { operands, operators } = chain;
  if (operators[0] === 'and' || operators[0] === 'or') {
    return decide(
      site,
      operators[0] === 'or',
      operands.map((operand) => () => evaluate(site, operand)),
    );
  }
  const compare = COMPARISONS[operators[0]];
  if (compare) return site.diagrams.combine(evaluate(site, operands[0]), evaluate(site, operands[1]), compare);
  return operators.reduce(
    (left, operator, at) =>
      arithmetic(site, chain, left, evaluate(site, operands[at + 1]), OPERATIONS[operator as keyof typeof OPERATIONS]),
    evaluate(site, operands[0]),
  );
}

const AGGREGATES = {
  sum: { operation: OPERATIONS['+'], ofNothing: 0 },
  product: { operation: OPERATIONS['*'], ofNothing: 1 },
  min: { operation: Math.min, ofNothing: null },
  max: { operation: Math.max, ofNothing: null },
};

export function evaluateAggregate(site: Site, node: ast.Aggregate): Diagram {
  const { kind } = node;
  const turns = turnsAt(site, node.loop);
  if (turns instanceof Fault) return site.diagrams.of(turns);
  const items = turns.map((scope) => () => evaluate({ ...site, scope }, node.value));
  if (kind === 'all' || kind === 'any') return decide(site, kind === 'any', items);
  const { operation, ofNothing } = AGGREGATES[kind];
  // A lone `bernoulli` must become 1 or 0 too.
  if (items.length === 1) return applyFunction(site, node, items[0](), (value) => value);
  if (items.length > 1)
    return joinAll(
      items.map((item) => item()),
      (a, b) => arithmetic(site, node, a, b, operation),
    );
  const describe = (when: string): string => `This ${kind} is over no values${when}.`;
  return site.diagrams.of(ofNothing ?? new Fault('empty-range', spanOf(node), describe));
}

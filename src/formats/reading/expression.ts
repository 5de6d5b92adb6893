// Functions as SPUDD and POMDPX's diagram parameters state them: trees, with arithmetic and shared parts.

import { type Diagram, DiagramStore } from '../../model/diagram-store.ts';
import type { Slot } from '../../model/slot.ts';
import { TooLargeError } from '../../support/errors.ts';
import type { Span } from '../../support/finding.ts';
import { allowance, LIMITS } from '../../support/limits.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { grouped } from '../../support/words.ts';
import { type Axis, kindOf } from './axis.ts';
import { type Findings, refuse } from './findings.ts';

export type Expression = Span &
  (
    | { readonly kind: 'number'; readonly value: number }
    /** A value with no child gives 0. */
    | { readonly kind: 'branch'; readonly axis: Axis; readonly children: ReadonlyMap<number, Expression> }
    /** 1 where the variable keeps its value, and otherwise 0. */
    | { readonly kind: 'same'; readonly current: Axis; readonly next: Axis }
    | { readonly kind: 'sum' | 'product'; readonly operands: readonly Expression[] }
    | { readonly kind: 'normalised'; readonly axis: Axis; readonly operand: Expression }
    | { readonly kind: 'reference'; readonly target: Expression }
  );

export interface DiagramContext {
  readonly store: DiagramStore;
  readonly axes: ReadonlyMap<Slot, Axis>;
  /** Each slot's place in the store's order. */
  readonly ranks: ReadonlyMap<Slot, number>;
  readonly findings: Findings;
  readonly known: Map<Expression, Diagram>;
  readonly maxSteps: number;
}

export function diagramContext(text: string, all: readonly Axis[], findings: Findings): DiagramContext {
  const axes = new Map(all.map((axis) => [axis.slot, axis]));
  const ofKind = (kind: string): Slot[] => all.filter((axis) => kindOf(axis) === kind).map(({ slot }) => slot);
  const order = ['action', 'current', 'next', 'observation'].flatMap(ofKind);
  const maxSteps = Math.min(allowance('diagramSteps', text.length), LIMITS.mostDiagramSteps);
  const store = new DiagramStore({ sizeOf: (slot) => axes.get(slot)!.values.length, order, maxWork: maxSteps });
  const ranks = new Map(order.map((slot, rank) => [slot, rank]));
  return { store, axes, ranks, findings, known: new Map(), maxSteps };
}

/** Turns a diagram that outgrows the store, or the stack, into a finding at the span. */
export function refusingOversize<Result>({ maxSteps }: DiagramContext, span: Span, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError) refuse('limit', 'This diagram is deeper than the limit of the call stack.', span);
    if (!(error instanceof TooLargeError)) throw error;
    const most = grouped(maxSteps);
    return refuse(
      'limit',
      `Multiplying out the diagrams takes over ${most} steps, the limit for a file of this size.`,
      span,
    );
  }
}

export function checkNesting(depth: number, span: Span): void {
  if (depth > LIMITS.depth) refuse('limit', `This is nested deeper than the limit of ${LIMITS.depth} levels.`, span);
}

/** Storing a computed number, or setting an operand apart, takes as long as this many edges. */
const STEPS_PER_NUMBER = 8;
const STEPS_PER_OPERAND = 16;

export function evaluate(expression: Expression, context: DiagramContext, depth = 0): Diagram {
  const { store, known } = context;
  if (expression.kind === 'number') return store.constant(expression.value);
  checkNesting(depth, expression);
  const inner = (part: Expression): Diagram => evaluate(part, context, depth + 1);
  const finite = (value: number): number => {
    store.spend(STEPS_PER_NUMBER);
    return Number.isFinite(value)
      ? value + 0
      : refuse('number', 'This gives a number too large to be finite.', expression);
  };
  return lookUpOrMake(known, expression, () => compute(expression, store, inner, finite));
}

function compute(
  expression: Exclude<Expression, { kind: 'number' }>,
  store: DiagramStore,
  inner: (part: Expression) => Diagram,
  finite: (value: number) => number,
): Diagram {
  const [zero, one] = [store.constant(0), store.constant(1)];
  const over = ({ slot, values }: Axis, childFor: (value: number) => Diagram): Diagram =>
    store.branch(
      slot,
      values.map((_, value) => childFor(value)),
    );
  switch (expression.kind) {
    case 'reference':
      return inner(expression.target);
    case 'branch':
      return over(expression.axis, (value) =>
        expression.children.has(value) ? inner(expression.children.get(value)!) : zero,
      );
    case 'same':
      return over(expression.current, (before) => over(expression.next, (after) => (before === after ? one : zero)));
    case 'sum':
      return expression.operands.reduce((sum, term) => store.combine(sum, inner(term), (a, b) => finite(a + b)), zero);
    case 'product':
      return expression.operands.reduce(
        (product, factor) => store.combine(product, inner(factor), (a, b) => finite(a * b)),
        one,
      );
    case 'normalised': {
      const weights = inner(expression.operand);
      return store.combine(weights, sumOver(store, weights, expression.axis), (a, b) => (b === 0 ? 0 : finite(a / b)));
    }
  }
}

export function sumOver(store: DiagramStore, diagram: Diagram, { slot, values }: Axis): Diagram {
  store.spend(values.length);
  return values.reduce(
    (sum, _, value) => store.combine(sum, store.restrict(diagram, slot, value), (a, b) => a + b),
    store.constant(0),
  );
}

export function dereference(expression: Expression): Expression {
  let target = expression;
  while (target.kind === 'reference') target = target.target;
  return target;
}

/** The terms of a sum, or the factors of a product. They are kept apart: the whole can be exponentially larger. */
export function operandsOf(expression: Expression, kind: 'sum' | 'product', { store }: DiagramContext): Expression[] {
  const operands: Expression[] = [];
  const pending = [expression];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    store.spend(STEPS_PER_OPERAND);
    if (next.kind === 'reference') pending.push(next.target);
    else if (next.kind === kind) for (const operand of next.operands.toReversed()) pending.push(operand);
    else operands.push(next);
  }
  return operands;
}

/** The smallest part of the text that holds all that the expression says where the slots have these values. */
export function locate(expression: Expression, values: ReadonlyMap<Slot, number>): Expression {
  for (let at = expression; ;) {
    const target = dereference(at);
    if (target.kind === 'same') return at;
    const child = target.kind === 'branch' && target.children.get(values.get(target.axis.slot) ?? -1);
    if (!child) return target;
    at = child;
  }
}

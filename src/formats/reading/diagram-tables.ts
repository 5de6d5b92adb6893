import type { Diagram } from '../../model/diagram-store.ts';
import { certainly, type Conditional } from '../../model/model.ts';
import type { Slot } from '../../model/slot.ts';
import { shortestPathFinder } from '../../model/table-paths.ts';
import { constantTable, mapLeaves, type Table, type TableRef } from '../../model/table.ts';
import type { Span } from '../../support/finding.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { type Axis, describePlace } from './axis.ts';
import { type DiagramContext, type Expression, sumOver } from './expression.ts';
import { judgeRow, judgeSum, reportRow, reportSum, type Row, RowPool, sparseRow, totalOf } from './rows.ts';

export interface Weights {
  /** Such as `probabilities of x' in action wait`. */
  readonly subject: string;
  /** With `exact` a row must sum to 1. With `weights` it is rescaled. With `partial` it may also be all 0. */
  readonly rows: 'exact' | 'weights' | 'partial';
  readonly locate: (values: ReadonlyMap<Slot, number>) => Span | Expression;
}

/** Rescaled rows that agree to this many digits differ by rounding alone, which must not look like a dependence. */
const SIGNIFICANT_DIGITS = 13;

/** Reads a function of a variable and its parents as one distribution for each joint value of the parents. */
export function conditionalFromDiagram(
  diagram: Diagram,
  variable: Axis,
  weights: Weights,
  context: DiagramContext,
): Conditional {
  const { store, findings } = context;
  const pool = new RowPool();
  const rescaled = new Map<string, number>();
  // A row that must be reported has a negative id, so that the way to it can be found.
  const defects: Row[] = [];
  const defectAt = (id: number): Row => defects[-id - 1];
  const idOf = (row: Row): number => {
    if (weights.rows === 'exact') {
      if (judgeRow(row) === 'one') return pool.add(row);
      return lookUpOrMake(rescaled, `${row.values.join()}|${row.weights.join()}`, () => -defects.push(row));
    }
    const total = totalOf(row);
    // Where the parents' values cannot occur, any row will do. The first keeps the table small.
    if (row.values.length === 0 && weights.rows === 'partial') return 0;
    if (!(total > 0 && total < Infinity) || row.weights.some((weight) => weight < 0)) return -defects.push(row);
    const key = `${row.values.join()}|${row.weights.map((weight) => (weight / total).toPrecision(SIGNIFICANT_DIGITS)).join()}`;
    return lookUpOrMake(rescaled, key, () => pool.add(row));
  };
  const ids = store.toTable(rowDiagram(store.toTable(diagram), variable, idOf, context));
  const isRounded = (id: number): boolean => judgeRow(defectAt(id)) === 'rounded';
  const [wrong, rounded] = [false, true].map((wanted) => pathsTo(ids, (id) => id < 0 && isRounded(id) === wanted));
  for (const { leaf, values } of [...wrong, ...rounded]) {
    const subject = `The ${weights.subject}${describeValues(values, context)}`;
    const place = weights.locate(values);
    const isUntested = 'kind' in place && place.kind === 'number';
    const advice = isUntested ? ` This number stands for every value, since nothing here tests ${variable.name}.` : '';
    reportRow(findings, defectAt(leaf), variable, subject, place, advice);
  }
  return mapLeaves(ids, (id) => pool.leaves[id < 0 && isRounded(id) ? pool.add(defectAt(id)) : id] ?? certainly(0));
}

/** Following one branch in step with the others takes as long as this many edges. */
const STEPS_PER_BRANCH = 4;

/** Takes the variable out of a table that follows the store's order. What remains leads to the id of a row. */
function rowDiagram(
  table: Table<number>,
  variable: Axis,
  idOf: (row: Row) => number,
  context: DiagramContext,
): Diagram {
  const { store, ranks, axes } = context;
  const { nodes, leaves } = table;
  const rankOf = (ref: TableRef): number => (ref < 0 ? Infinity : ranks.get(nodes[ref].slot)!);
  const known = new Map<TableRef | string, Diagram>();
  const once = (key: TableRef | string, build: () => Diagram): Diagram => lookUpOrMake(known, key, build);

  /** Follows the branches for all values of the variable in step. */
  const below = (refs: readonly TableRef[]): Diagram => {
    const top = refs.reduce((highest, ref) => (rankOf(ref) < rankOf(highest) ? ref : highest));
    if (top < 0) return store.constant(idOf(sparseRow(refs.length, (value) => leaves[~refs[value]])));
    const { slot } = nodes[top];
    return once(refs.join(), () => {
      const childFor = (_: string, value: number): Diagram => {
        store.spend(STEPS_PER_BRANCH * refs.length);
        return below(refs.map((ref) => (ref >= 0 && nodes[ref].slot === slot ? nodes[ref].children[value] : ref)));
      };
      return store.branch(slot, axes.get(slot)!.values.map(childFor));
    });
  };
  const above = (ref: TableRef): Diagram =>
    once(ref, () => {
      if (rankOf(ref) < ranks.get(variable.slot)!) return store.branch(nodes[ref].slot, nodes[ref].children.map(above));
      if (ref >= 0 && nodes[ref].slot === variable.slot) return below(nodes[ref].children);
      store.spend(variable.values.length);
      return below(variable.values.map(() => ref));
    });
  return above(table.root);
}

/** More than are ever shown, so that a message can say how many more there are. */
const MOST_PATHS = 100;

/** One way to reach each of the first few wanted leaves. */
function pathsTo(
  table: Table<number>,
  isWanted: (leaf: number) => boolean,
): { leaf: number; values: Map<Slot, number> }[] {
  const wanted = [...table.leaves.entries()].filter(([, leaf]) => isWanted(leaf)).slice(0, MOST_PATHS);
  if (wanted.length === 0) return [];
  const pathTo = shortestPathFinder(table);
  return wanted.map(([index, leaf]) => ({
    leaf,
    values: new Map(pathTo(index).map(({ slot, value }) => [slot, value])),
  }));
}

function describeValues(values: ReadonlyMap<Slot, number>, { axes }: DiagramContext): string {
  return describePlace(
    [...values.keys()].map((slot) => axes.get(slot)!),
    [...values.values()].map((value) => [value]),
  );
}

/**
 * Turns a product of factors into a Bayesian network over the variables, by eliminating them from the last to the
 * first. Variables that share no factor stay independent, so a product of marginals costs no more than its factors.
 */
export function networkFromFactors(
  factors: readonly Diagram[],
  variables: readonly Axis[],
  weights: Weights,
  context: DiagramContext,
): Conditional[] {
  const { store, findings } = context;
  const positions = new Map(variables.map(({ slot }, position) => [slot, position]));
  const buckets = variables.map((): Diagram[] => []);
  const totals: Diagram[] = [];
  const file = (factor: Diagram): void => {
    const last = [...store.support(factor)].reduce((latest, slot) => Math.max(latest, positions.get(slot) ?? -1), -1);
    (last < 0 ? totals : buckets[last]).push(factor);
  };
  const productOf = (parts: readonly Diagram[]): Diagram =>
    parts.reduce((product, part) => store.combine(product, part, (a, b) => a * b), store.constant(1));

  factors.forEach(file);
  const network = variables.map(() => constantTable(certainly(0)));
  for (let at = variables.length - 1; at >= 0; at--) {
    const joint = productOf(buckets[at]);
    network[at] = conditionalFromDiagram(joint, variables[at], { ...weights, rows: 'partial' }, context);
    file(sumOver(store, joint, variables[at]));
  }
  // Only the sign of a total of weights matters, and a product of a thousand totals could overflow.
  const isExact = weights.rows === 'exact';
  const total = productOf(isExact ? totals : totals.map((part) => store.map(part, Math.sign)));
  const sums = store.toTable(total);
  const [wrong, rounded] = ['wrong', 'rounded'].map((verdict) => pathsTo(sums, (sum) => judgeSum(sum) === verdict));
  for (const { leaf, values } of [...wrong, ...rounded]) {
    const [subject, span] = [`The ${weights.subject}${describeValues(values, context)}`, weights.locate(values)];
    if (isExact) reportSum(findings, leaf, subject, span);
    else findings.error('distribution-sum', `${subject} must have a positive sum.`, span);
  }
  return network;
}

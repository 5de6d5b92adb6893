// A guard such as `Cell == 3 and not Lit` is a row of a table. As a diagram of its own it would cost as much as Cell has
// values, and a case with a branch for each value the square of that.

import type { Diagram } from '../../model/diagram-store.ts';
import type { Slot } from '../../model/slot.ts';
import * as ast from '../generated/ast.ts';
import type { Scalar } from '../syntax/rows.ts';
import type { Site } from './context.ts';
import { evaluate } from './evaluate.ts';
import { firstMatch } from './first-match.ts';
import { Fault } from './values.ts';
import { memberOf, refuseReading, slotOf } from './variables.ts';

/** The position of the value that each slot must have. */
type Pattern = ReadonlyMap<Slot, number>;

/** A table has a key in every column of every row, so guards on ever more variables are better left apart. */
const MOST_COLUMNS = 12;

/** Neighbouring branches whose guards are patterns. */
export class PatternRun {
  private readonly site: Site;
  private readonly rows: { pattern: Pattern; branch: number }[] = [];
  private slots = new Set<Slot>();

  constructor(site: Site) {
    this.site = site;
  }

  /** False if the guard is no pattern, or would make the run too wide. */
  add(guard: ast.Expression, branch: number): boolean {
    const pattern = new Map<Slot, number>();
    if (!collect(this.site, guard, pattern)) return false;
    const slots = new Set([...this.slots, ...pattern.keys()]);
    if (slots.size > MOST_COLUMNS) return false;
    this.slots = slots;
    this.rows.push({ pattern, branch });
    return true;
  }

  /** Ends the run. It gives the first branch whose guard is true, or `none`; an empty run gives no diagram. */
  close(none: number): Diagram[] {
    const [slots, rows] = [[...this.slots], this.rows.splice(0)];
    if (rows.length === 0) return [];
    this.slots = new Set();
    const keys = rows.map(({ pattern }) => slots.map((slot) => pattern.get(slot) ?? null));
    return [firstMatch(this.site, slots, keys, (row) => (row === undefined ? none : rows[row].branch))];
  }
}

function collect(site: Site, node: ast.Expression, pattern: Map<Slot, number>): boolean {
  if (ast.isGroup(node)) return collect(site, node.value, pattern);
  if (ast.isPrefix(node)) return node.operators.length === 1 && demand(site, node.operand, false, pattern);
  if (!ast.isChain(node)) return demand(site, node, true, pattern);
  const { operators, operands } = node;
  if (operators[0] === 'and') return operands.every((operand) => collect(site, operand, pattern));
  if (operators[0] !== '==' || !isPlain(site, operands[1])) return false;
  const value = site.diagrams.valueOf(evaluate(site, operands[1]));
  return demand(site, operands[0], value as Scalar, pattern);
}

/** False wherever the test could be a mistake or have a constant result, which are left to the general way. */
function demand(site: Site, node: ast.Expression, value: Scalar, pattern: Map<Slot, number>): boolean {
  if (!ast.isReference(node) || !ast.isVariable(site.lowering.bindings.meanings.get(node))) return false;
  if (!node.indices.every((index) => isPlain(site, index))) return false;
  const member = refuseReading(site, node) ?? memberOf(site, node);
  if (member instanceof Fault) return false;
  const [slot, { positions }] = [slotOf(member, site.primed || node.primed), member.domain];
  if (!positions.has(value) || positions.size === 1 || pattern.has(slot)) return false;
  pattern.set(slot, positions.get(value)!);
  return true;
}

/** Whether it is a literal, a constant or an index, so that evaluating it twice costs nothing. */
function isPlain(site: Site, node: ast.Expression): boolean {
  if (ast.isPrefix(node)) return isPlain(site, node.operand);
  if (!ast.isReference(node)) return ast.isNumeral(node) || ast.isTruth(node);
  const meaning = site.lowering.bindings.meanings.get(node);
  return ast.isLiteral(meaning) || ast.isConstant(meaning) || ast.isIndex(meaning);
}

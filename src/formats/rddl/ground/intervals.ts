// Interval arithmetic on formulas. It never excludes a value that can occur, and knows only the operations that
// constraints are commonly made of: of any other it says that its value may be anything.

import { lookUpOrMake } from '../../../support/memo.ts';
import { OPERATIONS } from '../operations.ts';
import type { Work } from '../work.ts';
import { type Atom, branchFor, type Formula } from './formula.ts';

export type Interval = readonly [least: number, most: number];

export const ANYTHING: Interval = [-Infinity, Infinity];
const EITHER: Interval = [0, 1];

export function hullOf(values: readonly number[]): Interval {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

function truthOf([least, most]: Interval): Interval {
  return least > 0 || most < 0 ? [1, 1] : least === 0 && most === 0 ? [0, 0] : EITHER;
}

const LOGICAL = new Set(['^', '|', '~', '<=>']);
/** These take their extremes where their operands do. */
const MONOTONE = new Set([...LOGICAL, '+', '*', '-', 'min', 'max', '<', '<=', '>', '>=', 'floor', 'ceil', 'round']);

function applied(name: string, left: Interval, right: Interval): Interval {
  const { apply, result } = OPERATIONS.get(name)!;
  const [[a, b], [c, d]] = LOGICAL.has(name) ? [truthOf(left), truthOf(right)] : [left, right];
  const isSettled = (a === b && c === d) || ((name === '==' || name === '~=') && (b < c || d < a));
  if (!isSettled && !MONOTONE.has(name)) return result === 'bool' ? EITHER : ANYTHING;
  const [w, x, y, z] = [apply(a, c), apply(a, d), apply(b, c), apply(b, d)];
  const least = Math.min(w, x, y, z);
  return Number.isNaN(least) ? ANYTHING : [least, Math.max(w, x, y, z)];
}

/** A function that bounds formulas which draw nothing, given bounds on the atoms. */
export function bounding(boundsOf: (atom: Atom) => Interval, work: Work): (formula: Formula) => Interval {
  const known = new Map<Formula, Interval>();
  const visit = (formula: Formula): Interval => {
    work.spend(2);
    if (formula.kind === 'constant') return [formula.value, formula.value];
    if (formula.kind === 'atom') return boundsOf(formula.atom);
    return lookUpOrMake(known, formula, () => {
      const [first, ...rest] = formula.operands.map(visit);
      if (formula.kind === 'select')
        return first[0] === first[1] ? rest[branchFor(formula.keys, first[0])] : hullOf(rest.flat());
      if (formula.kind !== 'operation') return ANYTHING;
      if (rest.length === 0) return applied(formula.name, first, first);
      return rest.reduce((left, right) => applied(formula.name, left, right), first);
    });
  };
  return visit;
}

/** `small <= large`, or `<`. */
interface Inequality {
  readonly small: Formula;
  readonly large: Formula;
  readonly isStrict: boolean;
}

export function inequalitiesOf(condition: Formula): Inequality[] {
  if (condition.kind !== 'operation') return [];
  const { name, operands } = condition;
  const [left, right] = operands;
  const isStrict = name.length === 1;
  return [
    ...(['<', '<=', '=='].includes(name) ? [{ small: left, large: right, isStrict }] : []),
    ...(['>', '>=', '=='].includes(name) ? [{ small: right, large: left, isStrict }] : []),
  ];
}

export function summandsOf(formula: Formula): readonly Formula[] {
  return formula.kind === 'operation' && formula.name === '+' ? formula.operands : [formula];
}

/** A bound can follow from another, as in `order <= stock` and `stock <= 5`. Longer chains than this are not followed. */
const ROUNDS = 4;

/** The bounds that the conditions set on integer atoms, each alone or in a sum on one side of a comparison. */
export function givenBounds(
  conditions: readonly Formula[],
  rangeOf: (atom: Atom) => Interval,
  work: Work,
): (atom: Atom) => Interval {
  const bounds = new Map<Atom, Interval>();
  const boundsOf = (atom: Atom): Interval => lookUpOrMake(bounds, atom, () => rangeOf(atom));
  const inequalities = conditions.flatMap(inequalitiesOf);
  for (let round = 0; round < ROUNDS; round++) {
    const bound = bounding(boundsOf, work);
    for (const { small, large, isStrict } of inequalities) {
      // With sign 1 this finds the largest values on the small side, and with -1 the least on the large side.
      const narrow = (side: Formula, limit: number, sign: 1 | -1): void => {
        const terms = summandsOf(side);
        const ends = terms.map((term) => sign * bound(term)[sign === 1 ? 0 : 1]);
        const open = ends.filter((end) => !Number.isFinite(end)).length;
        const total = ends.reduce((sum, end) => (Number.isFinite(end) ? sum + end : sum), 0);
        terms.forEach((term, at) => {
          const isOpen = !Number.isFinite(ends[at]);
          if (term.kind !== 'atom' || term.atom.fluent.range.kind !== 'int' || open > Number(isOpen)) return;
          const room = sign * limit - (isOpen ? total : total - ends[at]);
          const end = sign * (isStrict ? Math.ceil(room) - 1 : Math.floor(room)) + 0;
          const [least, most] = boundsOf(term.atom);
          bounds.set(term.atom, sign === 1 ? [least, Math.min(most, end)] : [Math.max(least, end), most]);
        });
      };
      narrow(small, bound(large)[1], 1);
      narrow(large, bound(small)[0], -1);
    }
  }
  return boundsOf;
}

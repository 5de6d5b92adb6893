// Ground expressions, with constants folded. Equal formulas are one object (hash consing), so what is worked out for
// one holds for all. Each mention of a random formula is a draw of its own.

import { LIMITS } from '../../../support/limits.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import type { Fluent } from '../check/domain.ts';
import { OPERATIONS } from '../operations.ts';
import type { Name } from '../syntax/tree.ts';
import type { Place, Work } from '../work.ts';

/** A ground fluent other than a non-fluent. */
export interface Atom {
  readonly name: string;
  readonly fluent: Fluent;
  readonly objects: readonly number[];
}

/** A distribution's name, at the place to blame for its parameters. */
export interface DrawName extends Name {
  /** Its parameters depend on neither the state nor the action. */
  readonly isConstant: boolean;
}

type Shape =
  | { readonly kind: 'constant'; readonly value: number }
  /** An intermediate fluent has one value in a step, which counts as a next value. */
  | { readonly kind: 'atom'; readonly atom: Atom; readonly isNext: boolean }
  | { readonly kind: 'operation'; readonly name: string }
  /** The operands are a selector, one branch for each key, and a branch for all other values. */
  | { readonly kind: 'select'; readonly keys: readonly number[] }
  /** The operands are the distribution's parameters. Those of `Discrete` are the weights of its values. */
  | { readonly kind: 'draw'; readonly name: DrawName; readonly values: readonly number[] };

export type Formula = Shape & {
  readonly id: number;
  readonly operands: readonly Formula[];
  readonly isRandom: boolean;
  readonly depth: number;
};

export type AtomFormula = Extract<Formula, { kind: 'atom' }>;

export class Formulas {
  readonly work: Work;
  private readonly known = new Map<string | number, Formula>();

  constructor(work: Work) {
    this.work = work;
  }

  constant(value: number): Formula {
    return this.known.get(value) ?? this.intern(value, { kind: 'constant', value: value + 0 }, []);
  }

  atom(atom: Atom, isNext: boolean): Formula {
    return this.intern(`:${atom.name}${isNext ? "'" : ''}`, { kind: 'atom', atom, isNext }, []);
  }

  operation(name: string, operands: readonly Formula[]): Formula {
    const { apply, identity, absorbing, result } = OPERATIONS.get(name)!;
    if (identity === undefined) {
      const [left, right = left] = operands;
      if (left.kind === 'constant' && right.kind === 'constant') return this.constant(apply(left.value, right.value));
      if (name === '=>') return this.operation('|', [this.operation('~', [left]), right]);
      return this.compound(name, { kind: 'operation', name }, operands);
    }
    this.work.spend(operands.length);
    let folded = identity;
    const rest: Formula[] = [];
    for (const operand of operands) {
      if (operand.kind === 'constant') folded = apply(folded, operand.value);
      else rest.push(operand);
    }
    if (rest.length === 0 || folded === absorbing) return this.constant(folded);
    if (folded !== identity) rest.unshift(this.constant(folded));
    if (rest.length > 1) return this.compound(name, { kind: 'operation', name }, rest);
    return result === 'bool' ? this.truthOf(rest[0]) : rest[0];
  }

  /** 0 or 1. */
  truthOf(formula: Formula): Formula {
    const isBoolean =
      formula.kind === 'atom'
        ? formula.atom.fluent.range.kind === 'bool'
        : formula.kind === 'operation' && OPERATIONS.get(formula.name)!.result === 'bool';
    return isBoolean ? formula : this.operation('~=', [formula, this.constant(0)]);
  }

  /** `branchAt` is asked only for the branches that can be taken. The last, after those of the keys, is for the rest. */
  select(selector: Formula, keys: readonly number[], branchAt: (position: number) => Formula): Formula {
    if (selector.kind === 'constant') return branchAt(branchFor(keys, selector.value));
    const branches = Array.from({ length: keys.length + 1 }, (_, position) => branchAt(position));
    if (branches.every((branch) => branch === branches[0])) return branches[0];
    return this.compound(`?${keys.join()}`, { kind: 'select', keys }, [selector, ...branches]);
  }

  ifThenElse(condition: Formula, whenTrue: Formula, whenFalse: Formula): Formula {
    return this.select(condition, [0], (position) => (position === 0 ? whenFalse : whenTrue));
  }

  draw(name: DrawName, values: readonly number[], operands: readonly Formula[]): Formula {
    return this.compound(`!${name.text} ${name.start} ${values.join()}`, { kind: 'draw', name, values }, operands);
  }

  /** The formula with each operand replaced. */
  rebuild(formula: Formula, replace: (operand: Formula) => Formula): Formula {
    const { operands } = formula;
    switch (formula.kind) {
      case 'operation':
        return this.operation(formula.name, operands.map(replace));
      case 'select':
        return this.select(replace(operands[0]), formula.keys, (position) => replace(operands[position + 1]));
      case 'draw':
        return this.draw(formula.name, formula.values, operands.map(replace));
      default:
        return formula;
    }
  }

  /** A function that replaces atoms throughout a formula, and remembers its results. */
  substitution(replace: (atom: AtomFormula) => Formula): (formula: Formula) => Formula {
    const results = new Map<Formula, Formula>();
    const visit = (formula: Formula): Formula =>
      lookUpOrMake(results, formula, () => (formula.kind === 'atom' ? replace(formula) : this.rebuild(formula, visit)));
    return visit;
  }

  private compound(label: string, shape: Shape, operands: readonly Formula[]): Formula {
    this.work.spend(operands.length);
    return this.intern(`${label} ${operands.map(({ id }) => id).join()}`, shape, operands);
  }

  private intern(key: string | number, shape: Shape, operands: readonly Formula[]): Formula {
    return lookUpOrMake(this.known, key, () => {
      const depth = operands.reduce((deepest, operand) => Math.max(deepest, operand.depth + 1), 0);
      this.work.limit('levels of nesting', depth, LIMITS.depth);
      this.work.spend(STEPS_PER_FORMULA);
      const isRandom = shape.kind === 'draw' || operands.some((operand) => operand.isRandom);
      return { ...shape, id: this.known.size, operands, isRandom, depth };
    });
  }
}

/** A formula takes as much memory as this many edges of a diagram, so that the limit on steps bounds both. */
const STEPS_PER_FORMULA = 20;

/** Formulas that all hold exactly when this one does. */
export function conjunctsOf(formula: Formula): Formula[] {
  const conjuncts = new Set([formula]);
  const isConjunction = (part: Formula): boolean => part.kind === 'operation' && part.name === '^';
  for (const part of conjuncts) if (isConjunction(part)) for (const operand of part.operands) conjuncts.add(operand);
  return [...conjuncts].filter((part) => !isConjunction(part) && !(part.kind === 'constant' && part.value !== 0));
}

export function isFalse(formula: Formula): boolean {
  return formula.kind === 'constant' && formula.value === 0;
}

export function isAction({ atom }: AtomFormula): boolean {
  return atom.fluent.role === 'action-fluent';
}

export function branchFor(keys: readonly number[], value: number): number {
  const position = keys.indexOf(value);
  return position < 0 ? keys.length : position;
}

export interface Placed extends Place {
  readonly formula: Formula;
}

/** The atoms that the formula reads, in the order in which it first mentions them. */
export function atomsOf(root: Formula, work: Work): AtomFormula[] {
  const seen = new Set<Formula>();
  const visit = (formula: Formula): void => {
    if (seen.has(formula)) return;
    seen.add(formula);
    work.spend(1 + formula.operands.length);
    formula.operands.forEach(visit);
  };
  visit(root);
  return [...seen].filter((formula) => formula.kind === 'atom');
}

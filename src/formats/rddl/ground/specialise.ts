// Puts an action's values in the place of the action fluents. An action sets few of them, so the work is done once
// with all at their defaults, and again only for the formulas above a fluent that the action sets.

import { lookUpOrMake } from '../../../support/memo.ts';
import type { Instance } from '../check/instance.ts';
import type { Atom, Formula, Formulas } from './formula.ts';

/** An action: the action fluents that differ from their defaults, and their values. */
export type Settings = ReadonlyMap<Atom, number>;

export class Specialiser {
  /** The roots under the action that sets nothing. */
  readonly atDefaults: readonly Formula[];
  private readonly roots: readonly Formula[];
  private readonly formulas: Formulas;
  private readonly withDefaults: (formula: Formula) => Formula;
  private readonly parents = new Map<Formula, Formula[]>();
  private readonly positions = new Map<Formula, number[]>();

  constructor(roots: readonly Formula[], instance: Instance, formulas: Formulas) {
    this.roots = roots;
    this.formulas = formulas;
    this.withDefaults = formulas.substitution((formula) => {
      const { fluent, objects } = formula.atom;
      return fluent.role === 'action-fluent' ? formulas.constant(instance.defaultOf(fluent, objects)) : formula;
    });
    this.atDefaults = roots.map(this.withDefaults);
    const enter = (formula: Formula): Formula[] =>
      lookUpOrMake(this.parents, formula, () => {
        for (const operand of formula.operands) enter(operand).push(formula);
        return [];
      });
    roots.forEach((root, position) => {
      enter(root);
      lookUpOrMake(this.positions, root, () => []).push(position);
    });
  }

  /** By position, the roots that differ under this action from what they are at the defaults. */
  changesUnder(settings: Settings): Map<number, Formula> {
    const { formulas } = this;
    const touched = new Set([...settings.keys()].map((atom) => formulas.atom(atom, false)));
    for (const formula of touched) for (const parent of this.parents.get(formula) ?? []) touched.add(parent);
    formulas.work.spend(touched.size);
    const results = new Map<Formula, Formula>();
    const visit = (formula: Formula): Formula => {
      if (!touched.has(formula)) return this.withDefaults(formula);
      if (formula.kind === 'atom') return formulas.constant(settings.get(formula.atom)!);
      return lookUpOrMake(results, formula, () => formulas.rebuild(formula, visit));
    };
    const changes = new Map<number, Formula>();
    for (const formula of touched) {
      for (const position of this.positions.get(formula) ?? []) {
        const result = visit(this.roots[position]);
        if (result !== this.atDefaults[position]) changes.set(position, result);
      }
    }
    return changes;
  }
}

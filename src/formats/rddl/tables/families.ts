import { lookUpOrMake } from '../../../support/memo.ts';
import type { Instance } from '../check/instance.ts';
import type { GroundAction } from '../ground/actions.ts';
import type { Constraint } from '../ground/dynamics.ts';
import { atomsOf, type Formula, type Formulas, type Placed } from '../ground/formula.ts';
import { Specialiser } from '../ground/specialise.ts';

/** One definition or reward term under every action. */
export type Family<Item extends Placed = Placed> = Item & {
  /** Under the actions that do not bear on it. */
  readonly usual: Formula;
  /** By the index of each action that does. */
  readonly exceptions: ReadonlyMap<number, Formula>;
};

export function familiesOf<Item extends Placed>(
  items: readonly Item[],
  actions: readonly GroundAction[],
  instance: Instance,
  formulas: Formulas,
): Family<Item>[] {
  const specialiser = new Specialiser(
    items.map(({ formula }) => formula),
    instance,
    formulas,
  );
  const families = items.map((item, at) => ({
    ...item,
    usual: specialiser.atDefaults[at],
    exceptions: new Map<number, Formula>(),
  }));
  actions.forEach(({ settings }, action) => {
    for (const [at, formula] of specialiser.changesUnder(settings)) families[at].exceptions.set(action, formula);
  });
  return families;
}

/** Leaves out of a formula the states that the invariants, or an action's preconditions, rule out. */
export class Guards {
  private readonly invariants: readonly Constraint[];
  private readonly actions: readonly GroundAction[];
  private readonly formulas: Formulas;
  private readonly atoms = new Map<Formula, Set<Formula>>();

  constructor(invariants: readonly Constraint[], actions: readonly GroundAction[], formulas: Formulas) {
    this.invariants = invariants;
    this.actions = actions;
    this.formulas = formulas;
  }

  /**
   * The family's distinct formulas, each with `harmless` where it does not apply. Only conditions on what a formula
   * reads anyway are used, so that its table does not grow.
   */
  casesOf({ usual, exceptions }: Family, harmless: number): Formula[] {
    const { formulas } = this;
    const guarded = (formula: Formula, inner: Formula, conditions: readonly Constraint[]): Formula => {
      formulas.work.spend(1 + conditions.length);
      const read = this.atomsIn(formula);
      const relevant = conditions
        .map((condition) => condition.formula)
        .filter((condition) => isSubset(this.atomsIn(condition), read));
      return formulas.ifThenElse(formulas.operation('^', relevant), inner, formulas.constant(harmless));
    };
    const inValidStates = new Map<Formula, Formula>();
    const cases = this.actions.map(({ conditions }, action) => {
      const formula = exceptions.get(action) ?? usual;
      return guarded(
        formula,
        lookUpOrMake(inValidStates, formula, () => guarded(formula, formula, this.invariants)),
        conditions,
      );
    });
    return [...new Set(cases)];
  }

  private atomsIn(formula: Formula): Set<Formula> {
    return lookUpOrMake(this.atoms, formula, () => new Set(atomsOf(formula, this.formulas.work)));
  }
}

function isSubset<Item>(part: ReadonlySet<Item>, whole: ReadonlySet<Item>): boolean {
  for (const item of part) if (!whole.has(item)) return false;
  return true;
}

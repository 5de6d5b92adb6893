// Sorts the constraints. One that reads no action fluent is an invariant, and any other is a precondition.

import { quote } from '../../../support/words.ts';
import type { Findings } from '../../reading/findings.ts';
import type { Instance } from '../check/instance.ts';
import { isNamed } from '../check/types.ts';
import type { Constraint } from './dynamics.ts';
import { type Atom, atomsOf, conjunctsOf, type Formulas, isAction, isFalse } from './formula.ts';
import { ANYTHING, givenBounds, hullOf, type Interval } from './intervals.ts';

export interface Constraints {
  readonly invariants: readonly Constraint[];
  readonly preconditions: readonly Constraint[];
  /** What the atom's type and the constraints allow. */
  readonly boundsOf: (atom: Atom) => Interval;
}

export function sortConstraints(
  constraints: readonly Constraint[],
  instance: Instance,
  { work }: Formulas,
): Constraints {
  const invariants: Constraint[] = [];
  const preconditions: Constraint[] = [];
  for (const constraint of constraints) {
    work.place = constraint;
    for (const formula of conjunctsOf(constraint.formula)) {
      (atomsOf(formula, work).some(isAction) ? preconditions : invariants).push({ ...constraint, formula });
    }
  }
  const rangeOf = ({ fluent: { range } }: Atom): Interval =>
    range.kind === 'bool' || isNamed(range) ? hullOf(instance.valuesOf(range)) : ANYTHING;
  const [ofStates, ofActions] = [invariants, preconditions].map((list) => list.map(({ formula }) => formula));
  // A precondition says where an action may be taken, and so it bounds no state.
  const stateBounds = givenBounds(ofStates, rangeOf, work);
  const actionBounds = givenBounds(ofActions, stateBounds, work);
  const boundsOf = (atom: Atom): Interval => (atom.fluent.role === 'action-fluent' ? actionBounds : stateBounds)(atom);
  return { invariants, preconditions, boundsOf };
}

export function startOf({ fluent, objects }: Atom, instance: Instance): number {
  return instance.factAbout(fluent, objects)?.value ?? instance.defaultOf(fluent, objects);
}

/** An instance that starts by breaking an invariant is at fault itself, at the value that it states if there is one. */
export function checkStart(
  invariants: readonly Constraint[],
  textAt: (span: Constraint['span']) => string,
  instance: Instance,
  formulas: Formulas,
  findings: Findings,
): void {
  const atStart = formulas.substitution(({ atom }) => formulas.constant(startOf(atom, instance)));
  const broken = new Set<Constraint['span']>();
  for (const { formula, span, suspect } of invariants) {
    if (broken.has(span) || !isFalse(atStart(formula))) continue;
    broken.add(span);
    const atoms = atomsOf(formula, formulas.work);
    const stated = atoms.map(({ atom }) => instance.factAbout(atom.fluent, atom.objects)).findLast(Boolean);
    const culprit = atoms.length === 0 ? 'The non-fluents break' : 'The initial state breaks';
    const place = (atoms.length === 0 ? suspect : stated?.span) ?? instance.name;
    findings.error(
      'constraint',
      `${culprit} the domain's constraint ${quote(textAt(span).replace(/\s+/g, ' '))}.`,
      place,
    );
  }
}

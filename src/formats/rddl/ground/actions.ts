// Lists the actions: the ways to set at most `max-nondef-actions` action fluents that the preconditions can allow.
// It is a backtracking search, which drops a set as soon as bounds show that no further setting can mend it.

import { LIMITS } from '../../../support/limits.ts';
import { grouped } from '../../../support/words.ts';
import { refuse, refuseSize } from '../../reading/findings.ts';
import type { Instance } from '../check/instance.ts';
import type { Constraints } from './constraints.ts';
import type { Constraint } from './dynamics.ts';
import { type Atom, atomsOf, conjunctsOf, type Formula, type Formulas, isFalse } from './formula.ts';
import { bounding, inequalitiesOf, type Interval, summandsOf } from './intervals.ts';
import { type Settings, Specialiser } from './specialise.ts';

export interface GroundAction {
  readonly name: string;
  readonly settings: Settings;
  /** What remains of the preconditions, which is all about the state. */
  readonly conditions: readonly Constraint[];
}

/** How much may still be added to a sum of action fluents, as in `[sum_{?x} move(?x)] <= 1`. */
interface Capacity {
  left: number;
}

interface Control {
  readonly atom: Atom;
  readonly usual: number;
  readonly others: readonly number[];
  /** Those that read it. */
  readonly preconditions: Formula[];
  readonly capacities: Capacity[];
}

/** Those that set fewer fluents come first, so `noop` leads where it is allowed. */
export function listActions(
  atoms: readonly Atom[],
  concurrency: number,
  constraints: Constraints,
  instance: Instance,
  formulas: Formulas,
): GroundAction[] {
  const { work } = formulas;
  const { preconditions, boundsOf } = constraints;
  work.place = { subject: 'the list of actions', span: instance.name };
  const controls = controlsOf(atoms, constraints, instance, formulas);
  const positions = new Map(atoms.map((atom, position) => [atom, position]));
  const specialiser = new Specialiser(
    preconditions.map(({ formula }) => formula),
    instance,
    formulas,
  );
  const unmet = [...preconditions.keys()].filter((at) => conjunctsOf(specialiser.atDefaults[at]).length > 0);
  const demanding = unmet.filter((at) => isFalse(specialiser.atDefaults[at])).map((at) => preconditions[at].formula);
  const settings = new Map<Atom, number>();
  const actions: GroundAction[] = [];

  const offer = (): void => {
    const changes = specialiser.changesUnder(settings);
    const conditions = [...new Set([...unmet, ...changes.keys()])].flatMap((at) =>
      conjunctsOf(changes.get(at) ?? specialiser.atDefaults[at]).map((formula) => ({ ...preconditions[at], formula })),
    );
    work.spend(unmet.length + conditions.length);
    if (conditions.some(({ formula }) => isFalse(formula))) return;
    if (actions.length === LIMITS.actions) {
      refuse(
        'limit',
        `The instance allows more than the limit of ${grouped(LIMITS.actions)} actions. Lower max-nondef-actions.`,
        instance.name,
      );
    }
    actions.push({ name: nameOf(settings, instance), settings: new Map(settings), conditions });
  };
  /** With the controls up to this one settled, and the rest open. */
  const isHopeful = (last: number): boolean => {
    const bound = bounding((atom): Interval => {
      const position = positions.get(atom) ?? Infinity;
      if (position > last) return boundsOf(atom);
      const value = settings.get(atom) ?? controls[position].usual;
      return [value, value];
    }, work);
    const canHold = (formula: Formula): boolean => bound(formula).some((end) => end !== 0);
    return controls[last].preconditions.every(canHold) && demanding.every(canHold);
  };
  const extend = (first: number): void => {
    offer();
    if (settings.size >= concurrency) return;
    work.limit('action fluents set at once', settings.size, LIMITS.depth);
    for (let position = first; position < controls.length; position++) {
      const { atom, usual, others, capacities } = controls[position];
      for (const value of others) {
        work.spend(1 + capacities.length);
        if (capacities.some(({ left }) => left < value - usual)) continue;
        settings.set(atom, value);
        for (const capacity of capacities) capacity.left -= value - usual;
        if (settings.size === concurrency || isHopeful(position)) extend(position + 1);
        for (const capacity of capacities) capacity.left += value - usual;
        settings.delete(atom);
      }
    }
  };
  extend(0);
  return actions.sort((a, b) => a.settings.size - b.settings.size);
}

function controlsOf(
  atoms: readonly Atom[],
  { preconditions, boundsOf }: Constraints,
  instance: Instance,
  { work }: Formulas,
): Control[] {
  const controls = new Map<Atom, Control>();
  for (const atom of atoms) {
    const usual = instance.defaultOf(atom.fluent, atom.objects);
    const values =
      atom.fluent.range.kind === 'int' ? wholeNumbersIn(boundsOf(atom), atom) : instance.valuesOf(atom.fluent.range);
    work.spend(values.length);
    controls.set(atom, {
      atom,
      usual,
      others: values.filter((value) => value !== usual),
      preconditions: [],
      capacities: [],
    });
  }
  const bound = bounding(boundsOf, work);
  for (const { formula } of preconditions) {
    for (const { atom } of atomsOf(formula, work)) controls.get(atom)?.preconditions.push(formula);
    for (const { small, large } of inequalitiesOf(formula)) {
      const capacity = { left: bound(large)[1] - bound(small)[0] };
      for (const term of new Set(summandsOf(small))) {
        const control = term.kind === 'atom' ? controls.get(term.atom) : undefined;
        if (control?.usual === bound(term)[0]) control.capacities.push(capacity);
      }
    }
  }
  return [...controls.values()];
}

function wholeNumbersIn([least, most]: Interval, { name, fluent }: Atom): number[] {
  if (!Number.isFinite(least) || !Number.isFinite(most)) {
    const [end, example] = Number.isFinite(least) ? ['upper', `<= ${least + 9}`] : ['lower', '>= 0'];
    refuse(
      'unbounded',
      `The integer action-fluent ${name} has no ${end} bound. Give one in action-preconditions, such as "${name} ${example};".`,
      fluent.name,
    );
  }
  refuseSize(`values of ${name}`, most - least + 1, LIMITS.actions, fluent.name);
  return Array.from({ length: most - least + 1 }, (_, at) => least + at);
}

/** `noop`, `reboot(c1)`, `advance(a)+advance(b)` or `order=3`. */
function nameOf(settings: Settings, instance: Instance): string {
  const parts = [...settings].map(([{ name, fluent }, value]) =>
    fluent.range.kind === 'bool' && value === 1 && name !== 'noop'
      ? name
      : `${name}=${instance.nameOf(value, fluent.range)}`,
  );
  return parts.join('+') || 'noop';
}

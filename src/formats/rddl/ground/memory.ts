// A sensor reads the state after the step, and an observation in RDDL may also read the state before it. Where the
// action can have changed a fluent, a variable such as `previous(running(c1))` carries its earlier value over.

import { lookUpOrMake } from '../../../support/memo.ts';
import type { Instance } from '../check/instance.ts';
import type { Definition, Dynamics } from './dynamics.ts';
import { type Atom, atomsOf, type Formula, type Formulas, isAction } from './formula.ts';
import { type Settings, Specialiser } from './specialise.ts';

export function withMemory(
  dynamics: Dynamics,
  actions: readonly Settings[],
  instance: Instance,
  formulas: Formulas,
): Dynamics {
  const { variables, sensors } = dynamics;
  const known = new Map<Formula, Atom[]>();
  const earlierIn = (formula: Formula): Atom[] =>
    lookUpOrMake(known, formula, () =>
      atomsOf(formula, formulas.work).flatMap((read) => (read.isNext || isAction(read) ? [] : read.atom)),
    );
  const readers = sensors.filter(({ formula }) => earlierIn(formula).length > 0);
  if (readers.length === 0) return dynamics;

  const positions = new Map(variables.map(({ atom }, position) => [atom, position]));
  const specialiser = new Specialiser(
    [...variables, ...readers].map(({ formula }) => formula),
    instance,
    formulas,
  );
  const changed = new Set<Atom>();
  for (const settings of actions) {
    const changes = specialiser.changesUnder(settings);
    const formulaAt = (position: number): Formula => changes.get(position) ?? specialiser.atDefaults[position];
    const read = readers.flatMap((_, reader) => earlierIn(formulaAt(variables.length + reader)));
    formulas.work.spend(readers.length + read.length);
    for (const atom of read) if (formulaAt(positions.get(atom)!) !== formulas.atom(atom, false)) changed.add(atom);
  }

  const copies = new Map<Atom, Definition>();
  for (const { atom, span } of variables.filter((variable) => changed.has(variable.atom))) {
    const copy = { ...atom, name: `previous(${atom.name})` };
    copies.set(atom, { atom: copy, formula: formulas.atom(atom, false), subject: copy.name, span });
  }
  const afterStep = formulas.substitution((read) =>
    read.isNext || isAction(read) ? read : formulas.atom(copies.get(read.atom)?.atom ?? read.atom, true),
  );
  return {
    ...dynamics,
    variables: [...variables, ...copies.values()],
    sensors: sensors.map((sensor) => ({ ...sensor, formula: afterStep(sensor.formula) })),
  };
}

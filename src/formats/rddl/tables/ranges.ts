// The values of numeric variables. Where the constraints give no narrow range, it is the least fixed point of the
// definitions, from the initial state: abstract interpretation with a set of values for each variable. It ignores how
// variables go together, so it finds no bound for one that only another variable's value keeps from growing.

import { LIMITS } from '../../../support/limits.ts';
import { grouped } from '../../../support/words.ts';
import { refuse } from '../../reading/findings.ts';
import type { Instance } from '../check/instance.ts';
import { type Constraints, startOf } from '../ground/constraints.ts';
import type { Definition } from '../ground/dynamics.ts';
import type { Atom, Formula, Formulas } from '../ground/formula.ts';
import { Compiler, orderOf } from './compiler.ts';
import type { Family, Guards } from './families.ts';
import { type Range, Variables } from './variables.ts';

interface Context {
  readonly instance: Instance;
  readonly formulas: Formulas;
  readonly constraints: Constraints;
  readonly guards: Guards;
}

/** So the values of all variables together keep to about the limit that other formats have. */
const STEPS_PER_VALUE = LIMITS.groundingSteps / LIMITS.allValues;

function isNumeric({ fluent }: Atom): boolean {
  return fluent.range.kind === 'int' || fluent.range.kind === 'real';
}

export function rangesOf(
  states: readonly Family<Definition>[],
  sensors: readonly Family<Definition>[],
  context: Context,
): { variables: Variables; signals: Range[] } {
  const variables = new Variables(states.map(({ atom }) => ({ atom, values: firstValues(atom, context) })));
  // NaN stands for a state that is ruled out, since no range takes it in.
  const casesOf = (family: Family): Formula[] => context.guards.casesOf(family, NaN);
  const open = states.flatMap((family, index) => {
    const [least, most] = context.constraints.boundsOf(family.atom);
    const isFull = !isNumeric(family.atom) || variables.ranges[index].values.length > most - least;
    return isFull ? [] : { family, index, cases: casesOf(family) };
  });
  for (let isGrowing = true; isGrowing;) {
    isGrowing = false;
    for (const { family, index, cases } of open) {
      for (;;) {
        const { atom, values: before } = variables.ranges[index];
        const values = widened(before, family, cases, variables, context);
        if (values.length === before.length) break;
        variables.ranges[index] = { atom, values };
        isGrowing = true;
      }
    }
  }
  const signals = sensors.map((family): Range => {
    const { atom } = family;
    const first = firstValues(atom, context);
    return { atom, values: isNumeric(atom) ? widened(first, family, casesOf(family), variables, context) : first };
  });
  const empty = [...variables.ranges, ...signals].find(({ values }) => values.length === 0)?.atom;
  if (empty !== undefined) refuse('empty-list', `${empty.name} has no value that it can take.`, empty.fluent.name);
  return { variables, signals };
}

function firstValues(atom: Atom, { instance, constraints, formulas }: Context): number[] {
  const { role, range } = atom.fluent;
  const [least, most] = constraints.boundsOf(atom);
  formulas.work.place = { subject: `the range of ${atom.name}`, span: atom.fluent.name };
  let values: number[] = [];
  if (!isNumeric(atom)) values = instance.valuesOf(range);
  else if (most - least < LIMITS.integerValues)
    values = Array.from({ length: most - least + 1 }, (_, at) => least + at);
  else if (role === 'state-fluent') values = [startOf(atom, instance)];
  formulas.work.spend(STEPS_PER_VALUE * values.length);
  return values;
}

/** The values, and those that one step can lead to within the given bounds. */
function widened(
  values: readonly number[],
  family: Family<Definition>,
  cases: readonly Formula[],
  variables: Variables,
  { constraints, formulas: { work } }: Context,
): number[] {
  const { atom } = family;
  const { name, fluent } = atom;
  const [least, most] = constraints.boundsOf(atom);
  const isValue = fluent.range.kind === 'int' ? Number.isSafeInteger : Number.isFinite;
  work.place = { subject: `the range of ${name}`, span: fluent.name };
  work.spend(values.length);
  const order = orderOf(family.formula, variables, work);
  // An intermediate fluent has no value until its own turn has come.
  if (order.some((slot) => variables.at(slot).values.length === 0)) return [...values];
  const compiler = new Compiler(order, variables, work);
  const found = new Set(values);
  for (const formula of cases) {
    compiler.table(formula, ({ chances }) => {
      for (const value of chances.keys()) if (isValue(value) && value >= least && value <= most) found.add(value);
    });
  }
  if (found.size <= LIMITS.integerValues) return [...found].sort((a, b) => a - b);
  const advice =
    fluent.role === 'state-fluent'
      ? ` Bound it with min and max, or in state-invariants, as in "${name} >= 0 ^ ${name} <= 9;".`
      : '';
  return refuse(
    'unbounded',
    `No range of up to ${grouped(LIMITS.integerValues)} values is given or can be proven for the ${fluent.role} ${name}.${advice}`,
    fluent.name,
  );
}

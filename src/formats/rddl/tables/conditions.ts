// What remains of an action's preconditions becomes its `when`.

import { constantTable, mapLeaves, type Table } from '../../../model/table.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import { refuse } from '../../reading/findings.ts';
import type { GroundAction } from '../ground/actions.ts';
import { atomsOf, type Formula, type Formulas } from '../ground/formula.ts';
import { Compiler, orderOf } from './compiler.ts';
import type { Hazard } from './defects.ts';
import type { Variables } from './variables.ts';

const ALWAYS = constantTable(true);

interface Conditions {
  /** By action. Undefined holds everywhere. */
  readonly tables: readonly (Table<boolean> | undefined)[];
  readonly deadEnds: readonly Hazard[];
}

/** A model needs an action in every state, so the first one is also allowed where the preconditions allow none. */
export function conditionsOf(
  actions: readonly GroundAction[],
  ended: Formula,
  isVisible: boolean,
  variables: Variables,
  formulas: Formulas,
): Conditions {
  const { work } = formulas;
  const known = new Map<Formula, Table<boolean>>();
  const tableOf = (formula: Formula): Table<boolean> =>
    lookUpOrMake(known, formula, () =>
      formula === formulas.constant(1)
        ? ALWAYS
        : new Compiler(orderOf(formula, variables, work), variables, work).table(
            formula,
            ({ chances }) => !chances.has(0),
          ),
    );
  const isAlways = (formula: Formula): boolean => tableOf(formula).leaves.every(Boolean);

  const allowed = actions.map(({ name, conditions }) => {
    for (const { formula, span } of conditions) {
      work.place = { subject: `the preconditions of ${name}`, span };
      if (isVisible || isAlways(formula)) continue;
      const hidden = atomsOf(formula, work)[0].atom.name;
      refuse(
        'condition',
        `This constraint makes the action ${name} depend on ${hidden}, which the agent cannot see. Let the action fail in cpfs, or charge for it in the reward.`,
        span,
      );
    }
    const formula = formulas.operation(
      '^',
      conditions.map((condition) => condition.formula),
    );
    return isAlways(formula) ? formulas.constant(1) : formula;
  });
  const whenOf = (formula: Formula): Table<boolean> | undefined => (isAlways(formula) ? undefined : tableOf(formula));
  const some = formulas.operation('|', [...new Set(allowed)]);
  if (some.kind === 'constant') return { tables: allowed.map(whenOf), deadEnds: [] };

  const place = { subject: 'the preconditions', span: actions[0].conditions[0].span };
  work.place = place;
  if (!isAlways(some)) allowed[0] = formulas.operation('|', [allowed[0], formulas.operation('~', [some])]);
  const goesOn = formulas.operation('|', [some, ended]);
  const defect = { problem: 'allow no action', remedy: `${actions[0].name} is allowed there` };
  const table = mapLeaves(tableOf(goesOn), (holds) => (holds ? undefined : defect));
  return {
    tables: allowed.map(whenOf),
    deadEnds: isAlways(goesOn) ? [] : [{ ...place, suspects: [defect], tableUnder: () => table }],
  };
}

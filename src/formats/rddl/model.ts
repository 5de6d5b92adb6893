// From a checked instance to a model: ground it, list its actions, find its variables' values, and build the tables.

import { type Action, certainly, type Model, type Variable } from '../../model/model.ts';
import type { Overrides } from '../../model/problem.ts';
import { constantTable } from '../../model/table.ts';
import type { Span } from '../../support/finding.ts';
import { LIMITS } from '../../support/limits.ts';
import { settleTiming, uniformStart } from '../reading/assemble.ts';
import { type Findings, refuse, refuseSize } from '../reading/findings.ts';
import { isIntermediate } from './check/domain.ts';
import type { Instance } from './check/instance.ts';
import { type GroundAction, listActions } from './ground/actions.ts';
import { checkStart, sortConstraints, startOf } from './ground/constraints.ts';
import { groundDynamics } from './ground/dynamics.ts';
import { type Atom, Formulas, type Placed } from './ground/formula.ts';
import { Grounder } from './ground/grounder.ts';
import { withMemory } from './ground/memory.ts';
import { additiveTerms } from './ground/reward-terms.ts';
import type { InstanceBlock } from './syntax/tree.ts';
import { conditionsOf } from './tables/conditions.ts';
import { reportDefects } from './tables/defects.ts';
import { familiesOf, type Family, Guards } from './tables/families.ts';
import { rangesOf } from './tables/ranges.ts';
import { TableBuilder } from './tables/tables.ts';
import type { Range } from './tables/variables.ts';
import { Work } from './work.ts';

/** A model, and the ground fluents behind its variables and actions. */
export interface Grounded {
  readonly model: Model;
  readonly states: readonly Atom[];
  readonly observations: readonly Atom[];
  readonly actions: readonly GroundAction[];
}

interface Texts {
  readonly characters: number;
  textAt(span: Span): string;
}

/** Null if there are errors. */
export function groundModel(
  instance: Instance,
  block: InstanceBlock,
  overrides: Overrides,
  texts: Texts,
  findings: Findings,
): Grounded | null {
  const timing = timingOf(block, overrides, findings);
  const work = new Work(texts.characters);
  const formulas = new Formulas(work);
  const grounder = new Grounder(instance, formulas);
  const given = groundDynamics(grounder, [...instance.domain.block.terminations, ...block.terminations]);
  if (given.variables.length === 0)
    refuse('no-state', 'The instance has no state-fluent. Are its objects missing?', block.name);
  const constraints = sortConstraints(given.constraints, instance, formulas);
  checkStart(constraints.invariants, (span) => texts.textAt(span), instance, formulas, findings);
  if (findings.errorCount > 0) return null;

  const actions = listActions(grounder.atomsIn('action-fluent'), concurrencyOf(block), constraints, instance, formulas);
  if (actions.length === 0)
    refuse(
      'no-action',
      'No action meets both the preconditions and max-nondef-actions.',
      block.concurrency ?? block.name,
    );
  const dynamics = withMemory(
    given,
    actions.map(({ settings }) => settings),
    instance,
    formulas,
  );
  work.place = dynamics.reward;
  const terms = additiveTerms(dynamics.reward.formula, formulas).map((formula) => ({ ...dynamics.reward, formula }));
  const variableCount = dynamics.variables.length + dynamics.sensors.length;
  refuseSize('state and observation variables', variableCount, LIMITS.variables, block.name);
  refuseSize(
    'actions times variables and reward terms',
    actions.length * (variableCount + terms.length),
    LIMITS.actionEntries,
    block.name,
  );

  const underEachAction = <Item extends Placed>(items: readonly Item[]): Family<Item>[] => {
    work.place = { subject: 'the effects of the actions', span: block.name };
    return familiesOf(items, actions, instance, formulas);
  };
  const [nextValues, readings] = [dynamics.variables, dynamics.sensors].map(underEachAction);
  const guards = new Guards(constraints.invariants, actions, formulas);
  const { variables, signals } = rangesOf(nextValues, readings, { instance, formulas, constraints, guards });
  const visible = ![...instance.domain.fluents.values()].some(({ role }) => role === 'observ-fluent');
  const conditions = conditionsOf(actions, dynamics.ended, visible, variables, formulas);
  const builder = new TableBuilder(variables, guards, actions.length, work);
  const transitions = builder.transitions(nextValues);
  const sensors = builder.sensors(readings, signals);
  const rewards = builder.rewards(underEachAction(terms));

  const variableOf = ({ atom, values }: Range): Variable => ({
    name: atom.name,
    values: values.map((value) => instance.nameOf(value, atom.fluent.range)),
  });
  const model: Model = {
    name: block.name.text,
    ...timing,
    objective: 'reward',
    states: variables.ranges.map((range) => ({ ...variableOf(range), visible })),
    observations: signals.map(variableOf),
    initial: variables.ranges.map(({ atom, values }) =>
      constantTable(certainly(isIntermediate(atom.fluent) ? 0 : values.indexOf(startOf(atom, instance)))),
    ),
    actions: actions.map(({ name }, at): Action => {
      const when = conditions.tables[at];
      return {
        name,
        stages: null,
        ...(when && { when }),
        transitions: transitions[at],
        sensors: sensors[at],
        rewards: rewards[at],
      };
    }),
  };
  reportDefects(model, [...conditions.deadEnds, ...builder.hazards], findings);

  return {
    model: overrides.initial === 'uniform' ? { ...model, initial: uniformStart(model.states) } : model,
    states: variables.ranges.map(({ atom }) => atom),
    observations: signals.map(({ atom }) => atom),
    actions,
  };
}

function timingOf(block: InstanceBlock, overrides: Overrides, findings: Findings): Pick<Model, 'horizon' | 'discount'> {
  const finite = block.horizon?.value === Infinity ? undefined : block.horizon;
  const [discount, horizon] = [block.discount, finite].map((span) => span && { value: span.value, span });
  const timing = { discount, horizon, example: '"discount = 0.95;"', span: block.name };
  return settleTiming(timing, { ...overrides, constants: undefined }, findings);
}

function concurrencyOf({ concurrency }: InstanceBlock): number {
  if (concurrency === undefined) return Infinity;
  const { value } = concurrency;
  if (value === Infinity || (Number.isInteger(value) && value >= 0)) return value;
  return refuse('number', 'max-nondef-actions must be a whole number, or pos-inf.', concurrency);
}

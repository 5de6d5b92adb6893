import type { Diagram } from '../../model/diagram-store.ts';
import type { Conditional } from '../../model/model.ts';
import { type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { slotsOf, type Table } from '../../model/table.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { unlessPersistent, unlessUniform } from '../reading/assemble.ts';
import type { Axis } from '../reading/axis.ts';
import { conditionalFromDiagram, networkFromFactors, type Weights } from '../reading/diagram-tables.ts';
import {
  dereference,
  type DiagramContext,
  evaluate,
  type Expression,
  locate,
  operandsOf,
  refusingOversize,
} from '../reading/expression.ts';
import { refuse } from '../reading/findings.ts';
import { withinSize } from '../reading/numbers.ts';
import type { SpuddAction } from './parse.ts';

export interface SpuddContext extends DiagramContext {
  /** What has been built from each diagram, so that actions share it and its errors are reported once. */
  readonly conditionals: Map<string, Conditional | null>;
  readonly terms: Map<Diagram, Table<number>>;
}

export function initialNetwork(init: Expression, variables: readonly Axis[], context: SpuddContext): Conditional[] {
  return refusingOversize(context, init, () => {
    const factors = operandsOf(init, 'product', context).map((factor) => {
      const diagram = evaluate(factor, context);
      const primed = [...context.store.support(diagram)].find((slot) => slotKind(slot) !== 'current');
      if (primed === undefined) return diagram;
      return refuse(
        'parent',
        `"init" can only test unprimed variables, but tests ${context.axes.get(primed)!.name}.`,
        factor,
      );
    });
    return networkFromFactors(
      factors,
      variables,
      { subject: 'initial weights', rows: 'weights', locate: () => init },
      context,
    );
  });
}

/** Null where a next value persists or an observation is uniform. */
export function conditionalOf(action: SpuddAction, variable: Axis, context: SpuddContext): Conditional | null {
  const isState = slotKind(variable.slot) === 'next';
  const stem = variable.name.slice(0, -1);
  const given = action.tables.get(variable);
  if (given === undefined) {
    const advice = isState
      ? `If it keeps its value, write "${stem} (SAME${stem})".`
      : 'Add one between "observe" and "endobserve".';
    refuse('missing-table', `The action ${action.name.text} has no table for ${stem}. ${advice}`, action.name);
  }
  const { label, expression } = given;
  const target = dereference(expression);
  if (target.kind === 'same' && target.next === variable) return null;

  return refusingOversize(context, expression, () => {
    const diagram = evaluate(expression, context);
    const key = `${diagram} ${variable.slot} ${action.isWeights}`;
    if (context.conditionals.has(key)) return context.conditionals.get(key)!;
    context.conditionals.set(key, null);
    const weights: Weights = {
      subject: `probabilities of ${variable.name} in action ${action.name.text}`,
      rows: action.isWeights ? 'weights' : 'exact',
      locate: (values) => locate(expression, values),
    };
    if (ignoresVariable(diagram, variable, action.isWeights, context)) {
      refuse(
        'old-dialect',
        `The table for ${stem} never tests ${variable.name}. Each path must end in a branch on it; leaves that give the chance of one value belong to SPUDD's older dialect.`,
        label,
      );
    }
    const table = conditionalFromDiagram(diagram, variable, weights, context);
    const isForbidden = (slot: Slot): boolean =>
      isState ? slotKind(slot) === 'observation' : slotKind(slot) !== 'next';
    const forbidden = slotsOf(table).find(isForbidden);
    if (forbidden !== undefined) {
      const rule = isState
        ? 'A next value cannot depend on an observation.'
        : 'An observation can only depend on primed state variables.';
      refuse(
        'parent',
        `In action ${action.name.text}, ${variable.name} depends on ${context.axes.get(forbidden)!.name}. ${rule}`,
        label,
      );
    }
    const size = variable.values.length;
    const result = isState ? unlessPersistent(table, slotVariable(variable.slot), size) : unlessUniform(table, size);
    context.conditionals.set(key, result);
    return result;
  });
}

/** A constant is a uniform distribution, and weights are rescaled; any other table must test its own variable. */
function ignoresVariable(diagram: Diagram, variable: Axis, isWeights: boolean, { store }: SpuddContext): boolean {
  return !isWeights && store.constantValue(diagram) === undefined && !store.support(diagram).has(variable.slot);
}

export function rewardTerms(expression: Expression | undefined, sign: 1 | -1, context: SpuddContext): Table<number>[] {
  if (expression === undefined) return [];
  const { store, terms } = context;
  return refusingOversize(context, expression, () =>
    scaledTerms(expression, sign, context).map(({ term, scale }) => {
      const diagram = store.map(evaluate(term, context), (value) => withinSize(scale * value, term));
      return lookUpOrMake(terms, diagram, () => store.toTable(diagram));
    }),
  );
}

/** Also opens a sum that is multiplied by constants, such as `[* (-1) [+ ...]]`. */
function scaledTerms(
  expression: Expression,
  scale: number,
  context: SpuddContext,
): { term: Expression; scale: number }[] {
  return operandsOf(expression, 'sum', context).flatMap((term) => {
    const factors = term.kind === 'product' ? operandsOf(term, 'product', context) : [];
    const others = factors.filter(({ kind }) => kind !== 'number');
    if (others.length !== 1 || others[0].kind !== 'sum') return { term, scale };
    const product = factors.reduce((all, factor) => (factor.kind === 'number' ? all * factor.value : all), scale);
    return scaledTerms(others[0], product, context);
  });
}

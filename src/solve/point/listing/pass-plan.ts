// Variable elimination on a dense table: the order in which an action's variables are drawn, and the table that is held
// between two draws. A ring of N machines has 4^N transition probabilities, but these tables have 2^(N+1) entries.

import type { Action, Conditional } from '../../../model/model.ts';
import { transitionOrder } from '../../../model/network.ts';
import { currentSlot, nextSlot, type Slot, slotVariable } from '../../../model/slot.ts';
import type { TableRef } from '../../../model/table.ts';
import { planMoves, resolvedSlot } from '../../move-plan.ts';
import { arrivalVariables, type Frame, variablesOf } from './frame.ts';

/** One dimension of a table. */
export interface Digit {
  readonly slot: Slot;
  /** A visible variable has only those that it can take here. */
  readonly values: readonly number[];
}

/** The last digit is fastest. */
export type Layer = readonly Digit[];

/** Draws one variable, or none, and sums out the digits that `to` lacks. */
export interface PlannedPass {
  readonly from: Layer;
  readonly to: Layer;
  readonly draw: { readonly slot: Slot; readonly conditional: Conditional; readonly parents: readonly Slot[] } | null;
}

export interface PassPlan {
  /** The last one's table has the visible digits first, and then the hidden ones as arrivals are listed. */
  readonly passes: readonly PlannedPass[];
  /** The visible digits of the last table. */
  readonly seen: Layer;
  readonly largestLayer: number;
  /** The joint values that one pass looks up. */
  readonly largestLookUp: number;
  /** An estimate, for one push or pull. */
  readonly work: number;
}

export function layerSize(layer: Layer): number {
  return layer.reduce((size, { values }) => size * values.length, 1);
}

/** The current visible values must be assigned. It assigns the next ones that they decide. */
export function planPasses(frame: Frame, action: Action): PassPlan {
  const { model, assignment } = frame;
  const whole = (variable: number, slot: Slot): Digit => ({ slot, values: [...model.states[variable].values.keys()] });
  const arriving = arrivalVariables(frame, frame.joint);
  const finalSlots = arriving.map((variable) => resolvedSlot(action, nextSlot(variable)));
  const held = variablesOf(frame.hidden).filter((variable) => frame.lasting.has(variable));
  // Drawing the last variable first leaves what has been drawn in one piece, at the fast end of the table.
  const order = transitionOrder(action, arriving.toReversed());
  const known = new Set(variablesOf(frame.visible).map(currentSlot));
  const arranged = (layer: Layer): Layer =>
    layer.toSorted((one, other) => finalSlots.indexOf(one.slot) - finalSlots.indexOf(other.slot));

  const passes: PlannedPass[] = [];
  let layer: Layer = held.map((variable) => whole(variable, currentSlot(variable)));
  // One at a time, since an action that resets every variable would otherwise look all their joint values up.
  const sumOut = (isUnread: (digit: Digit) => boolean): void => {
    for (const digit of layer.filter(isUnread)) {
      const to = arranged(layer.filter((other) => other !== digit));
      passes.push({ from: layer, to, draw: null });
      layer = to;
    }
  };
  for (const { forgets, ...draw } of planMoves(action, order, held.map(currentSlot), finalSlots)) {
    sumOut(({ slot }) => forgets.includes(slot) && !draw.parents.includes(slot));
    const variable = slotVariable(draw.slot);
    const digit = model.states[variable].visible
      ? { slot: draw.slot, values: possibleValues(draw.conditional, known, assignment) }
      : whole(variable, draw.slot);
    const kept = layer.filter(({ slot }) => !forgets.includes(slot));
    if (digit.values.length === 1) {
      known.add(digit.slot);
      assignment[digit.slot] = digit.values[0];
      if (kept.length === layer.length) continue;
    }
    const to = arranged(digit.values.length === 1 ? kept : [...kept, digit]);
    passes.push({ from: layer, to, draw: digit.values.length === 1 ? null : draw });
    layer = to;
  }
  sumOut(({ slot }) => !finalSlots.includes(slot));
  if (passes.length === 0) passes.push({ from: layer, to: layer, draw: null });

  const sizes = passes.map(({ from, to }) => Math.max(layerSize(from), layerSize(to)));
  return {
    passes,
    seen: layer.filter(({ slot }) => model.states[slotVariable(slot)].visible),
    largestLayer: Math.max(...sizes),
    largestLookUp: Math.max(...passes.map((pass) => layerSize(involvedIn(pass)))),
    work: passes.reduce((sum, { from, to }) => sum + layerSize([...new Set([...from, ...to])]) / 2, 0),
  };
}

/** The digits before the pass that it reads or sums out. */
export function involvedIn({ from, to, draw }: PlannedPass): Layer {
  return from.filter((digit) => !to.includes(digit) || draw?.parents.includes(digit.slot));
}

function possibleValues(
  { root, nodes, leaves }: Conditional,
  known: ReadonlySet<Slot>,
  assignment: Int32Array,
): number[] {
  const reached = new Set<TableRef>([root]);
  const values = new Set<number>();
  for (const ref of reached) {
    if (ref < 0) leaves[~ref].values.forEach((value) => values.add(value));
    else if (known.has(nodes[ref].slot)) reached.add(nodes[ref].children[assignment[nodes[ref].slot]]);
    else nodes[ref].children.forEach((child) => reached.add(child));
  }
  return [...values].sort((a, b) => a - b);
}

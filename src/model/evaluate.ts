import { DiagramStore } from './diagram-store.ts';
import { expectInitially } from './expectation.ts';
import { arrivalDiagram, type Layout, layoutVariables } from './layout.ts';
import { mixturesIn } from './mixtures.ts';
import { type Model, slotSize } from './model.ts';
import { initialOrder, variablesRead } from './network.ts';
import { currentSlot } from './slot.ts';
import { denseSet, type ValueFunction } from './value-function.ts';
import { slotOrder } from './variable-order.ts';
import { dot, maximum } from './vector-math.ts';

/**
 * The value at the model's initial belief, with the most stages to go. The belief stays factored. It is for dense sets:
 * what sums of terms promise is no figure to report.
 */
export function valueAtStart(model: Model, valueFunction: ValueFunction): number {
  const stage = valueFunction.stages.at(-1)!;
  return startBeliefs(model, { ...stage, sets: stage.sets.map(denseSet) }).reduce(
    (sum, { set, mass }) => sum + maximum(stage.sets[set].vectors.map(({ values }) => dot(values, mass))),
    0,
  );
}

interface StartBelief {
  readonly set: number;
  /** By block. It sums to the probability that the agent starts so. */
  readonly mass: Float64Array;
}

/** One for each thing that the agent can see before its first action. */
function startBeliefs(model: Model, layout: Layout): StartBelief[] {
  const isVisible = (variable: number): boolean => model.states[variable].visible;
  const telling = [...model.states.keys()].filter(
    (variable) => isVisible(variable) && !variablesRead(model.initial[variable], 'current').every(isVisible),
  );
  const seen = initialOrder(model, [...layoutVariables(layout), ...telling]).filter(isVisible);

  const store = new DiagramStore({ sizeOf: (slot) => slotSize(model, slot), order: slotOrder(model) });
  const mixtures = mixturesIn(store);
  const { diagram, arrivals } = arrivalDiagram(store, model, layout, seen.map(currentSlot));
  const start = mixtures.distributions[expectInitially(mixtures, model, store.map(diagram, mixtures.certain))];

  const bySignal = new Map<string, StartBelief>();
  start.values.forEach((arrival, at) => {
    const { signal, set, block } = arrivals[arrival];
    const key = signal.join();
    if (!bySignal.has(key)) bySignal.set(key, { set, mass: new Float64Array(layout.sets[set].blockCount) });
    bySignal.get(key)!.mass[block] += start.probabilities[at];
  });
  return [...bySignal.values()];
}

// Where too much can be seen to list, what is seen is drawn, as a belief expects it.
import type { Marginal } from '../../model/approximation.ts';
import { assignIndex, numberingOf, valueAt } from '../../model/flat-numbering.ts';
import { type Action, hiddenVariables, type Model } from '../../model/model.ts';
import { currentSlot } from '../../model/slot.ts';
import { sum } from '../../model/vector-math.ts';
import { type Belief, marginalOf } from '../../monitor/belief.ts';
import type { Percept } from '../../monitor/percept.ts';
import { drawStep, indexAt } from '../../monitor/simulator.ts';
import { junctionTree } from '../../schemes/junction-tree.ts';
import { restrictedTo, withLoneVariables } from '../../schemes/marginals.ts';
import type { Random } from '../../support/random.ts';

/** The state is drawn from the belief's projection under a practical scheme. */
export function drawnPercept(
  model: Model,
  belief: Belief,
  scheme: readonly Marginal[],
  action: Action,
  random: Random,
): Percept {
  const hidden = hiddenVariables(model);
  const state = Int32Array.from(belief.visible);
  for (const { marginal, separator } of junctionTree(withLoneVariables(restrictedTo(scheme, hidden), hidden))!) {
    const numbering = numberingOf(model.states, marginal);
    const weights = marginalOf(model, belief, marginal).map((probability, cell) =>
      separator.every((variable) => valueAt(numbering, cell, variable) === state[currentSlot(variable)])
        ? probability
        : 0,
    );
    const total = sum(weights);
    assignIndex(numbering, indexAt(weights, total * random()), state, currentSlot);
  }
  return drawStep(model, action, state, random);
}

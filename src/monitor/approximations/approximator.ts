import type { Model } from '../../model/model.ts';
import type { Assignment } from '../../model/table.ts';
import type { Node } from '../inference/factor.ts';
import { emptyNetwork, extend, marginals, type Network } from '../inference/network.ts';
import type { Structure } from '../inference/structure.ts';

/** An approximation, compiled for one model: what it asks of a belief, and the belief that it makes of the answers. */
export interface Approximator {
  /** The probabilities that it stores. */
  readonly stored: number;
  /** The marginals that it needs. It may add factors to read them by. */
  ask(structure: Structure): Node[][];
  /** From those marginals, which it may overwrite, to the numbers of its inputs. */
  summarize(answers: Float64Array[], visible: Assignment): Float64Array[];
  addBelief(structure: Structure): void;
}

/** A belief that a few numbers describe, whatever led to it. */
export interface Summary extends Network {
  readonly approximator: Approximator;
  readonly numbers: readonly Float64Array[];
}

export function summarized(network: Network, approximator: Approximator): Summary {
  const asking = extend(network, approximator, approximator.ask);
  const answers = marginals(asking, approximator, () => asking.compiled.made);
  const numbers = approximator.summarize(answers, network.evidence);
  return summaryOf(network.workspace.model, approximator, numbers, network.evidence);
}

export function summaryOf(
  model: Model,
  approximator: Approximator,
  numbers: readonly Float64Array[],
  visible: Assignment,
): Summary {
  const empty = emptyNetwork(model, visible);
  const { workspace, compiled, data, evidence } = extend(empty, approximator, approximator.addBelief, () => numbers);
  return { workspace, compiled, data, evidence, seen: null, approximator, numbers };
}

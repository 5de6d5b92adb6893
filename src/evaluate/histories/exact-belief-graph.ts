// The true beliefs that histories lead to. Each is worked out once, and histories that lead to the same one merge.

import { availableVectors } from '../../agent/available.ts';
import { type Best, bestAt } from '../../agent/choice.ts';
import { type Epoch, epochAfter, epochAt, isLast, setAt, type SolvedModel } from '../../agent/epoch.ts';
import type { SparseBelief } from '../../model/sparse-belief.ts';
import type { Assignment } from '../../model/table.ts';
import { summaryKey } from '../../monitor/approximations/summary-key.ts';
import { exactStart, exactUpdate } from '../../monitor/exact.ts';
import { expectedReward, type LikelyPercept, possiblePercepts } from '../../monitor/inference/action-network.ts';
import { networkByColumn } from '../../monitor/inference/columns.ts';
import type { Network } from '../../monitor/inference/network.ts';
import { type Percept, perceptKey, visibleKey } from '../../monitor/percept.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { affordableStep, NODE_WORK } from '../effort.ts';

/** The probabilities that the beliefs of earlier runs may hold, which is 64 MB. Past it, the next run starts afresh. */
const MAX_REMEMBERED = 2 ** 23;

interface Graph {
  readonly solved: SolvedModel;
  readonly nodes: Map<string, ExactBeliefNode>;
  /** The probabilities that the nodes hold. */
  held: number;
}

interface Move {
  reward?: number;
  percepts?: readonly LikelyPercept[];
  readonly next: Map<string, ExactBeliefNode>;
}

export class ExactBeliefNode {
  readonly epoch: Epoch;
  readonly network: Network;
  private readonly graph: Graph;
  private readonly moves: Move[] = [];
  private knownBest: Best | undefined;

  constructor(graph: Graph, epoch: Epoch, network: Network) {
    this.graph = graph;
    this.epoch = epoch;
    this.network = network;
    network.workspace.work += NODE_WORK;
    for (const factor of network.data) if (factor instanceof Float64Array) graph.held += factor.length;
  }

  get best(): Best {
    if (this.knownBest !== undefined) return this.knownBest;
    const set = setAt(this.graph.solved, this.epoch);
    const { model } = this.graph.solved;
    const available = availableVectors(model, set, this.epoch.stagesToGo, this.network.evidence);
    return (this.knownBest = bestAt(model, set, networkByColumn(this.network, set), available));
  }

  /** What the exact agent does. */
  get action(): number {
    return setAt(this.graph.solved, this.epoch).vectors[this.best.vector].action;
  }

  reward(action: number): number {
    return (this.move(action).reward ??= expectedReward(this.network, this.graph.solved.model.actions[action]));
  }

  percepts(action: number): readonly LikelyPercept[] {
    return (this.move(action).percepts ??= possiblePercepts(this.network, this.graph.solved.model.actions[action]));
  }

  next(action: number, percept: Percept): ExactBeliefNode {
    const { solved } = this.graph;
    const taken = solved.model.actions[action];
    return lookUpOrMake(this.move(action).next, perceptKey(solved.model, taken, percept), () => {
      const network = affordableStep(solved.model, () => exactUpdate(this.network, taken, percept));
      return exactBeliefAt(this.graph, epochAfter(solved, this.epoch, network.evidence), network);
    });
  }

  /** r + γ E[V(b')] − V(b). A sample of the percepts may stand in for all. */
  advantage(action: number, percepts?: readonly LikelyPercept[]): number {
    let later = 0;
    for (const { percept, probability } of isLast(this.epoch) ? [] : (percepts ?? this.percepts(action))) {
      later += probability * this.next(action, percept).best.value;
    }
    return this.reward(action) + this.graph.solved.model.discount * later - this.best.value;
  }

  private move(action: number): Move {
    return (this.moves[action] ??= { next: new Map() });
  }
}

function exactBeliefAt(graph: Graph, epoch: Epoch, network: Network): ExactBeliefNode {
  const key = summaryKey(network);
  const make = (): ExactBeliefNode => new ExactBeliefNode(graph, epoch, network);
  return key === null ? make() : lookUpOrMake(graph.nodes, `${epoch.stagesToGo} ${key}`, make);
}

/** Gives the true belief before the first action, from the visible values. */
export function exactBeliefGraph(
  solved: SolvedModel,
  initial?: SparseBelief,
): (visible: Assignment) => ExactBeliefNode {
  const { model } = solved;
  const graph = { solved, nodes: new Map<string, ExactBeliefNode>(), held: 0 };
  const roots = new Map<string, ExactBeliefNode>();
  return (visible) => {
    if (graph.held > MAX_REMEMBERED) {
      for (const known of [graph.nodes, roots]) known.clear();
      graph.held = 0;
    }
    return lookUpOrMake(roots, visibleKey(model, visible), () =>
      exactBeliefAt(graph, epochAt(solved, model.horizon, visible), exactStart(model, visible, initial)),
    );
  };
}

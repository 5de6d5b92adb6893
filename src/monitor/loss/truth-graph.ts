// The true beliefs that histories lead to. Each is worked out once, and histories that lead to the same one merge.

import type { SparseBelief } from '../../model/sparse-belief.ts';
import type { Assignment } from '../../model/table.ts';
import { type Best, bestAt } from '../agent/choice.ts';
import { type Moment, momentAfter, momentAt, setAt, type SolvedModel } from '../agent/moment.ts';
import { summaryKey } from '../forms/summary-key.ts';
import { expectedReward, type LikelyPercept, possiblePercepts } from '../inference/action-network.ts';
import { distributionOver, type Network } from '../inference/network.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { exactStart, exactUpdate } from '../monitors/exact.ts';
import { type Percept, perceptKey, visibleKey } from '../percept.ts';
import { NODE_WORK, withinReach } from './effort.ts';

interface Graph {
  readonly solved: SolvedModel;
  readonly nodes: Map<string, Truth>;
}

interface Move {
  reward?: number;
  percepts?: readonly LikelyPercept[];
  readonly next: Map<string, Truth>;
}

export class Truth {
  readonly moment: Moment;
  private readonly graph: Graph;
  private readonly network: Network;
  private readonly moves: Move[] = [];
  private knownBest: Best | undefined;

  constructor(graph: Graph, moment: Moment, network: Network) {
    this.graph = graph;
    this.moment = moment;
    this.network = network;
    network.workspace.work += NODE_WORK;
  }

  get best(): Best {
    if (this.knownBest !== undefined) return this.knownBest;
    const set = setAt(this.graph.solved, this.moment);
    const belief = distributionOver(this.network, set.partition, set.blockCount);
    return (this.knownBest = bestAt(this.graph.solved.model, set, belief));
  }

  /** What the exact agent does. */
  get action(): number {
    return setAt(this.graph.solved, this.moment).vectors[this.best.vector].action;
  }

  reward(action: number): number {
    return (this.move(action).reward ??= expectedReward(this.network, this.graph.solved.model.actions[action]));
  }

  percepts(action: number): readonly LikelyPercept[] {
    return (this.move(action).percepts ??= possiblePercepts(this.network, this.graph.solved.model.actions[action]));
  }

  next(action: number, percept: Percept): Truth {
    const { solved } = this.graph;
    const taken = solved.model.actions[action];
    return lookUpOrMake(this.move(action).next, perceptKey(solved.model, taken, percept), () => {
      const network = withinReach(solved.model, () => exactUpdate(this.network, taken, percept));
      return truthAt(this.graph, momentAfter(solved, this.moment, network.evidence), network);
    });
  }

  private move(action: number): Move {
    return (this.moves[action] ??= { next: new Map() });
  }
}

function truthAt(graph: Graph, moment: Moment, network: Network): Truth {
  const key = summaryKey(network);
  const make = (): Truth => new Truth(graph, moment, network);
  return key === null ? make() : lookUpOrMake(graph.nodes, `${moment.stagesToGo} ${key}`, make);
}

/** Gives the true belief before the first action, from the visible values. */
export function truthGraph(solved: SolvedModel, initial?: SparseBelief): (visible: Assignment) => Truth {
  const { model } = solved;
  const graph = { solved, nodes: new Map<string, Truth>() };
  const roots = new Map<string, Truth>();
  return (visible) =>
    lookUpOrMake(roots, visibleKey(model, visible), () =>
      truthAt(graph, momentAt(solved, model.horizon, visible), exactStart(model, visible, initial)),
    );
}
